import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../core/bytes.ts';
import { formatCount } from '../core/words.ts';
import { readDeepLabCutSkeleton } from './deeplabcut/config.ts';
import { hasH5py, writeWithH5py } from './hdf5/h5py.fixtures.ts';
import { writeHdf5 } from './hdf5/write.ts';
import { limits } from './limits.ts';
import { writeTracking } from './mabe/tracking.fixtures.ts';
import { readContent, toBytes } from './pose-file.fixtures.ts';

const names = (count) => Array.from({ length: count }, (_, i) => `k${i}`);
const dotted = (parts, prefix = '') => parts.map((part) => `${prefix}${part}.x,${prefix}${part}.y`).join();
const ones = (parts) => parts.map(() => '1,2').join();

const TABLES = {
  deeplabcut: (parts, frame) =>
    `scorer${',s,s'.repeat(parts.length)}\nbodyparts,${parts.map((part) => [part, part])}\ncoords${',x,y'.repeat(parts.length)}\n${frame},${ones(parts)}\n`,
  sleap: (parts, frame) => `track,frame_idx,${dotted(parts)}\nm,${frame},${ones(parts)}\n`,
  yolo3r: (parts, frame) => `frame_index,${dotted(parts, 'm.')}\n${frame},${ones(parts)}\n`,
  mabe: (parts, frame) =>
    writeTracking(
      parts.map((part) => [frame, 1, part, 1, 2]),
      { rowGroupSize: 10_000 },
    ),
  analysis: (parts, frame) =>
    writeHdf5((root) => {
      root.dataset('tracks', {
        type: 'float64',
        values: parts.flatMap(() => [1, 2]),
        shape: [1, 2, parts.length, frame + 1],
      });
      root.dataset('node_names', parts);
      root.dataset('track_names', ['m']);
    }),
};

describe.each(Object.entries(TABLES))('%s poses', (format, write) => {
  const read = async (parts, frame = 0) => readContent('a.dat', await write(parts, frame));

  it('keep hostile names as text', async () => {
    // In yolo3r's header, a period ends the animal's name.
    const hostile = ['=1+1', '<img src=x>', format === 'yolo3r' ? '/x' : '../x', '__proto__', 'constructor'];
    expect((await read(hostile)).pose.keypoints).toEqual(hostile);
  });

  it('are refused past a limit', async () => {
    await expect(read(names(limits.keypoints + 1))).rejects.toThrow(/^a.dat: it has 2,001 keypoints, and the limit/);
    if (format === 'analysis') return;
    await expect(read(names(2), limits.frames)).rejects.toThrow(/^a.dat: it has 20,000,001 frames, and the limit/);
    await expect(read(names(100), limits.frames - 1)).rejects.toThrow(/coordinates, and the limit/);
  });
});

it.skipIf(!hasH5py)('refuses an array that only claims to be huge', async () => {
  const bytes = writeWithH5py(`
file.create_dataset('tracks', (1, 2, 3, 10**10), 'f8', chunks=(1, 2, 3, 100))
file['node_names'], file['track_names'] = [b'a', b'b', b'c'], [b'm']`);
  await expect(readContent('a.h5', bytes)).rejects.toThrow(/frames, and the limit/);
});

it('refuses a gzip file that swells', async () => {
  const bytes = gzipSync(toBytes(TABLES.deeplabcut(['nose'], 0).padEnd(limits.gzipFreeBytes + 2 ** 22, '\n')));
  await expect(readContent('a.csv.gz', bytes)).rejects.toThrow(/^a.csv.gz: .*limit/);
});

it.each([
  ['nested', `skeleton: ${'['.repeat(100_000)}`, /levels/],
  ['nested without brackets', `skeleton:\n${'- '.repeat(100_000)}a`, /levels/],
  [
    'made of aliases',
    names(30).reduce((text, name, i) => `${text}${name}: &${name} [*k${i - 1}, *k${i - 1}]\n`, 'a: &k-1 [x]\n'),
    /alias/,
  ],
])('refuses a config.yaml that is %s', (_, text, message) =>
  expect(readDeepLabCutSkeleton(memorySource('config.yaml', toBytes(text)), [])).rejects.toThrow(message),
);

it('states the limits in the docs', () => {
  const page = readFileSync(new URL('../../docs/pose-formats.md', import.meta.url), 'utf8');
  for (const limit of [limits.frames, limits.animals, limits.keypoints, limits.poseValues, limits.nesting])
    expect(page).toContain(`| ${formatCount(limit)} |`);
});

it('refuses a header of too many columns', () =>
  expect(readContent('a.csv', `scorer${',s'.repeat(limits.poseColumns)}\n`)).rejects.toThrow(/200,001 columns/));
