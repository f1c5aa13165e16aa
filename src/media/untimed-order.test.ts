import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rankPlaces } from './untimed-order.ts';

/** The frames of a group in the order stored, given how many B pictures come before each later anchor. */
function stored(runs) {
  const frames = [0];
  for (const run of runs) {
    const next = frames.length;
    frames.push(next + run, ...Array.from({ length: run }, (_, i) => next + i));
  }
  return frames;
}

test('ranks a whole group', () => {
  expect(rankPlaces([0, 6, 2, 4, 8])).toEqual([0, 3, 1, 2, 4]);
});

test('a damaged packet never gives another a wrong number', () => {
  const runs = fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(runs, fc.nat(), fc.boolean(), (lengths, pick, even) => {
      const frames = stored(lengths);
      const lost = pick % frames.length;
      const ranks = rankPlaces(frames.map((frame, i) => (i === lost ? NaN : even ? 2 * frame : frame ** 1.5)));
      ranks.forEach((rank, i) => expect(i === lost || Number.isNaN(rank) || rank === frames[i]).toBe(true));
    }),
    { seed: 1, numRuns: 500 },
  );
});
