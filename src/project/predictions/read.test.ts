import { describe, expect, test } from 'vitest';
import { newBehavior } from '../../core/labels/behavior.ts';
import { writeJabsPredictions, writeOldJabsPredictions } from '../../formats/jabs/predictions.ts';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { putBehavior } from '../behaviors.ts';
import { openProject } from '../project.ts';
import { readPredictions } from './read.ts';
import { renameModelsAndPredictions } from './rename.ts';

const size = { animals: 1, frames: 3 };
const binary = {
  predictedClass: Int8Array.of(1, 0, -1),
  probabilities: Float32Array.of(0.75, 0.875, 0),
  appVersion: '0.46.2',
  date: '2026-01-01 10:00:00.000000',
};
const expected = { states: Int8Array.of(1, 0, -1), probability: Float32Array.of(0.75, 0.125, NaN), threshold: 0.5 };

async function projectWith(path: string, bytes: Uint8Array) {
  const folder = memoryFolder();
  await folder.write('cage.mp4', new Uint8Array(1));
  await folder.write(path, bytes);
  for (const name of ['Self groom', 'Rear', 'Wash']) await putBehavior(folder, newBehavior(name, []), { listed: [] });
  return openProject(folder);
}

test.each(['jabs', 'rotta'])('reads the old layout under %s/, also after a renaming', async (top) => {
  const path = `${top}/predictions/Self_groom/cage.h5`;
  const project = await projectWith(path, await writeOldJabsPredictions(size, binary, 2));
  expect((await readPredictions(project, 'cage')).get('Self groom').get('0')).toEqual(expected);
  await renameModelsAndPredictions(project, 'Self groom', 'Wash');
  expect((await readPredictions(project, 'cage')).get('Wash').get('0')).toEqual(expected);
  expect(Boolean(await project.folder.stat(path))).toBe(top === 'rotta');
});

test('splits a multi-class prediction into behaviors, unless a later one has the behavior alone', async () => {
  const multiclass = {
    ...binary,
    classNames: ['None', 'Self groom', 'Rear'],
    predictedClass: Int8Array.of(2, 1, -1),
    probabilities: Float32Array.of(0, 0.25, 0.75, 0.25, 0.5, 0.25, 0, 0, 0),
  };
  const behaviors = new Map([
    ['multiclass', multiclass],
    ['Rear', { ...binary, date: '2026-02-01 10:00:00.000000' }],
  ]);
  const bytes = await writeJabsPredictions({ ...size, poseFile: '', poseHash: '', behaviors });
  const predictions = await readPredictions(await projectWith('jabs/predictions/cage.h5', bytes), 'cage');
  expect(predictions.get('Self groom').get('0')).toEqual({
    states: Int8Array.of(0, 1, -1),
    probability: Float32Array.of(0.25, 0.5, NaN),
  });
  expect(predictions.get('Rear').get('0')).toEqual(expected);
});

describe.skipIf(!hasSharedData)('files that JABS wrote', () => {
  test('give the probability of the behavior', async () => {
    const predictions = await readPredictions(await openProject(nodeFolder(sharedPath('jabs', 'project'))), 'cage_a');
    const { states, probability } = predictions.get('Locomotion').get('0');
    expect(states).toContain(1);
    expect(states.every((state, i) => state < 0 || state === +(probability[i] > 0.5))).toBe(true);
  });
});
