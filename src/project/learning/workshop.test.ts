import { expect, test } from 'vitest';
import { KEPT_FRAMES, Workshop } from './workshop.ts';

/** Returns a function that asks for a subject's rows, and says whether they had to be computed. */
function rowAsker() {
  let computed = 0;
  const run = async (_task, { request: { frames } }) => {
    computed++;
    return { frames, tracked: new Uint8Array(frames.length), values: new Float32Array(frames.length) };
  };
  const workshop = new Workshop({ run });
  return async (subject, length) => {
    const before = computed;
    const frames = Int32Array.from({ length }, (_, frame) => frame);
    expect((await workshop.rows({ id: 'cage', key: 'poses' }, { subject, frames }, {})).frames).toEqual(frames);
    return computed > before;
  };
}

test('only the latest rows of each subject are kept', async () => {
  const isComputed = rowAsker();
  await isComputed('0', 10);
  await isComputed('1', 10);
  await isComputed('0', 11);
  expect([await isComputed('1', 10), await isComputed('0', 11), await isComputed('0', 10)]).toEqual([
    false,
    false,
    true,
  ]);
});

test('past the limit, the rows that were used longest ago go', async () => {
  const isComputed = rowAsker();
  for (const subject of ['0', '1', '0', '2']) await isComputed(subject, KEPT_FRAMES);
  expect([await isComputed('0', KEPT_FRAMES), await isComputed('1', KEPT_FRAMES)]).toEqual([false, true]);
});
