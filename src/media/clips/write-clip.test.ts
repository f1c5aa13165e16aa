import { describe, expect, test } from 'vitest';
import { clips } from '../clips.fixtures.ts';
import { cut, expectExact, trackOf } from './cut.fixtures.ts';
import { drawDisc } from './draw.ts';
import { DURING_BEHAVIOR } from './overlay.ts';
import { hasFfmpeg, probe, upTo } from './played.fixtures.ts';
import { writeClip } from './write-clip.ts';

const AWKWARD = /^(keys.avi|open-groups.avi|mpeg4-reordered|dropped|trimmed|turned-90|odd|slowing|hevc|wmv2)/;

describe.skipIf(!hasFfmpeg)('a clip', { timeout: 60_000 }, () => {
  test.each(clips.filter(({ name }) => AWKWARD.test(name)))('of $name has exactly the frames asked for', expectExact);

  test('can be a whole video or one frame, in the form that every player reads', async () => {
    const whole = await cut('23.976.mp4', 0, 72);
    expect(whole.numbers).toEqual(upTo(0, 72));
    expect(probe(whole.path)).toMatchObject([
      { codec_tag_string: 'avc1', pix_fmt: 'yuv420p', r_frame_rate: '24000/1001', nb_frames: '72' },
    ]);
    expect(Buffer.from(whole.bytes).indexOf('moov')).toBeLessThan(Buffer.from(whole.bytes).indexOf('mdat'));
    expect((await cut('groups.mp4', 71, 72)).numbers).toEqual([71]);
  });

  test('keeps the place of a frame that cannot be decoded', async () => {
    expect(await cut('bad-key.avi', 32, 35)).toMatchObject({ lost: [33], numbers: [32, undefined, 34] });
  });

  test('has the colors that were painted, on the frame that they were painted on', async () => {
    const paint = (picture, frame) => frame === 11 && drawDisc(picture, [96, 140], 18, DURING_BEHAVIOR);
    const { colorAt } = await cut('groups.mp4', 10, 13, { paint });
    colorAt(1, 96, 140).forEach((value, i) => expect(Math.abs(value - DURING_BEHAVIOR[i])).toBeLessThan(6));
    for (const [red, green] of [colorAt(0, 96, 140), colorAt(2, 96, 140)])
      expect(Math.abs(red - green)).toBeLessThan(6);
  });

  test('is handed over as it is made, and stops when cancelled or when its file fails', async () => {
    const [track, controller] = [await trackOf('keys.avi'), new AbortController()];
    const painted = [];
    const request = { range: { start: 0, end: 72 }, batchBytes: 250_000, paint: (_, frame) => painted.push(frame) };
    const writing = writeClip(track, request, () => controller.abort(), { signal: controller.signal });
    await expect(writing).rejects.toMatchObject({ name: 'AbortError' });
    expect(painted.length).toBeLessThanOrEqual(10);
    await expect(writeClip(track, request, () => Promise.reject(new Error('disk full')))).rejects.toThrow('disk full');
  });
});
