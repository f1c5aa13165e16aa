import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { openProject } from '../project.ts';
import { bytesOf, numbersIn, writeMice } from './files.fixtures.ts';
import { initializeProject } from './initialize.node.ts';

describe('features on worker threads', { timeout: 300_000 }, () => {
  it('equal those of one thread, and leave no unfinished file when cancelled', async () => {
    const root = tempDirectory();
    await writeMice(root, 'a');
    const project = await openProject(nodeFolder(root));
    const init = (threads: number, job = {}) => initializeProject(project, root, { windowSizes: [4], threads }, job);
    const features = join(root, 'jabs/features');
    const take = async (threads: number) => {
      expect((await init(threads)).features.written).toBe(2);
      const found = await numbersIn(bytesOf(join(features, 'a/1/features.h5')));
      rmSync(features, { recursive: true });
      return found;
    };
    expect(await take(2)).toEqual(await take(1));

    const controller = new AbortController();
    const progress = (_: number, stage: string) => stage === 'Computing features' && controller.abort();
    const many = { windowSizes: [1, 2, 3], threads: 2 };
    const cancelled = initializeProject(project, root, many, { signal: controller.signal, progress });
    await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
    expect(readdirSync(features, { recursive: true }).filter((path) => String(path).endsWith('.tmp'))).toEqual([]);
  });
});
