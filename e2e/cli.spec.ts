import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dist } from '../scripts/support/paths.mjs';
import { pointAt } from '../src/core/pose/pose.ts';
import { SAMPLE_RECORDINGS } from '../src/demo/sample.ts';
import { simulate } from '../src/demo/simulate.ts';
import { hasSharedData, sharedPath } from '../src/shared-data.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { blocksOnDisk, readJson } from './support/labeling.ts';
import { runCli } from './support/server.ts';

async function jsonOf(...args) {
  const { code, stdout, stderr } = await runCli([...args, '--json']);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('demo writes the sample, inspect describes its files, and the library exports its labels', async ({
  tempProject,
}) => {
  const folder = join(tempProject(null), 'sample');
  await jsonOf('demo', folder);
  expect(await jsonOf('inspect', join(folder, 'simulated-2.mp4'))).toMatchObject({
    frames: 1800,
    fps: 30,
    width: 640,
    height: 640,
  });
  const poses = await jsonOf('inspect', join(folder, 'simulated-2_pose_est_v5.h5'), '--frame', '100');
  expect(poses).toMatchObject({ format: 'jabs-pose', frames: 1800, animals: 2 });
  const { pose } = simulate(SAMPLE_RECORDINGS[1]);
  expect(poses.points[1][6]).toEqual(pointAt(pose, pose.animals[1], 6, 100).map(Math.round));

  const out = join(folder, '..', 'labels.json');
  await jsonOf('labels', 'export', folder, '--out', out);
  const first = { recording: 'simulated-1', subject: 0, behavior: 'Grooming', start: 44, end: 151 };
  for (const file of [out, join(folder, 'jabs', 'annotations', 'simulated-1.json')]) {
    expect((await jsonOf('inspect', file)).bouts).toContainEqual(expect.objectContaining(first));
  }
  const library = await import(pathToFileURL(join(dist, 'node', 'index.js')).href);
  expect(Object.keys(library)).toEqual(['exportLabels']);
  expect((await library.exportLabels(folder)).labels).toEqual(readJson(out));
});

test('labels import resamples a table at 10 Hz, and stops at a conflict', async ({ tempProject }) => {
  const folder = tempProject();
  const table = join(folder, '..', 'simulated-4.csv');
  writeFileSync(table, 'time,Grooming\n1.0,0\n1.1,1\n1.2,1\n');
  await jsonOf('labels', 'import', folder, table, '--dry-run');
  expect(existsSync(join(folder, 'boutline'))).toBe(false);
  await jsonOf('labels', 'import', folder, table);
  expect(blocksOnDisk(folder, 'simulated-4', 'Grooming')).toEqual([
    [30, 32, false],
    [33, 38, true],
  ]);
  writeFileSync(table, 'time,Grooming\n1.0,1\n1.1,1\n');
  expect(await runCli(['labels', 'import', folder, table])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('frames 30–32'),
  });
  await jsonOf('labels', 'import', folder, table, '--merge-strategy', 'behavior-wins');
  expect(blocksOnDisk(folder, 'simulated-4', 'Grooming')).toEqual([[30, 38, true]]);
});

test('bad input exits with 1 and names the file, and bad usage with 2, without a stack trace', async ({
  tempProject,
}) => {
  const folder = tempProject();
  const cut = join(folder, 'cut.mp4');
  writeFileSync(cut, readFileSync(join(folder, 'simulated-1_pose_est_v5.h5')));
  const cases = [
    [['inspect', cut], 1, /cut\.mp4: .*HDF5/],
    [['inspect', join(folder, 'none.csv')], 1, /none\.csv: there is no such file/],
    [['inspect', join(folder, 'simulated-1.mp4'), '--frame', '1800'], 1, /no frame 1800/],
    [['labels', 'export', join(folder, 'none'), '--out', join(folder, 'x.json')], 1, /none: there is no such folder/],
    [['labels', 'export', folder, '--out', join(folder, 'jabs', 'annotations', 'simulated-1.json')], 1, /own files/],
    [['labels', 'export', folder], 2, /--out/],
    [['inspect', cut, '--frame', '-1'], 2, /whole number/],
    [['nonsense'], 2, /unknown command/],
  ];
  for (const [args, code, message] of cases) {
    const result = await runCli(args);
    expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
  }
});

test('inspect finds in a real file what an independent reader does', async () => {
  test.skip(!hasSharedData, 'skipped: the shared data is absent');
  const facts = readJson(sharedPath('data', 'formats', 'facts.json'));
  for (const path of ['deeplabcut/multi_unique_table.h5', 'sleap/v1.4_sparse.slp', 'jabs/sample_pose_est_v3.h5']) {
    const { format, frames, animals, keypoints, probe } = facts[path];
    const found = await jsonOf('inspect', sharedPath('data', 'formats', path), '--frame', `${probe.frame}`);
    expect(found).toMatchObject({ format, frames, animals, keypoints });
    expect(found.points[probe.animal][probe.keypoint]).toEqual([
      expect.closeTo(probe.x, 2),
      expect.closeTo(probe.y, 2),
    ]);
  }
});
