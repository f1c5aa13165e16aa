import type { Hdf5Group } from '../hdf5/nodes.ts';
import { identitiesFromTracks, storedIdentities } from '../jabs/pose-identities.ts';
import { checkLimit, limits } from '../limits.ts';

export interface Size {
  animals: number;
  frames: number;
}

/** From version 4 on, the center of each animal's embeddings. */
export function readCenters(root: Hdf5Group): number[][] | undefined {
  const dataset = root.dataset('poseest/instance_id_center');
  if (dataset?.shape.length !== 2) return undefined;
  const [animals, length] = dataset.shape;
  checkLimit(root.fileName, animals, limits.animals, 'animals');
  const values = dataset.numbers();
  return Array.from({ length: animals }, (_, animal) => [...values.subarray(animal * length, (animal + 1) * length)]);
}

/** The size of a JABS pose file, without reading its points. */
export function readPoseSize(root: Hdf5Group): Size {
  const { shape } = root.requireDataset('poseest/points');
  const [frames = 0, slots = 1] = shape.length === 4 ? shape : shape.slice(0, 1);
  checkLimit(root.fileName, frames, limits.frames, 'frames');
  checkLimit(root.fileName, slots, limits.animals, 'animals');
  if (shape.length < 4) return { animals: 1, frames };
  const group = root.group('poseest')!;
  const identify = group.dataset('instance_embed_id') ? storedIdentities : identitiesFromTracks;
  return { animals: readCenters(root)?.length ?? identify(group, frames, slots).count, frames };
}
