import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { clipsDirectory } from '../clips.fixtures.ts';
import { openTrack } from '../open-track.ts';
import { play, upTo } from './played.fixtures.ts';
import { collect } from './sink.ts';
import { writeClip } from './write-clip.ts';

export const trackOf = (name) => openTrack(memorySource(name, readFileSync(join(clipsDirectory(), name))));

export async function cut(name, start, end, request = {}) {
  const track = await trackOf(name);
  const { bytes, result: lost } = await collect((sink) =>
    writeClip(track, { range: { start, end }, ...request }, sink),
  );
  const path = join(tempDirectory(), 'clip.mp4');
  writeFileSync(path, bytes);
  return { path, bytes, lost, ...play(path) };
}

/** Cuts in batches of five frames, so that their seams fall between the key frames of the source. */
export async function expectExact({ name, first, width, height, fps }) {
  const clip = await cut(name, 19, 28, { batchBytes: 250_000 });
  expect(clip.numbers).toEqual(upTo(19 + first, 28 + first));
  expect([clip.width, clip.height]).toEqual([width + (width % 2), height + (height % 2)]);
  const { info } = await openTrack(memorySource('clip', clip.bytes));
  expect(info).toMatchObject({ frames: 9, fps: expect.closeTo(fps, 4), notices: [] });
}
