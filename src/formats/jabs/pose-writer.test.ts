import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasSharedData } from '../../shared-data.fixtures.ts';
import { describeWithH5py, hasH5py } from '../hdf5/h5py.fixtures.ts';
import { pointsAt, randomPose, readContent, sharedSource } from '../pose-file.fixtures.ts';
import { readPoseFile } from '../registry.ts';
import { JABS_KEYPOINTS } from './pose-skeleton.ts';
import { writeJabsPose } from './pose-writer.ts';

const mice = (options = {}) => randomPose({ keypoints: [...JABS_KEYPOINTS], wholePixels: true, ...options });
const roundTrip = async (pose) => (await readContent('a_pose_est_v5.h5', await writeJabsPose(pose))).pose;
const landmarks = [
  {
    name: 'corners',
    points: [
      [10, 20],
      [700, 20],
      [700, 600],
      [10, 600],
    ],
    polygon: true,
  },
  { name: 'lixit', points: [[90.5, 400]], polygon: false },
];
const essentials = (pose) =>
  pose.animals.map(({ name, coordinates, confidence }) => ({ name, coordinates, confidence }));

describe('writeJabsPose', () => {
  it('round-trips', async () => {
    const names = fc.uniqueArray(fc.constantFrom('0', '1', 'tag-é', '=1+1', '../x', '__proto__'), { maxLength: 4 });
    const property = fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 1, max: 300 }),
      names,
      async (seed, frames, names) => {
        const pose = { ...mice({ seed, frames, names }), landmarks, cmPerPixel: 0.0625 };
        const read = await roundTrip(pose);
        expect(essentials(read)).toEqual(essentials(pose));
        expect(read).toMatchObject({ frames, landmarks, cmPerPixel: 0.0625 });
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it("puts keypoints in JABS's order", async () => {
    const pose = mice({ keypoints: JABS_KEYPOINTS.toReversed().map((name) => name.toLowerCase()) });
    expect(pointsAt(await roundTrip(pose), 0, 2)).toEqual(pointsAt(pose, 0, 2).reverse());
  });

  it('refuses what the format cannot hold', async () => {
    await expect(writeJabsPose(randomPose())).rejects.toThrow(/exactly these keypoints: NOSE.*have nose, tail/);
    await expect(writeJabsPose(mice({ dimensions: 3 }))).rejects.toThrow(/3-D/);
  });

  it.skipIf(!hasH5py)("writes JABS's types and axis orders", async () => {
    const pose = { ...mice({ frames: 2 }), landmarks, cmPerPixel: 0.0625 };
    const written = describeWithH5py(await writeJabsPose(pose));
    const stored = [0, 1].map((frame) => [pointsAt(pose, 0, frame).map((point) => point?.reverse() ?? [0, 0])]);
    expect(written).toMatchObject({
      'poseest@cm_per_pixel': ['float32', [], 0.0625],
      'poseest/points': ['uint16', [2, 1, 12, 2], stored],
      'poseest/confidence': ['float32', [2, 1, 12], expect.anything()],
      'poseest/instance_embed_id': ['uint32', [2, 1], [[1], [1]]],
      'poseest/id_mask': ['int8', [2, 1], [[0], [0]]],
      'static_objects/corners': ['uint16', [4, 2], landmarks[0].points],
      'static_objects/lixit': ['float32', [1, 2], [[400, 90.5]]],
    });
  });

  it.skipIf(!hasSharedData)('gives back the static objects of a JABS file as they were', async () => {
    const { pose } = await readPoseFile(sharedSource('jabs/poses/sample_pose_est_v5.h5'));
    const read = await roundTrip(pose);
    expect(read.jabs).toEqual(pose.jabs);
    expect(read.animals.map((animal) => animal.present)).toEqual(pose.animals.map((animal) => animal.present));
  });
});
