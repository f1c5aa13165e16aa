import { describe, expect, test } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { describeWithH5py, hasH5py, writeWithH5py } from '../hdf5/h5py.fixtures.ts';
import { cutJabsPose } from './pose-clip.ts';

// Three frames and three animals, so that a dataset's length says nothing of what it holds.
const FILE = `
file.attrs['rig'] = 'A'
g = file.create_group('poseest')
g.attrs['version'] = np.array([7, 0], 'u2')
g.attrs['cm_per_pixel'] = np.float32(0.5)
g.create_dataset('points', data=np.arange(1, 7, dtype='u2').reshape(3, 2), compression='gzip').attrs['model'] = 'm'
g['instance_embed_id'] = np.array([[1, 2], [2, 0], [1, 3]], 'u4')
g['id_mask'] = g['instance_embed_id'][:] == 0
g['seg_data'] = np.array([[4], [5], [6]], 'i2')
g['instance_id_center'] = np.eye(3)
file['static_objects/corners'] = np.arange(6, dtype='u2').reshape(3, 2)
d = file.create_group('dynamic_objects/boli')
d['sample_indices'], d['counts'], d['points'] = [0, 2], [1, 1], [[[1, 2]], [[3, 4]]]`;

describe.skipIf(!hasH5py)('a JABS pose clip', { timeout: 30_000 }, () => {
  let bytes;
  const cut = async (start, end, corrections = []) => {
    bytes ??= writeWithH5py(FILE);
    return describeWithH5py(await cutJabsPose(memorySource('a.h5', bytes), { start, end }, corrections));
  };

  test('has the rows of its frames, and all else as it was', async () => {
    const clip = await cut(1, 3);
    const whole = describeWithH5py(bytes);
    const rows = (name, type = whole[name][0]) => ({
      [name]: [type, [2, ...whole[name][1].slice(1)], whole[name][2].slice(1).map((row) => row.map(Number))],
    });
    expect(clip).toEqual({
      ...whole,
      ...rows('poseest/points'),
      ...rows('poseest/instance_embed_id'),
      ...rows('poseest/seg_data'),
      ...rows('poseest/id_mask', 'int8'),
      'dynamic_objects/boli/sample_indices': ['int64', [1], [1]],
      'dynamic_objects/boli/counts': ['int64', [1], [1]],
      'dynamic_objects/boli/points': ['int64', [1, 1, 2], [[[3, 4]]]],
    });
  });

  test('has no animal beyond the ends of the file, and corrected identities', async () => {
    const clip = await cut(-1, 4, [{ start: 1, end: 3, order: [1, 2, 0] }]);
    const values = (name) => clip[`poseest/${name}`][2].join(' ');
    expect(values('points')).toBe('0,0 1,2 3,4 5,6 0,0');
    expect(values('instance_embed_id')).toBe('0,0 1,2 1,0 3,2 0,0');
    expect(values('id_mask')).toBe('1,1 0,0 0,1 0,0 1,1');
    expect(values('seg_data')).toBe('-1 4 5 6 -1');
    expect((await cut(5, 6))['dynamic_objects/boli/points'][1]).toEqual([0, 1, 2]);
  });
});
