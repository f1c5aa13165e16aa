import { describe, expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { describeWithH5py, hasH5py, writeWithH5py } from './h5py.fixtures.ts';
import { readHdf5 } from './read.ts';
import { writeHdf5 } from './write.ts';

const TYPES = ['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64', 'float32', 'float64'];
const large = Float64Array.from({ length: 600_000 }, (_, i) => i);
const writeLarge = () =>
  writeHdf5((root) => void root.dataset('a', { type: 'float64', values: large, shape: [200_000, 3] }));

describe('HDF5', () => {
  it('reads a slice without reading the whole file', async () => {
    const source = memorySource('a.h5', await writeLarge());
    const reads = [];
    const counting = { ...source, readSync: (start, end) => (reads.push(end - start), source.readSync(start, end)) };
    expect([
      ...(await readHdf5(counting, (root) => root.requireDataset('a').numbers([150_000, 150_002], [1, 3]))),
    ]).toEqual([450_001, 450_002, 450_004, 450_005]);
    expect(reads.length).toBeLessThan(4);
    expect(Math.max(...reads)).toBeLessThan(source.size / 10);
  });

  it('reports a disk that fails as that, not as damage', async () => {
    const source = memorySource('a.h5', await writeLarge());
    const failing = {
      ...source,
      readSync: (start, end) => (start === 0 ? source.readSync(start, end) : expect.unreachable('unplugged')),
    };
    await expect(readHdf5(failing, (root) => root.requireDataset('a').numbers())).rejects.toThrow(
      /a.h5: it could not be read \(.*unplugged/,
    );
  });

  it('refuses a name that is a path', async () => {
    await expect(writeHdf5((root) => void root.group('../x'))).rejects.toThrow(/cannot be a name/);
  });
});

describe.skipIf(!hasH5py)('HDF5, with h5py at the other end', () => {
  it('writes every type as asked', async () => {
    const bytes = await writeHdf5((root) => {
      for (const type of TYPES)
        root.dataset(type, { type, values: [1, 127] }, { gzip: 6 }).attribute('one', { type, values: 1 });
      root.dataset('empty', { type: 'int8', values: [], shape: [0, 2] }, { gzip: 6 });
      root.dataset('scalar', 'é');
    });
    const expected = TYPES.flatMap((type) => [
      [type, [type, [2], [1, 127]]],
      [`${type}@one`, [type, [], 1]],
    ]);
    expect(describeWithH5py(bytes)).toEqual({
      ...Object.fromEntries(expected),
      empty: ['int8', [0, 2], []],
      scalar: ['utf-8', [], 'é'],
    });
  });

  it('reads unusual types, and refuses what it cannot or should not read', async () => {
    const bytes = writeWithH5py(`
file['flags'], file['half'], file['big'] = [True, False], np.array([1.5, -np.inf], 'f2'), np.array([-2 ** 40], '>i8')
file['names'] = np.array(['é'.encode(), b'ab'])
file.create_dataset('lzf', data=np.zeros(99), compression='lzf')
file.create_dataset('huge', (10 ** 6, 10 ** 6), 'f4', chunks=(10, 10))
file['loop'] = h5py.SoftLink('/')`);
    const read = (use) => readHdf5(memorySource('a.h5', bytes), use);
    const values = await read((root) =>
      ['flags', 'half', 'big', 'names'].map((name) => root.requireDataset(name).strings()),
    );
    expect(values).toEqual([['1', '0'], ['1.5', '-Infinity'], [String(-(2 ** 40))], ['é', 'ab']]);
    await expect(read((root) => root.requireDataset('lzf').numbers())).rejects.toThrow(/compressed with lzf/);
    await expect(read((root) => root.requireDataset('huge').numbers())).rejects.toThrow(/the limit is/);
    await expect(
      read((root) => root.group(Array(99).fill('loop').join('/')) ?? root.requireDataset('none')),
    ).rejects.toThrow(/^a.h5: /);
  });
});
