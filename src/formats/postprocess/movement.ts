import type { Movement } from '../../core/bouts/measures.ts';
import type { Hdf5Group } from '../hdf5/nodes.ts';

/** JABS computes speeds as if every video ran at this rate. */
const FEATURE_FPS = 30;

/** What the bout table takes from a `features.h5`. */
export function readMovement(root: Hdf5Group, frames: number): Movement {
  const signal = (path: string) => {
    const dataset = root.dataset(path);
    if (!dataset) return undefined;
    if (dataset.shape[0] !== frames)
      throw dataset.invalid(`has ${dataset.shape[0] ?? 1} frames where the recording has ${frames}`);
    return Float64Array.from(dataset.expectShape(frames).numbers());
  };
  return {
    fps: FEATURE_FPS,
    speed: signal('features/per_frame/centroid_velocity_mag centroid_velocity_mag'),
    outlineSpeed: signal('features/per_frame/shape_descriptor centroid_speed'),
    closestAnimal: signal('closest_identities'),
    closestLixit: signal('closest_lixit'),
    closestCorner: signal('closest_corners'),
  };
}
