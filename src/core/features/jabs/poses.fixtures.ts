import { column, emptyAnimal, type Pose } from '../../pose/pose.ts';
import { seededRandom } from '../../random.ts';
import { readColumns } from '../feature-set.ts';
import { describeJabs, type JabsChoices, offerOf } from './description.ts';
import { jabsFeatures } from './jabs.ts';
import { KEYPOINTS } from './skeleton.ts';

/** Along the body and across it, in pixels. */
const ALONG = [40, 30, 30, 22, 15, 15, 0, -18, -18, -28, -55, -80];
const ACROSS = [0, -8, 8, 0, -12, 12, 0, -14, 14, 0, 0, 0];

export const object = (name: string, flat: number[], pointsPerItem = 1) => ({
  name,
  pointsPerItem,
  points: flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]])),
});

export const CORNERS = object('corners', [90, 410, 420, 95, 100, 100, 400, 400]);
export const OBJECTS = [
  CORNERS,
  object('lixit', [110, 250, 100, 245, 100, 255, 390, 240, 400, 246, 401, 236], 3),
  object('food_hopper', [200, 120, 300, 130, 290, 240, 210, 220]),
];

/** Mice that wander in whole pixels, rest, lose points and now and then vanish. */
export function wanderingMice({ frames = 120, animals = 3, seed = 1, staticObjects = OBJECTS } = {}): Pose {
  const random = seededRandom(seed);
  const shape = { frames, dimensions: 2 as const, keypoints: [...KEYPOINTS] };
  const mice = Array.from({ length: animals }, (_, index) => {
    const animal = emptyAnimal(shape, String(index));
    let [x, y, heading, isGone, isStill] = [180 + 140 * random(), 180 + 140 * random(), 7 * random(), false, false];
    for (let frame = 0; frame < frames; frame++) {
      if (random() < (isGone ? 0.15 : 0.01)) isGone = !isGone;
      if (random() < (isStill ? 0.06 : 0.01)) isStill = !isStill;
      if (!isStill) {
        heading += random() - 0.5;
        x += 6 * Math.cos(heading) + (250 - x) / 30;
        y += 6 * Math.sin(heading) + (250 - y) / 30;
      }
      let found = 0;
      for (let keypoint = 0; keypoint < KEYPOINTS.length; keypoint++) {
        if (!isStill && random() < 0.04) continue;
        if (isGone && keypoint > 0) continue;
        const [along, across] = [ALONG[keypoint], ACROSS[keypoint]].map((at) => at + (isStill ? 0 : 4 * random()));
        const at = 2 * keypoint * frames + frame;
        animal.coordinates[at] = Math.round(x + along * Math.cos(heading) - across * Math.sin(heading));
        animal.coordinates[at + frames] = Math.round(y + along * Math.sin(heading) + across * Math.cos(heading));
        if (keypoint < 10) found++;
      }
      animal.present[frame] = Number(found >= 3);
    }
    return animal;
  });
  const jabs = { version: 5, staticObjects };
  const landmarks = staticObjects.map(({ name, points }) => ({ name, points, polygon: false }));
  return { ...shape, edges: [], animals: mice, landmarks, cmPerPixel: Math.fround(0.08), jabs };
}

/** Replaces an animal's points in one frame; those not given are missing. */
export function place(pose: Pose, animal: number, frame: number, points: Record<string, number[]>): void {
  KEYPOINTS.forEach((name, keypoint) => {
    for (const axis of [0, 1]) column(pose, pose.animals[animal], keypoint, axis)[frame] = points[name]?.[axis] ?? NaN;
  });
  pose.animals[animal].present[frame] = Number(Object.keys(points).length >= 3);
}

/** The columns of animal 0, by name. */
export function featuresOf(pose: Pose, choices: Partial<JabsChoices> = {}, frames?: Int32Array) {
  const at = frames ?? new Int32Array(pose.frames).map((_, frame) => frame);
  const set = jabsFeatures(describeJabs([offerOf(pose)], choices));
  const values = readColumns(set.table(pose, 30, { animal: 0 }), [...set.columns.keys()], at);
  return new Map(set.columns.map((name, i) => [name, values.subarray(i * at.length, (i + 1) * at.length)]));
}
