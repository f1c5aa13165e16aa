import { InputError } from '../../core/errors.ts';
import type { Landmark, Pose, StaticObject } from '../../core/pose/pose.ts';
import { type Hdf5Writer, writeHdf5 } from '../hdf5/write.ts';
import { isStoredYx, landmarkOf, storedName } from './pose-objects.ts';
import { CONFIDENCE_THRESHOLD, JABS_KEYPOINTS } from './pose-skeleton.ts';

const KEYPOINTS = JABS_KEYPOINTS.length;
export const LARGEST_PIXEL = 0xffff;
const PACKED = { gzip: 4 };

/** Where each of JABS's keypoints is in the pose. */
function keypointOrder(pose: Pose): number[] {
  if (pose.dimensions !== 2)
    throw new InputError('A JABS pose file cannot hold 3-D poses. Export them as DeepLabCut CSV instead.');
  const order = JABS_KEYPOINTS.map((name) => pose.keypoints.findIndex((keypoint) => keypoint.toUpperCase() === name));
  if (pose.keypoints.length === KEYPOINTS && !order.includes(-1)) return order;
  throw new InputError(
    `A JABS pose file holds exactly these keypoints: ${JABS_KEYPOINTS.join(', ')}. ` +
      `These poses have ${pose.keypoints.join(', ')}. Export them as DeepLabCut CSV instead.`,
  );
}

const toPixel = (value: number) => Math.min(LARGEST_PIXEL, Math.max(0, Math.round(value)));

/** Each animal keeps the slot of its own index. */
function fillSlots(pose: Pose, order: number[]) {
  const { frames, animals } = pose;
  const points = new Uint16Array(frames * animals.length * KEYPOINTS * 2);
  const scores = new Float32Array(frames * animals.length * KEYPOINTS);
  const ids = new Uint32Array(frames * animals.length);
  animals.forEach(({ coordinates, confidence }, animal) => {
    order.forEach((from, keypoint) => {
      for (let frame = 0, slot = animal; frame < frames; frame++, slot += animals.length) {
        const x = coordinates[2 * from * frames + frame];
        if (Number.isNaN(x)) continue;
        const at = slot * KEYPOINTS + keypoint;
        points[2 * at] = toPixel(coordinates[(2 * from + 1) * frames + frame]);
        points[2 * at + 1] = toPixel(x);
        scores[at] = confidence?.[from * frames + frame] ?? 1;
        if (scores[at] > CONFIDENCE_THRESHOLD) ids[slot] = animal + 1;
      }
    });
  });
  return { points, scores, ids };
}

/** A landmark that came from a JABS file, and was not moved since, goes back with all that the file said of it. */
function staticObjectOf(pose: Pose, landmark: Landmark): StaticObject {
  const stored = pose.jabs?.staticObjects.find((object) => object.name === landmark.name);
  if (stored && String(landmarkOf(stored).points) === String(landmark.points)) return stored;
  return { name: landmark.name, points: landmark.points, pointsPerItem: 1 };
}

function writeStaticObject(group: Hdf5Writer, { name, points, pointsPerItem }: StaticObject): void {
  const values = points.flatMap(([x, y]) => (isStoredYx(name) ? [y, x] : [x, y]));
  const shape = pointsPerItem > 1 ? [points.length / pointsPerItem, pointsPerItem, 2] : [points.length, 2];
  const type = name === 'corners' && values.every((value) => value === toPixel(value)) ? 'uint16' : 'float32';
  group.dataset(storedName(name), { type, values, shape });
}

/**
 * A JABS pose file of version 5, to be named `<stem>_pose_est_v5.h5`. The format rounds points to whole pixels
 * from 0 up, and counts those with a confidence of 0.3 or less as missing.
 */
export async function writeJabsPose(pose: Pose): Promise<Uint8Array> {
  const { points, scores, ids } = fillSlots(pose, keypointOrder(pose));
  const shape = [pose.frames, pose.animals.length];
  const names = pose.animals.map((animal) => animal.name);
  return writeHdf5((root) => {
    const group = root.group('poseest').attribute('version', { type: 'uint16', values: [5, 0] });
    if (pose.cmPerPixel) group.attribute('cm_per_pixel', { type: 'float32', values: pose.cmPerPixel });
    group.dataset('points', { type: 'uint16', values: points, shape: [...shape, KEYPOINTS, 2] }, PACKED);
    group.dataset('confidence', { type: 'float32', values: scores, shape: [...shape, KEYPOINTS] }, PACKED);
    group.dataset('instance_embed_id', { type: 'uint32', values: ids, shape }, PACKED);
    group.dataset('id_mask', { type: 'int8', values: Int8Array.from(ids, (id) => Number(id === 0)), shape }, PACKED);
    // Its number of rows is the number of animals, even if one is never seen.
    group.dataset('instance_id_center', { type: 'float64', values: names.map(() => 0), shape: [names.length, 1] });
    if (names.some((name, index) => name !== String(index))) group.dataset('external_identity_mapping', names);
    const objects = root.group('static_objects');
    for (const landmark of pose.landmarks) writeStaticObject(objects, staticObjectOf(pose, landmark));
  });
}
