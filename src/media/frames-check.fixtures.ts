import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { memorySource } from '../core/bytes.ts';
import { type Clip, clipsDirectory, readNumber } from './clips.fixtures.ts';
import { type Frame, pushFrames, readFrames } from './frames.ts';
import { openTrack } from './open-track.ts';

/** From the middle of a group of pictures to the end, and frames far apart. */
export async function checkFrames({ name, frames, first, lost, marred }: Clip): Promise<void> {
  const track = await openTrack(memorySource(name, readFileSync(join(clipsDirectory(), name))));
  const seen: unknown[] = [];
  const see = ({ frame, picture }: Frame) =>
    seen.push([
      frame,
      marred.includes(frame) || (picture && readNumber(picture.pixels, picture.width, picture.height)),
    ]);
  await pushFrames(track, { start: 22, end: frames }, see);
  for await (const frame of readFrames(track, [0, frames - 1])) see(frame);
  const asked = [...Array.from({ length: frames - 22 }, (_, i) => 22 + i), 0, frames - 1];
  expect(seen).toEqual(
    asked.map((frame) => [frame, marred.includes(frame) || (lost.includes(frame) ? null : frame + first)]),
  );
}
