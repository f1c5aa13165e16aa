import { correctColumns, type Correction } from '../labels/corrections.ts';
import type { AnimalPose, Pose } from './pose.ts';

const PER_FRAME = ['coordinates', 'confidence', 'present', 'trackIds', 'boxes', 'storedCoordinates'] as const;

/** The pose with the user's identity swaps made. Animals that no swap touches share their arrays with `pose`. */
export function correctPose(pose: Pose, corrections: readonly Correction[]): Pose {
  if (corrections.length === 0) return pose;
  const animals: AnimalPose[] = pose.animals.map((animal) => ({ ...animal }));
  for (const field of PER_FRAME) {
    const arrays = pose.animals.flatMap((animal) => animal[field] ?? []);
    if (arrays.length < animals.length) continue;
    correctColumns(arrays, pose.frames, corrections).forEach((array, i) =>
      Object.assign(animals[i], { [field]: array }),
    );
  }
  return { ...pose, animals };
}
