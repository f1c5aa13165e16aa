import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { memorySource } from '../core/bytes.ts';
import { seededRandom } from '../core/random.ts';
import { tempDirectory } from '../storage/temp-directory.fixtures.ts';
import { clips, clipsDirectory, ffmpeg } from './clips.fixtures.ts';
import { runFfmpeg } from './ffmpeg/run.ts';
import { probeVideo } from './probe.ts';
import { looksLikeVideo } from './sniff.ts';

vi.mock('./ffmpeg/run.ts', { spy: true });

const bytesOf = (name) => readFileSync(join(clipsDirectory(), name));
const probe = (bytes) => probeVideo(memorySource('cage.mp4', bytes));
const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  ['an empty file', () => latin1(''), /empty/],
  ['a pose file', () => latin1('\x89HDF\r\n\x1a\n\0\0'), /appears to be an HDF5 file/],
  ['a table', () => latin1('scorer,a,b\n1,2,3\n'), /appears to be text/],
  ['a web page', () => latin1('<!DOCTYPE html><title>Sign in</title>'), /failed download/],
  ['a Git LFS pointer', () => latin1('version https://git-lfs.github.com/spec/v1\n'), /git lfs pull/],
  ['zeros', () => Buffer.alloc(5000), /never finished/],
  ['unknown bytes', () => latin1('\x07\x01\x90\x02'.repeat(99)), /Convert it/],
  [
    'an MP4 cut before its index',
    () => bytesOf('keys.mp4').subarray(0, 9000),
    /"moov" box\) is missing.*Copy it again/,
  ],
  ['an MP4 cut inside its index', () => bytesOf('keys.mp4').subarray(0, -200), /"moov" box/],
  ['an AVI cut inside its header', () => bytesOf('keys.avi').subarray(0, 150), /AVI file is damaged/],
  [
    'an unknown codec',
    () => latin1(bytesOf('keys.avi').toString('latin1').replaceAll('H264', 'QQ99')),
    /QQ99.*Convert it/,
  ],
  ['an MPEG with no pictures', () => bytesOf('mpeg1.mpg').subarray(0, 12), /MPEG-PS file is damaged/],
])('names the cause for %s', async (_, bytes, cause) => {
  const error = await probe(bytes()).catch((thrown) => thrown);
  expect(error.name).toBe('InputError');
  expect(error.message).toMatch(/^cage\.mp4: /);
  expect(error.message).toMatch(cause);
});

test('refuses sound without pictures', async () => {
  const directory = tempDirectory();
  ffmpeg(directory, '-f lavfi -i sine=d=0.1 sound.mp4');
  await expect(probe(readFileSync(join(directory, 'sound.mp4')))).rejects.toThrow('no video track');
});

test.each([
  ['dropped.avi', /dropped 2 frames/],
  ['cut-off.avi', /cut off/],
  ['cut-off.mp4', /cut off/],
  ['no-index.avi', /index is missing or damaged/],
  ['bad-index.avi', /index is missing or damaged/],
  ['slowing.mp4', /rate varies/],
])('%s comes with a notice', async (name, notice) => {
  expect((await probe(bytesOf(name))).notices).toEqual([expect.stringMatching(notice)]);
});

test('counts the frames when the header lies', async () => {
  const bytes = bytesOf('keys.avi');
  bytes.writeUInt32LE(70, bytes.indexOf('strh') + 40);
  expect(await probe(bytes)).toMatchObject({ frames: 72, notices: [expect.stringContaining('states 70 frames')] });
});

test('warns that numbers may have slipped when an AVI has a hole and no index', async () => {
  const bytes = bytesOf('cut-off.avi');
  const middle = bytes.indexOf('00dc', bytes.length >> 1);
  const { frames, notices } = await probe(bytes.fill(0, middle, middle + 8));
  expect(frames).toBe(49);
  expect(notices.join()).toMatch(/damaged before frame \d+/);
});

test('reads the OpenDML index of a file in two parts, and not its frames', async () => {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const chunk = (name, ...parts) => Buffer.concat([latin1(name), words(Buffer.concat(parts).length), ...parts]);
  const original = bytesOf('gray.avi');
  const partOf = (name) =>
    original.subarray(original.indexOf(name)).subarray(0, 8 + original.readUInt32LE(original.indexOf(name) + 4));
  const [count, size] = [36, 192 * 160];
  const indexSize = 32 + 8 * count;
  const header = (first, second) => {
    const parts = chunk(
      'indx',
      words(4, 2),
      latin1('00dc'),
      words(0, 0, 0, first, 0, indexSize, count, second, 0, indexSize, count),
    );
    return chunk('LIST', latin1('hdrl'), chunk('LIST', latin1('strl'), partOf('strh'), partOf('strf'), parts));
  };
  const movi = (start) => {
    const entries = Array.from({ length: count }, (_, i) => words(8 + i * (size + 8), size));
    const index = chunk('ix00', words(0x1000002, count), latin1('00dc'), words(start, 0, 0), ...entries);
    return chunk('LIST', latin1('movi'), ...Array(count).fill(chunk('00dc', Buffer.alloc(size))), index);
  };
  const pictures = count * (size + 8);
  const first = 24 + header(0, 0).length;
  const second = first + pictures + indexSize + 24;
  const bytes = Buffer.concat([
    chunk('RIFF', latin1('AVI '), header(first + pictures, second + pictures), movi(first)),
    chunk('RIFF', latin1('AVIX'), movi(second)),
  ]);
  const source = memorySource('long.avi', bytes);
  const read = vi.spyOn(source, 'read');
  expect(await probeVideo(source)).toMatchObject({ frames: 72, notices: [] });
  const readBytes = read.mock.calls.reduce((sum, [start, end]) => sum + Math.min(end, bytes.length) - start, 0);
  expect(readBytes).toBeLessThan(bytes.length / 10);
  expect((await probe(bytes.subarray(0, second + 10.5 * size))).frames).toBe(46);
});

test('needs no ffmpeg for AVI, MP4 or Matroska', async () => {
  vi.mocked(runFfmpeg).mockClear();
  for (const name of ['mpeg4.avi', 'mpeg4.mp4', 'hevc.mp4', 'mjpeg.mov', 'groups.mkv']) await probe(bytesOf(name));
  expect(runFfmpeg).not.toHaveBeenCalled();
  await probe(bytesOf('wmv2.wmv'));
  expect(runFfmpeg).toHaveBeenCalled();
});

test.each(['groups.avi', 'groups.mp4', 'groups.mkv'])(
  'random damage to %s gives a count or a named error',
  async (name) => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 100; trial++) {
      const bytes = bytesOf(name);
      for (let i = 0; i < 4; i++) bytes[Math.floor(random() ** 4 * bytes.length)] = random() * 256;
      const outcome = await probe(bytes).then(
        ({ frames, fps }) => frames > 0 && fps > 0 && Number.isFinite(fps),
        (error) => error.name === 'InputError',
      );
      expect(outcome).toBe(true);
    }
  },
);

test('tells videos from other files by their first bytes', () => {
  expect(clips.filter(({ name }) => !looksLikeVideo(bytesOf(name).subarray(0, 512)))).toEqual([]);
  expect(['', 'G'.repeat(600), 'the free mice', '\x89HDF\r\n'].filter((text) => looksLikeVideo(latin1(text)))).toEqual(
    [],
  );
});
