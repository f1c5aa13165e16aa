import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, it } from 'vitest';
import { pointsAt, readContent } from '../pose-file.fixtures.ts';
import { writeTracking } from './tracking.fixtures.ts';

it('reads MABe tracking, with parts and frames absent', async () => {
  const rows = [
    [4, 10, 'nose', 1.5, 2],
    [4, 2, 'tail_base', 3, 4],
    [0, 2, 'nose', 5, 6],
    [1, 2, 'nose', null, null],
    [1, 10, 'tail_base', 7, 8],
  ];
  const { format, pose } = await readContent('1.parquet', writeTracking(rows));
  expect([format, pose.frames, pose.keypoints]).toEqual(['mabe-tracking', 5, ['nose', 'tail_base']]);
  expect(pose.animals.map(({ name, present }) => [name, [...present]])).toEqual([
    ['mouse2', [1, 0, 0, 0, 1]],
    ['mouse10', [0, 1, 0, 0, 1]],
  ]);
  expect([pointsAt(pose, 0, 4), pointsAt(pose, 1, 4)]).toEqual([
    [null, [3, 4]],
    [[1.5, 2], null],
  ]);
});

it('refuses a stray frame number', async () => {
  const bytes = writeTracking([0, 1, 16_777_218].map((frame) => [frame, 1, 'nose', 1, 2]));
  await expect(readContent('1.parquet', bytes)).rejects.toThrow(/video_frame 16777218, far beyond/);
});

it('says what another Parquet table holds', async () => {
  const bytes = new Uint8Array(parquetWriteBuffer({ columnData: [{ name: 'action', data: ['sniff'] }] }));
  await expect(readContent('1.parquet', bytes)).rejects.toThrow(/1.parquet: it is a Parquet table of action\./);
});

it('reads or refuses a file whichever byte of its pages is damaged', async () => {
  const rows = Array.from({ length: 40 }, (_, row) => [row >> 1, 1, row % 2 ? 'nose' : 'tail', row % 3, null]);
  const bytes = writeTracking(rows, { rowGroupSize: 40, codec: 'UNCOMPRESSED' });
  const pagesEnd = bytes.length - 8 - new DataView(bytes.buffer).getUint32(bytes.length - 8, true);
  let refused = 0;
  for (let at = 4; at < pagesEnd; at++) {
    // Read as a count, these bytes make a billion.
    const damaged = bytes.slice();
    damaged.set([0xfe, 0xff, 0xff, 0xff, 0x07], at);
    await readContent('1.parquet', damaged).catch((error) => {
      expect(error.message).toMatch(/^1.parquet: /);
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(100);
});
