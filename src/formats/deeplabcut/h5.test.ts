import { describe, expect, it } from 'vitest';
import { hasH5py, writeWithH5py } from '../hdf5/h5py.fixtures.ts';
import { writeHdf5 } from '../hdf5/write.ts';
import { pointsAt, readContent } from '../pose-file.fixtures.ts';
import { parsePickle } from './pickle.ts';

describe('DeepLabCut H5', () => {
  it('joins the blocks of the fixed layout', async () => {
    const bytes = await writeHdf5((root) => {
      const group = root.group('df').attribute('pandas_type', 'frame');
      function names(prefix, coordinates) {
        [['net'], ['nose'], ['likelihood', 'x', 'y']].forEach((level, i) => {
          group.dataset(`${prefix}_level${i}`, level);
          group.dataset(`${prefix}_label${i}`, {
            type: 'int8',
            values: coordinates.map((label) => (i === 2 ? label : 0)),
          });
        });
      }
      names('axis0', [1, 2, 0]);
      names('block0_items', [0]);
      names('block1_items', [2, 1]);
      group.dataset('axis1', { type: 'int64', values: [0, 2] });
      group.dataset('block0_values', { type: 'float32', values: [0.5, 0.25], shape: [2, 1] });
      group.dataset('block1_values', { type: 'int64', values: [2, 1, 4, -3], shape: [2, 2] });
    });
    const { format, pose } = await readContent('a.h5', bytes);
    expect([format, pointsAt(pose, 0, 2), [...pose.animals[0].confidence]]).toEqual([
      'deeplabcut-h5',
      [[-3, 4]],
      [0.5, 0, 0.25],
    ]);
  });

  it.skipIf(!hasH5py)('joins the blocks of the table layout, with unique body parts as landmarks', async () => {
    const bytes = writeWithH5py(`
import pickle
pickled = lambda value: np.bytes_(pickle.dumps(value, 0))
columns = [('net', who, part, axis) for who, part in [('鼠', 'Öhr'), ('single', 'corner')] for axis in 'xy']
group = file.create_group('tracks')
group.attrs['pandas_type'], group.attrs['non_index_axes'] = np.bytes_('frame_table'), pickled([(1, columns)])
rows = [(t, [10 + t, 99 * t], [20 + t, 5]) for t in range(3)]
group['table'] = np.array(rows, [('index', 'i8'), ('values_block_0', 'f8', 2), ('values_block_1', '>f4', 2)])
for block in 0, 1:
    group['table'].attrs['values_block_%d_kind' % block] = pickled(columns[block::2])`);
    const { pose } = await readContent('a.h5', bytes);
    expect([pose.keypoints, pose.animals.map(({ name }) => name), pointsAt(pose, 0, 2)]).toEqual([
      ['Öhr'],
      ['鼠'],
      [[12, 22]],
    ]);
    expect(pose.landmarks).toEqual([{ name: 'corner', points: [[99, 5]], polygon: false }]);
  });
});

describe('parsePickle', () => {
  it("reads Python 2's strings and numbers, and back-references", () => {
    expect(parsePickle("(lp0\n(S'\\xc3\\x96hr'\np1\nL1L\ntp2\nag2\na.")).toEqual([
      ['Öhr', 1],
      ['Öhr', 1],
    ]);
  });

  it('gives nothing for a pickle that would run code, or is cut short', () => {
    expect([parsePickle("cos\nsystem\n(S'true'\ntR."), parsePickle('(lp0\nVa')]).toEqual([undefined, undefined]);
  });
});
