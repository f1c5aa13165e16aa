import fc from 'fast-check';
import { gzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../core/bytes.ts';
import { writeDeepLabCutCsv } from './deeplabcut/csv-writer.ts';
import { writeHdf5 } from './hdf5/write.ts';
import { JABS_KEYPOINTS } from './jabs/pose-skeleton.ts';
import { writeJabsPose } from './jabs/pose-writer.ts';
import { writeTracking } from './mabe/tracking.fixtures.ts';
import { randomPose, readContent, toBytes } from './pose-file.fixtures.ts';
import { sniffPoseFormat } from './registry.ts';
import { writeSlp } from './sleap/slp.fixtures.ts';

const csv = writeDeepLabCutCsv(randomPose({ names: ['a', 'b'] }));
const jabs = await writeJabsPose(randomPose({ keypoints: [...JABS_KEYPOINTS], wholePixels: true }));
const predictions = await writeHdf5((root) => void root.group('predictions'));
const samples = [
  ['deeplabcut-csv', csv],
  ['deeplabcut-csv', gzipSync(csv, { mtime: 0 })],
  ['jabs-pose', jabs],
  [
    'sleap-slp',
    await writeSlp(
      [
        { frame: 0, x: 1 },
        { frame: 1, x: 2, track: 0 },
      ],
      { tracks: ['m'] },
    ),
  ],
  ['sleap-analysis-csv', toBytes('track,frame_idx,a.x,a.y,a.score\nm,0,1,2,0.5\n,1,3,4,0.5\n,1,5,6,\n')],
  ['yolo3r-csv', toBytes('frame_index,m.a.x,m.a.y,m.a.conf,box.b.x,box.b.y\n0,1,2,0.5,3,4\n1,5,6,0.5,3,4\n')],
  [
    'mabe-tracking',
    writeTracking([
      [0, 1, 'nose', 1, 2],
      [1, 1, 'nose', 3, 4],
      [1, 2, 'nose', 5, 6],
    ]),
  ],
];
const sniff = (name, content) => sniffPoseFormat(memorySource(name, toBytes(content)));

describe('pose files', () => {
  it.each(samples)('of %s are told by content', async (format, bytes) => {
    expect([await sniff('data.bin', bytes), (await readContent('data.bin', bytes)).format]).toEqual([format, format]);
  });

  it.each([
    ['notes.csv', 'mouse,x,y\n1,2,3\n', /it is a table that starts with "mouse, x, y"/],
    ['notes.csv', '', /it is empty/],
    ['labels.json', '{"labels": {}}', /it is JSON text/],
    ['a.mp4', '\0\0\0\x18ftypmp42', /it is a video/],
    ['a_behavior.h5', predictions, /it is a file of JABS predictions/],
    ['a_behavior.h5', predictions.subarray(0, 200), /cut short/],
    ['._a_pose_est_v5.h5', '\0\x05\x16\x07\0\x02\0\0Mac OS X', /macOS's hidden notes/],
  ])('are not found in %s, and reading says what it is', async (name, content, message) => {
    expect(await sniff(name, content)).toBeNull();
    await expect(readContent(name, content)).rejects.toThrow(message);
  });

  it.each([
    ['a_pose_est_v5.h5', '', /it is empty/],
    ['a.h5', jabs.subarray(0, 2000), /HDF5 file is cut short/],
    ['a.slp', 'version https://git-lfs.github.com/spec/v1\n', /Git LFS pointer/],
    ['aDLC_resnet50.csv', csv.subarray(0, 30), /start of a DeepLabCut table, cut short/],
    ['a.csv.gz', gzipSync(csv).subarray(0, 400), /gzip file is cut short/],
  ])('that are broken, like %s, are still found, so that reading can say why', async (name, content, message) => {
    expect(await sniff(name, content)).not.toBeNull();
    await expect(readContent(name, content)).rejects.toThrow(message);
  });

  it.each(samples)('of %s, once damaged, are read or refused by name', async (_, bytes) => {
    const position = fc.nat(bytes.length - 1).map((at) => (at * 7919) % bytes.length);
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...toBytes(',"\n-.e9\0')));
    const damage = fc.record({
      edits: fc.array(fc.tuple(position, byte), { maxLength: 6 }),
      end: fc.option(position, { freq: 2, nil: undefined }),
    });
    const property = fc.asyncProperty(damage, async ({ edits, end }) => {
      const damaged = bytes.slice();
      for (const [at, value] of edits) damaged[at] = value;
      await sniff('a.dat', damaged.subarray(0, end));
      await readContent('a.dat', damaged.subarray(0, end)).then(
        ({ pose }) => expect(pose.animals.every(({ present }) => present.length === pose.frames)).toBe(true),
        (error) => expect([error.name, error.message.slice(0, 7)]).toEqual(['InputError', 'a.dat: ']),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true });
    expect((await readContent('a.dat', bytes)).pose.frames).toBeGreaterThan(0);
  });
});
