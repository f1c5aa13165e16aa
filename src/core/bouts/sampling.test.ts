import { expect, test } from 'vitest';
import { boutStretches, DEFAULT_SAMPLING, keepExtremes, predictedStretches, samplesOf } from './sampling.ts';

const spans = (...pairs) => pairs.map(([start, end]) => ({ start, end }));

/** Runs of [length, probability]; NaN has no prediction. */
function prediction(...runs) {
  const probability = Float32Array.from(runs.flatMap(([length, value]) => Array(length).fill(value)));
  return { probability, states: Int8Array.from(probability, (p) => (Number.isNaN(p) ? -1 : Number(p >= 0.5))) };
}

test('takes frames by their probability, bounds included, and drops stretches under five frames', () => {
  const own = prediction([10, 0], [10, 0.6], [10, 0.9], [2, NaN], [8, 0.9], [10, 0], [4, 1], [10, 0], [6, 0.4], [9, 0]);
  const stretches = (choices) => predictedStretches(own, { ...DEFAULT_SAMPLING, pad: 3, ...choices });
  expect(stretches({})).toEqual(spans([10, 40]));
  expect(stretches({ threshold: 0.9 })).toEqual(spans([20, 40]));
  expect(stretches({ mode: 'uncertain' })).toEqual(spans([10, 20], [64, 70]));
});

test('keeps a labeled bout however short', () => {
  expect(boutStretches(spans([50, 51], [90, 92], [95, 96]), 200, DEFAULT_SAMPLING)).toEqual(spans([50, 51], [90, 96]));
});

test('joins the animals unless asked not to, and pads within the video', () => {
  const stretches = new Map(Object.entries({ 0: spans([2, 10], [90, 98]), 1: spans([14, 30]) }));
  const clips = (individually) =>
    samplesOf(stretches, 100, { ...DEFAULT_SAMPLING, pad: 5, individually }).map(
      ({ start, end, subjects }) => `${start}-${end} ${subjects}`,
    );
  expect(clips(false)).toEqual(['0-35 1,0', '85-100 0']);
  expect(clips(true)).toEqual(['0-15 0', '85-100 0', '9-35 1']);
});

test('keeps the longest and the shortest, each once', () => {
  const samples = [7, 2, 9, 4, 9].map((end, id) => ({ id, stretch: { start: 0, end } }));
  const kept = (choices) => keepExtremes(samples, choices).map(({ id }) => id);
  expect(kept({})).toEqual([0, 1, 2, 3, 4]);
  expect(kept({ longest: 1 })).toEqual([2]);
  expect(kept({ longest: 2, shortest: 1 })).toEqual([1, 2, 4]);
  expect(kept({ longest: 4, shortest: 4 })).toEqual([0, 1, 2, 3, 4]);
});
