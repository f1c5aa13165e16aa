import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { assetPath } from '../assets.ts';

const main = fileURLToPath(new URL('../main.ts', import.meta.url));
const demo = (...args) => spawnSync(process.execPath, ['--import', 'tsx', main, 'demo', ...args], { encoding: 'utf8' });

describe('boutline demo', { timeout: 60_000 }, () => {
  it('makes the folder and copies the sample into it', () => {
    const folder = join(tempDirectory(), 'new', 'my sample');
    const { status, stdout } = demo(folder, '--json');
    expect(status).toBe(0);
    const { files } = JSON.parse(stdout);
    expect(files).toContain('jabs/project.json');
    for (const path of files)
      expect(readFileSync(join(folder, path)).equals(readFileSync(assetPath('sample', path)))).toBe(true);
  });

  it('overwrites nothing', () => {
    const folder = tempDirectory();
    const mine = join(folder, 'simulated-3.mp4');
    writeFileSync(mine, 'mine');
    expect(demo(folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('simulated-3.mp4: this file exists'),
    });
    expect(demo(mine)).toMatchObject({ status: 1, stderr: expect.stringContaining('a folder cannot be made here') });
    expect(readdirSync(folder)).toEqual(['simulated-3.mp4']);
    expect(readFileSync(mine, 'utf8')).toBe('mine');
  });
});
