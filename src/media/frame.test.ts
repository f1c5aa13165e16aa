import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { memorySource } from '../core/bytes.ts';
import { hasSharedData, sharedPath } from '../shared-data.fixtures.ts';
import { tempDirectory } from '../storage/temp-directory.fixtures.ts';
import { clips, clipsDirectory, ffmpeg, readNumber } from './clips.fixtures.ts';
import { decodeWithFfmpeg } from './ffmpeg/decode.ts';
import { drawNumber } from './frame-number.fixtures.ts';
import { readFrame } from './frame.node.ts';
import { openTrack } from './open-track.ts';

const sourceAt = (directory, name) => memorySource(name, readFileSync(join(directory, name)));
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

async function numberAt(source, frame) {
  const { rgba, width, height } = await readFrame(source, frame);
  return readNumber(rgba, width, height);
}

describe.each(clips)('$name', ({ name, frames, fps, width, height, first, lost, marred }) => {
  const sound = upTo(frames).filter((frame) => !lost.includes(frame) && !marred.includes(frame));

  test('is counted, and every frame has its number', async () => {
    const track = await openTrack(sourceAt(clipsDirectory(), name));
    expect(track.info).toMatchObject({ frames, width, height, fps: expect.closeTo(fps, 9) });
    const shown = new Map();
    await decodeWithFfmpeg(track, upTo(frames), (frame, rgba) => shown.set(frame, readNumber(rgba, width, height)));
    expect(sound.map((frame) => shown.get(frame))).toEqual(sound.map((frame) => frame + first));
    expect(lost.filter((frame) => shown.has(frame))).toEqual([]);
  });

  test('gives the frame asked for', async () => {
    const source = sourceAt(clipsDirectory(), name);
    // 21 and 24 lie on either side of a key in the open groups.
    for (const frame of [frames - 1, 21, 24]) {
      expect(await numberAt(source, frame)).toBe(frame + first);
    }
    for (const frame of lost)
      await expect(readFrame(source, frame)).rejects.toThrow(`Frame ${frame} cannot be decoded`);
  });
});

test.each([-1, 72, 1.5])('there is no frame %s', async (frame) => {
  await expect(readFrame(sourceAt(clipsDirectory(), 'keys.avi'), frame)).rejects.toThrow('keys.avi: there is no frame');
});

test.each([
  ['long.wmv', '-c:v wmv2'],
  ['long.mpg', '-c:v mpeg2video -bf 2'],
  ['long.ts', '-c:v libx264 -preset veryfast'],
  ['long.flv', '-c:v flv'],
])('finds far frames in %s, where ffmpeg must seek', async (name, codec) => {
  const directory = tempDirectory();
  const pixels = Buffer.concat(upTo(700).map((frame) => drawNumber(frame, 64, 48)));
  ffmpeg(
    directory,
    `-f rawvideo -pix_fmt gray -s 64x48 -r 25 -i - ${codec} -pix_fmt yuv420p -g 90 -q:v 3 ${name}`,
    pixels,
  );
  const source = sourceAt(directory, name);
  for (const frame of [699, 320, 449, 130]) expect(await numberAt(source, frame)).toBe(frame);
});

describe.skipIf(!hasSharedData)('real recordings', () => {
  test.each([
    ['two-mice/mice.mp4', 1410, 47, 130],
    ['openfield/m3v1mp4.mp4', 2330, 1_000_000 / 33_333, 301],
  ])('%s agrees with decoding from the start', async (name, frames, fps, frame) => {
    const source = sourceAt(sharedPath('data', 'video'), name);
    expect((await openTrack(source)).info).toMatchObject({ frames, fps: expect.closeTo(fps, 9), notices: [] });
    const { rgba } = await readFrame(source, frame);
    const options = `-vf select=between(n\\,${frame - 1}\\,${frame + 1}) -vsync passthrough -frames:v 3 -pix_fmt rgba -f rawvideo -`;
    const input = ['-v', 'error', '-i', sharedPath('data', 'video', name)];
    const three = execFileSync('ffmpeg', [...input, ...options.split(' ')], { maxBuffer: 1 << 26 });
    // Builds of ffmpeg round colors differently, so only large differences count.
    const [before, same, after] = upTo(3).map((i) =>
      rgba.reduce((count, value, at) => count + Number(Math.abs(value - three[i * rgba.length + at]) > 8), 0),
    );
    expect(same).toBe(0);
    expect(Math.min(before, after)).toBeGreaterThan(100);
  });
});

test("an MP4 that is opened again takes its own list of packets, and never another file's", async () => {
  const mp4s = clips.filter(({ name, lost, marred }) => name.endsWith('.mp4') && lost.length + marred.length === 0);
  let other;
  for (const { name, frames, width, height, first } of mp4s.slice(0, 6)) {
    const source = sourceAt(clipsDirectory(), name);
    const { packetList } = await openTrack(source, other);
    expect(packetList).not.toBe(other);
    const again = await openTrack(source, packetList);
    expect(again.packetList).toBe(packetList);
    const shown = [];
    await decodeWithFfmpeg(again, [frames - 3], (_, rgba) => shown.push(readNumber(rgba, width, height)));
    expect(shown).toEqual([frames - 3 + first]);
    other = packetList;
  }
  expect(other).toBeDefined();
});
