import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { seededRandom, shuffle } from '../core/random.ts';
import { openFileSource } from '../storage/file-source.node.ts';
import { clips, clipsDirectory, readNumber } from './clips.fixtures.ts';
import { readFrame } from './frame.node.ts';

test.each(clips)('every frame of $name can be sought by itself', async ({ name, frames, first, lost, marred }) => {
  const source = await openFileSource(join(clipsDirectory(), name));
  onTestFinished(() => source.close());
  for (const frame of shuffle([...Array(frames).keys()], seededRandom(1))) {
    if (lost.includes(frame) || marred.includes(frame)) continue;
    const { rgba, width, height } = await readFrame(source, frame);
    expect(readNumber(rgba, width, height)).toBe(frame + first);
  }
});
