import { distancesAt, quantile, sampleFrames, valuesAt } from '../../pose/anatomy-sample.ts';
import type { AnimalPose, Landmark, Pose } from '../../pose/pose.ts';
import type { MultiscaleDescription } from './description.ts';

/** What holds for a whole recording, in the pose's own units. It comes from a sample, so its cost is fixed. */
export interface Measurements {
  bodyLength: number;
  /** The body length in the recordings that were learned from, unless this one was plainly filmed at another scale. */
  usualLength: number;
  /** The least and the greatest x and y that the animals reach, which stand in for the walls. */
  extent: [number, number][];
  /** The usual height of the lowest keypoint. */
  floor: number;
  /** The file's landmarks, and the keypoints that never move. */
  landmarks: Landmark[];
}

const SAMPLED_FRAMES = 1000;
const SAME_SCALE = 1.35;

export function measure(pose: Pose, { anatomy, points, usualLength }: MultiscaleDescription): Measurements {
  const index = (name: string) => pose.keypoints.indexOf(name);
  const perAnimal = Math.ceil(SAMPLED_FRAMES / Math.max(1, pose.animals.length));
  const samples = pose.animals.map((animal) => ({ animal, frames: sampleFrames(animal, perAnimal) }));
  const pooled = (values: (animal: AnimalPose, frames: number[]) => number[]) =>
    samples.flatMap(({ animal, frames }) => values(animal, frames));
  const coordinates = (name: string, axis: number) =>
    pooled((animal, frames) => valuesAt(pose, animal, index(name), axis, frames));

  const lengths = pooled((animal, frames) =>
    distancesAt(pose, animal, index(anatomy.front), index(anatomy.back), frames),
  );
  const extent = [0, 1].map((axis): [number, number] => {
    const values = coordinates(anatomy.front, axis).concat(coordinates(anatomy.back, axis));
    return [quantile(values, 0.01), quantile(values, 0.99)];
  });
  const heights = pose.dimensions === 3 ? points.map((name) => quantile(coordinates(name, 2), 0.5)) : [];
  const fixed = anatomy.fixed
    .filter((name) => index(name) >= 0)
    .map((name) => ({ name, points: [[0, 1].map((axis) => quantile(coordinates(name, axis), 0.5))], polygon: false }));
  const bodyLength = quantile(lengths, 0.5) || NaN;
  const isSameScale = usualLength < SAME_SCALE * bodyLength && bodyLength < SAME_SCALE * usualLength;
  return {
    bodyLength,
    usualLength: isSameScale ? usualLength : bodyLength,
    extent,
    floor: quantile(heights, 0),
    landmarks: [...pose.landmarks, ...fixed],
  };
}
