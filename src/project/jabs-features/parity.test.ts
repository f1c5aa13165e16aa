import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { describeJabs, offerOf } from '../../core/features/jabs/description.ts';
import { compared, compareWithJabs } from '../../core/features/jabs/parity.fixtures.ts';
import { hasH5py } from '../../formats/hdf5/h5py.fixtures.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { readTrainingExport } from '../../formats/jabs/training-reader.ts';
import { readPoseFile } from '../../formats/registry.ts';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { openProject } from '../project.ts';
import { writeCache } from './cache.node.ts';
import { exportTraining } from './export-training.ts';
import { bytesOf, layoutWithH5py, numbersIn } from './files.fixtures.ts';

async function expectParity(ours: Uint8Array, theirs: Uint8Array) {
  const [actual, expected] = [await numbersIn(ours), await numbersIn(theirs)];
  expect([...actual.keys()].sort()).toEqual([...expected.keys()].sort());
  const columns = [];
  for (const [path, values] of expected) {
    const [top, group, name] = path.split('/');
    if (top === 'features') columns.push(compared(name, group !== 'per_frame', actual.get(path)!, values));
    else if (top.includes('wall')) columns.push(compared(path, false, actual.get(path)!, values));
    else expect(Array.from(actual.get(path)!), path).toEqual(Array.from(values));
  }
  const { failures, shapeAgreement } = compareWithJabs(columns);
  expect(failures.slice(0, 20)).toEqual([]);
  expect(shapeAgreement).toBeGreaterThanOrEqual(0.98);
}

describe.skipIf(!hasSharedData)("against JABS's own files", { timeout: 120_000 }, () => {
  it.each([
    [2, 0, 'px'],
    [3, 0, 'px'],
    [5, 0, 'cm'],
    [6, 1, 'cm'],
  ])('writes the features.h5 of pose version %i', async (version, animal, units) => {
    const poseFile = sharedPath(`jabs/poses/sample_pose_est_v${version}.h5`);
    const source = memorySource(poseFile, bytesOf(poseFile));
    const description = describeJabs([offerOf((await readPoseFile(source)).pose)], {
      units: units === 'cm' ? 'cm' : 'pixels',
    });
    const path = join(tempDirectory(), 'features.h5');
    await writeCache({
      poseFile,
      poseHash: await poseHash(source),
      description,
      path,
      identity: animal,
      windowSizes: [5],
      append: false,
    });
    const ours = bytesOf(path);
    const theirs = bytesOf(sharedPath(`jabs/expected/v${version}_animal${animal}_${units}_features.h5`));
    await expectParity(ours, theirs);
    if (hasH5py && version === 5) expect(layoutWithH5py(ours)).toEqual(layoutWithH5py(theirs));
  });

  const theirExport = () => bytesOf(sharedPath('jabs/project/Locomotion_training_20261221_151318.h5'));

  it('writes the training export', async () => {
    const root = tempDirectory();
    cpSync(sharedPath('jabs/project'), root, { recursive: true });
    const ours = await exportTraining(await openProject(nodeFolder(root)), 'Locomotion', {
      classifier: 'random-forest',
    });
    await expectParity(ours, theirExport());
    const anyVersion = { '@app_version': expect.stringMatching(/^text \d/) };
    if (hasH5py) expect(layoutWithH5py(ours)).toEqual({ ...layoutWithH5py(theirExport()), ...anyVersion });
  });

  it('reads the training export', async () => {
    const training = await readTrainingExport(memorySource('export.h5', theirExport()));
    expect(training).toMatchObject({ behaviors: ['Locomotion'], classifier: 'random-forest', seed: 11221979 });
    expect(training.features).toEqual({
      name: 'jabs',
      version: 1,
      windowSize: 5,
      units: 'cm',
      extras: ['social', 'corners'],
      window: true,
      fft: false,
    });
    expect([training.labels.length, training.columns.size]).toEqual([200, 196 + 1153]);
    expect(training.groupMapping[3]).toEqual({ video: 'cage_b.mp4', identity: 2 });
  });
});
