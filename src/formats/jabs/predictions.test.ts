import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { hasSharedData } from '../../shared-data.fixtures.ts';
import { describeWithH5py, hasH5py } from '../hdf5/h5py.fixtures.ts';
import { writeHdf5 } from '../hdf5/write.ts';
import { sharedSource } from '../pose-file.fixtures.ts';
import {
  predictionDate,
  readJabsPredictions,
  updateJabsPredictions,
  writeJabsPredictions,
  writeOldJabsPredictions,
} from './predictions.ts';

const header = { poseFile: 'käfig_pose_est_v3.h5', poseHash: 'ab'.repeat(20), animals: 2, frames: 3 };
const prediction = (extra = {}) => ({
  predictedClass: Int8Array.of(1, 0, -1, 0, 0, 1),
  probabilities: Float32Array.of(0.9, 0.6, 0, 1, 0.5, 0.75),
  appVersion: '0.1.0',
  date: '2026-01-31 14:05:09.123000',
  ...extra,
});
const full = prediction({
  postprocessed: Int8Array.of(0, 0, -1, 0, 0, 0),
  identityToTrack: Int32Array.of(7, 7, -1, 8, 8, 9),
  classifierFile: 'groom.onnx',
  classifierHash: 'cd'.repeat(20),
});
const multiclass = prediction({ classNames: ['None', 'Groom'], probabilities: new Float32Array(12).fill(0.5) });
const file = {
  ...header,
  externalIds: ['tag-1', '=1+1'],
  behaviors: new Map([
    ['Groom', full],
    ['__proto__', prediction()],
    ['multiclass', multiclass],
  ]),
};
const asSource = (bytes, name = 'cage.h5') => memorySource(name, bytes);

describe('JABS predictions', () => {
  it('reads back what it writes', async () => {
    expect(await readJabsPredictions(asSource(await writeJabsPredictions(file)))).toEqual(file);
  });

  it('replaces and removes behaviors, and keeps the others', async () => {
    const existing = asSource(await writeJabsPredictions(file));
    const updated = await updateJabsPredictions(existing, header, new Map([['Groom', prediction()]]), ['__proto__']);
    const behaviors = new Map([
      ['Groom', prediction()],
      ['multiclass', multiclass],
    ]);
    expect(await readJabsPredictions(asSource(updated))).toEqual({ ...file, behaviors });
  });

  it('refuses to mix in predictions of another size, unless all are replaced', async () => {
    const existing = asSource(await writeJabsPredictions(file));
    const resized = { ...header, animals: 1, frames: 6 };
    const set = new Map([['Groom', prediction()]]);
    await expect(updateJabsPredictions(existing, resized, set)).rejects.toThrow(/cage.h5: .* 2 animals and 3 frames/);
    const replaced = await updateJabsPredictions(existing, resized, set, ['__proto__', 'multiclass']);
    expect((await readJabsPredictions(asSource(replaced))).frames).toBe(6);
  });

  it('names the behavior of an old file after its folder', async () => {
    const read = await readJabsPredictions(
      asSource(await writeOldJabsPredictions(header, full, 3), 'out/Rear/cage.h5'),
    );
    expect([...read.behaviors.keys()]).toEqual(['Rear']);
    expect(read.behaviors.get('Rear').identityToTrack).toEqual(full.identityToTrack);
  });

  it('refuses a newer version, and a file of another kind', async () => {
    const newer = await writeHdf5(
      (root) => void root.attribute('version', { type: 'int64', values: 3 }).group('predictions'),
    );
    await expect(readJabsPredictions(asSource(newer))).rejects.toThrow(/version 3.*Update/);
    await expect(readJabsPredictions(asSource(await writeHdf5(() => {})))).rejects.toThrow(/holds no JABS predictions/);
  });

  it('writes dates in local time', () => {
    expect(predictionDate(new Date(2026, 0, 31, 14, 5, 9, 123))).toBe('2026-01-31 14:05:09.123000');
  });
});

describe.skipIf(!hasH5py)('JABS predictions, as h5py sees them', () => {
  it("have JABS's types, and keep what another program added", async () => {
    const foreign = await writeHdf5((root) => {
      root
        .attribute('operator', 'Zoë')
        .group('notes')
        .dataset('weights', { type: 'float64', values: [0.1, 0.2] })
        .attribute('unit', 'g');
      root.group('predictions').attribute('checked', { type: 'uint16', values: [1, 2] });
    });
    const written = describeWithH5py(await updateJabsPredictions(asSource(foreign), file, file.behaviors));
    expect(written).toMatchObject({
      '@version': ['int64', [], 2],
      '@pose_file': ['utf-8', [], header.poseFile],
      'predictions/external_identity_mapping': ['utf-8', [2], file.externalIds],
      'predictions/Groom/predicted_class': [
        'int8',
        [2, 3],
        [
          [1, 0, -1],
          [0, 0, 1],
        ],
      ],
      'predictions/Groom/probabilities': ['float32', [2, 3], expect.anything()],
      'predictions/Groom/predicted_class_postprocessed': ['int8', [2, 3], expect.anything()],
      'predictions/Groom/identity_to_track': [
        'int32',
        [2, 3],
        [
          [7, 7, -1],
          [8, 8, 9],
        ],
      ],
      'predictions/multiclass/probabilities': ['float32', [2, 3, 2], expect.anything()],
      '@operator': ['utf-8', [], 'Zoë'],
      'notes/weights': ['float64', [2], [0.1, 0.2]],
      'notes/weights@unit': ['utf-8', [], 'g'],
      'predictions@checked': ['uint16', [2], [1, 2]],
    });
  });

  describe.skipIf(!hasSharedData)('beside files that JABS wrote', () => {
    const describeSource = (source) => describeWithH5py(source.readSync(0, source.size));

    it('are the same after reading and writing, or updating', async () => {
      const source = sharedSource('jabs/project/jabs/predictions/cage_b.h5');
      const read = await readJabsPredictions(source);
      const original = describeSource(source);
      expect(describeWithH5py(await writeJabsPredictions(read))).toEqual(original);
      expect(describeWithH5py(await updateJabsPredictions(source, read, new Map()))).toEqual(original);
    });

    it('are the same in the old layout', async () => {
      const source = sharedSource('jabs/project-rotta/rotta/predictions/Locomotion/group.h5');
      const read = await readJabsPredictions(source);
      expect(describeWithH5py(await writeOldJabsPredictions(read, read.behaviors.get('Locomotion'), 3))).toEqual(
        describeSource(source),
      );
    });
  });
});
