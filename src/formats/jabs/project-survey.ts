import type { ByteSource } from '../../core/bytes.ts';
import type { Hdf5Group } from '../hdf5/nodes.ts';
import { readHdf5 } from '../hdf5/read.ts';
import { identitiesFromTracks, storedIdentities } from './pose-identities.ts';
import { readStaticObjects } from './pose-objects.ts';
import type { PoseTraits } from './project.ts';

function countIdentities(group: Hdf5Group, version: number): number {
  if (version === 2) return 1;
  const [frames, slots] = group.requireDataset('points').expectShape(null, null, null, 2).shape;
  if (version === 3) return identitiesFromTracks(group, frames, slots).count;
  return group.dataset('instance_id_center')?.shape[0] ?? storedIdentities(group, frames, slots).count;
}

/** Leaves the keypoints unread, so it is quick enough to ask of every file of a project. */
export function readPoseTraits(source: ByteSource, version: number): Promise<PoseTraits> {
  return readHdf5(source, (root) => {
    root.requireDataset('poseest/points');
    const group = root.group('poseest')!;
    return {
      identities: countIdentities(group, version),
      hasScale: (group.numberAttribute('cm_per_pixel') ?? 0) > 0,
      social: version >= 3,
      segmentation: version >= 6 && group.dataset('seg_data') !== null,
      staticObjects: version >= 5 ? readStaticObjects(root).map(({ name }) => name) : [],
    };
  });
}
