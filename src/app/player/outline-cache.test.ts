import { setImmediate as settle } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { outlineCache, SLICE_FRAMES } from './outline-cache.ts';

/** One animal, whose outline in each frame holds that frame's number. */
const numbered = async ({ start, end }) => [
  Array.from({ length: end - start }, (_, i) => [{ points: Int32Array.of(start + i, 0), outer: true }]),
];

function cacheOf(read, maxBytes = undefined) {
  const source = { frames: 20 * SLICE_FRAMES, read: vi.fn(read), onArrival: vi.fn(), onFailure: vi.fn() };
  const at = outlineCache(source, maxBytes);
  const slicesRead = () => source.read.mock.calls.map(([{ start }]) => start / SLICE_FRAMES);
  return { ...source, slicesRead, frameShown: (frame) => at(frame)?.[0][0].points[0] };
}

it("gives a frame's own outlines or none, skips what was scrubbed past, and reads ahead", async () => {
  const { frameShown, slicesRead, onArrival } = cacheOf(numbered);
  for (const slice of [0, 3, 9]) expect(frameShown(slice * SLICE_FRAMES + 7)).toBeUndefined();
  await settle();
  expect(slicesRead()).toEqual([0, 9, 10, 8]);
  expect(onArrival).toHaveBeenCalledOnce();
  for (const frame of [9 * SLICE_FRAMES + 7, 10 * SLICE_FRAMES]) expect(frameShown(frame)).toBe(frame);
});

it('drops distant slices when it is full', async () => {
  const { frameShown } = cacheOf(numbered, 1);
  for (const frame of [0, 5 * SLICE_FRAMES]) {
    frameShown(frame);
    await settle();
  }
  expect(frameShown(6 * SLICE_FRAMES)).toBe(6 * SLICE_FRAMES);
  expect(frameShown(0)).toBeUndefined();
});

it('reports a failure once', async () => {
  const { frameShown, onFailure } = cacheOf(() => Promise.reject(new Error('damaged')));
  for (const frame of [0, 1]) {
    frameShown(frame);
    await settle();
  }
  expect(onFailure).toHaveBeenCalledOnce();
});
