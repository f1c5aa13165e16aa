import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterEach, expect, it, vi } from 'vitest';
import { writeMice } from '../../project/jabs-features/files.fixtures.ts';
import { block, snapshot } from '../../project/jabs-project.fixtures.ts';
import { readLabels } from '../../project/labels/recovery.ts';
import { spansOf, writeJson } from '../../project/labels/store.fixtures.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { addProjectMerge } from './project-merge.ts';

async function merge(...args: string[]) {
  const program = new Command().exitOverride();
  addProjectMerge(program);
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockClear().mockReturnValue(true),
  );
  await program.parseAsync(['merge', ...args], { from: 'user' });
  const [output, messages] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
  return { status: process.exitCode, output, messages };
}

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

async function project(present: boolean) {
  const root = tempDirectory();
  await writeMice(root, 'a');
  const labels = { 0: { Groom: [block(2, 5, present)] } };
  await writeJson(nodeFolder(root), 'jabs/annotations/a.json', { file: 'a.mp4', num_frames: 40, labels });
  return root;
}

it('changes nothing while there are conflicts, until a strategy is given', { timeout: 120_000 }, async () => {
  const [to, from] = [await project(false), await project(true)];
  // HDF5 stores the time of writing, so only a copy has the same hash.
  copyFileSync(join(to, 'a_pose_est_v5.h5'), join(from, 'a_pose_est_v5.h5'));
  const extra = await writeMice(from, 'b', { seed: 2 });
  const before = await snapshot(nodeFolder(to));

  const refused = await merge(to, from);
  expect(refused.status).toBe(1);
  expect(refused.output).toContain('a, animal 0, frames 2–5: Not Groom in the destination, Groom in the source');
  const dry = await merge(to, from, '--merge-strategy', 'behavior-wins', '--dry-run', '--json');
  expect(dry.status).toBe(0);
  expect(JSON.parse(dry.output)).toMatchObject({
    files: [],
    merged: false,
    conflicts: [{ recording: 'a', start: 2, end: 6 }],
  });
  expect(await merge(to, `${to}/.`)).toMatchObject({ status: 1, messages: expect.stringContaining('itself') });
  expect(await snapshot(nodeFolder(to))).toEqual(before);

  const { files } = JSON.parse((await merge(to, from, '--merge-strategy', 'behavior-wins', '--json')).output);
  expect(files).toEqual(expect.arrayContaining([join(to, 'b_pose_est_v5.h5'), join(to, 'jabs/annotations/a.json')]));
  expect(readFileSync(join(to, 'b_pose_est_v5.h5'))).toEqual(readFileSync(extra));
  expect(spansOf(await readLabels(nodeFolder(to), 'a'))).toEqual([[2, 6, true]]);
  expect(existsSync(join(from, 'boutline'))).toBe(false);
});
