import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { describeJabs } from '../../core/features/jabs/description.ts';
import { jabsFeatures } from '../../core/features/jabs/jabs.ts';
import type { SegmentedAnimal } from '../../core/features/jabs/outlines.ts';
import { featuresOf, wanderingMice } from '../../core/features/jabs/poses.fixtures.ts';
import { writeHdf5 } from '../../formats/hdf5/write.ts';
import { readTrainingExport } from '../../formats/jabs/training-reader.ts';
import { checkExportSize } from '../../formats/jabs/training-writer.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { paths } from '../paths.ts';
import { openProject } from '../project.ts';
import { loadRecording } from '../recording.ts';
import { exportTraining } from './export-training.ts';
import { writeMice } from './files.fixtures.ts';
import { withSegmentation } from './segmentation.ts';

const block = (start: number, end: number, present = true) => ({ start, end, present });
const SMALL = { window: false, fft: false };
const read = (bytes: Uint8Array) => readTrainingExport(memorySource('export.h5', bytes));

async function projectWith(labels: object, jabs: object, files: Record<string, object> = {}) {
  const root = tempDirectory();
  await writeMice(root, 'a');
  const annotations = { version: 1, file: 'a.mp4', num_frames: 40, labels };
  for (const [path, value] of Object.entries({
    [paths.annotations('a')]: annotations,
    [paths.jabsProject]: jabs,
    ...files,
  })) {
    mkdirSync(join(root, path, '..'), { recursive: true });
    writeFileSync(join(root, path), JSON.stringify(value));
  }
  return openProject(nodeFolder(root));
}

describe('the training export', { timeout: 60_000 }, () => {
  it('holds the labeled frames in which the animal is present, under swapped identities', async () => {
    const settings = { window_size: 2, cm_units: false, social: false, fft: false, symmetric_behavior: true };
    const project = await projectWith(
      { 0: { Rear: [block(0, 19)] }, 1: { Rear: [block(10, 39, false)] } },
      { behavior: { Rear: settings } },
      { [paths.swaps('a')]: { formatVersion: 1, corrections: [{ start: 15, end: 40, order: [1, 0] }] } },
    );
    const training = await read(await exportTraining(project, 'Rear'));
    expect(training).toMatchObject({
      behaviors: ['Rear'],
      multiclass: false,
      classifier: 'xgboost',
      minPoseVersion: 5,
    });
    expect(training.settings).toMatchObject({ symmetric: true, balanceLabels: false });
    expect(training.features).toMatchObject({ windowSize: 2, units: 'pixels', extras: ['corners'], fft: false });
    expect([...training.columns.keys()]).toEqual(jabsFeatures(training.features).columns);
    expect(training.groupMapping).toEqual([0, 1].map((identity) => ({ video: 'a.mp4', identity })));

    const { pose } = await loadRecording(project, 'a');
    const frames = Int32Array.from(Array(40).keys()).filter((frame) => pose.animals[0].present[frame]);
    expect(training.groups.indexOf(1)).toBe(frames.length);
    expect([...training.labels.subarray(0, frames.length)]).toEqual([...frames.map((frame) => Number(frame < 15))]);
    const name = 'point_speeds mean NOSE speed';
    const expected = featuresOf(pose, training.features, frames).get(name);
    expect(training.columns.get(name)!.subarray(0, frames.length)).toEqual(expected);
  });

  it('holds all behaviors as classes, in groups of whole videos if the project says so', async () => {
    const labels = { 0: { Rear: [block(0, 1)], None: [block(2, 2)] }, 1: { Walk: [block(0, 0), block(1, 5, false)] } };
    const jabs = { behavior: { Rear: {}, Walk: {} }, defaults: SMALL, settings: { cv_grouping: 'Video' } };
    const training = await read(
      await exportTraining(await projectWith(labels, jabs), undefined, { classifier: 'catboost' }),
    );
    expect(training).toMatchObject({ behaviors: ['Rear', 'Walk'], multiclass: true, classifier: 'catboost' });
    expect([...training.labels]).toEqual([1, 1, 0, 2]);
    expect(training.groupMapping).toEqual([{ video: 'a.mp4', identity: -1 }]);
  });

  it('is refused for overlapping classes, without labels, and past its size', async () => {
    const project = await projectWith(
      { 0: { Rear: [block(0, 3)], Walk: [block(3, 5)] } },
      { behavior: { Rear: {}, Walk: {} } },
    );
    await expect(exportTraining(project, undefined)).rejects.toThrow('both “Rear” and “Walk” in frame 3');
    await expect(exportTraining(project, 'rear')).rejects.toThrow(/nothing to export.*Rear, Walk/);
    expect(() => checkExportSize(600_000, 4000)).toThrow('would take 8.94 GB');
  });

  it('is not read when it is of older features, or something else', async () => {
    const old = await writeHdf5((root) => {
      root.attribute('file_version', { type: 'int64', values: 4 }).dataset('group', { type: 'int32', values: [0] });
    });
    await expect(read(old)).rejects.toThrow(/^export\.h5: it holds version 4 of JABS's features/);
    await expect(read(await writeHdf5(() => {}))).rejects.toThrow('not a JABS training export');
  });
});

describe('withSegmentation', () => {
  it('follows identities through their slots and through swaps', async () => {
    const square = (side: number) => [0, 0, side, 0, side, side, 0, side, -1, -1];
    const bytes = await writeHdf5((root) => {
      const group = root.group('poseest');
      group.dataset('seg_data', { type: 'int16', values: [1, 2, 3, 4, 5, 6].flatMap(square), shape: [3, 2, 1, 5, 2] });
      group.dataset('longterm_seg_id', { type: 'uint32', values: [2, 1, 0, 2, 1, 2], shape: [3, 2] });
    });
    const pose = { ...wanderingMice({ frames: 3, animals: 2 }), hasSegmentation: true };
    const features = describeJabs([{ hasScale: false, extras: ['segmentation'] }]);
    const source = memorySource('a.h5', bytes);
    const corrections = [{ start: 2, end: 3, order: [1, 0] }];
    const { animals } = await withSegmentation(pose, source, features, { corrections });
    const areas = animals.map((animal: SegmentedAnimal) => [...animal.outlineMeasures!.subarray(0, 3)]);
    expect(areas).toEqual([
      [9, NaN, 49],
      [4, 25, 36],
    ]);
    expect(await withSegmentation(pose, source, { ...features, extras: [] })).toBe(pose);
  });
});
