import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { trackOfRuns } from './filter.ts';
import { frameScore } from './frame-scores.ts';
import { boutMatcher, filterFor, scanSettings, scoreFilter } from './ground-truth.ts';
import { anyRuns, runsIn, SEEDED, statesOf } from './runs.fixtures.ts';

const compare = (truth, predicted) => ({
  video: 'a',
  subject: '0' as const,
  fps: 30,
  frames: Math.max(statesOf(truth).length, statesOf(predicted).length),
  truth: trackOfRuns(truth),
  predicted: trackOfRuns(predicted),
});
const PLAIN = { stitches: [0], minBouts: [0], thresholds: [0.5], filterTruth: false, labeledOnly: false };
const scan = (truth, predicted, options = {}) =>
  scanSettings([compare(runsIn(truth), runsIn(predicted))], { ...PLAIN, ...options });

describe('a setting of the scan as a bout filter', () => {
  const bout = (start, end, present = true) => ({ start, end, present });
  const withGap = (...gap) => [
    {
      ...compare([], []),
      frames: 40,
      truth: [bout(0, 5, false), bout(5, 35), bout(35, 40, false)],
      predicted: [bout(0, 5, false), bout(5, 18), ...gap, bout(22, 35), bout(35, 40, false)],
    },
  ];
  const options = { ...PLAIN, stitches: [5] };

  it('interpolates where the scan stitched across unknown frames', async () => {
    const { best } = await scanSettings(withGap(), options);
    expect(scoreFilter(withGap(), options, { interpolate: 0, stitch: 5, minBout: 0 }, 0.5)).toMatchObject({
      tp: 0,
      fp: 2,
    });
    expect(filterFor(withGap(), options, best, 0)).toEqual({
      sizes: { interpolate: 5, stitch: 5, minBout: 0 },
      score: best,
    });
  });

  it('leaves interpolation alone where it would gain nothing', async () => {
    const known = withGap(bout(18, 22, false));
    const { best } = await scanSettings(known, options);
    expect(filterFor(known, options, best, 2)).toEqual({
      sizes: { interpolate: 2, stitch: 5, minBout: 0 },
      score: best,
    });
  });
});

describe('scoring against ground truth', () => {
  it('agrees with counting frame by frame', () => {
    fc.assert(
      fc.property(anyRuns(12), anyRuns(12), fc.boolean(), (truth, predicted, labeledOnly) => {
        const [labels, answers] = [truth, predicted].map(statesOf);
        const framesOf = (runs) =>
          runs
            .filter(({ state }) => state === 1)
            .map(({ start, duration }) => Array.from({ length: duration }, (_, i) => start + i))
            .map((frames) => frames.filter((frame) => !labeledOnly || labels[frame] >= 0))
            .filter((frames) => frames.length > 0);
        const iou = (a, b) => a.filter((frame) => b.includes(frame)).length / new Set([...a, ...b]).size;
        const best = (own, other) => framesOf(own).map((a) => Math.max(0, ...framesOf(other).map((b) => iou(a, b))));
        const comparison = compare(truth, predicted);
        const matched = boutMatcher(comparison, { filterTruth: false, labeledOnly })({ stitch: 0, minBout: 0 });
        expect(matched.truth.map((bout) => bout.iou)).toEqual(best(truth, predicted));
        expect(matched.predicted.map((bout) => bout.iou)).toEqual(best(predicted, truth));
        const count = (label, answer) => labels.filter((state, i) => state === label && answers[i] === answer).length;
        expect(frameScore('a', [comparison])).toMatchObject({
          TP: count(1, 1),
          TN: count(0, 0),
          FP: count(0, 1),
          FN: count(1, 0),
        });
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });

  it('counts an overlap equal to the threshold, and bouts where the other side has none', async () => {
    expect((await scan('0110', '0110', { thresholds: [1] })).best).toMatchObject({ tp: 1, f1: 1 });
    expect((await scan('0110', '0000')).best).toMatchObject({ fn: 1, precision: NaN, f1: NaN });
    expect((await scan('0000', '0110')).best).toMatchObject({ fp: 1, recall: NaN });
  });

  it('prefers the smallest of equally good settings, and can filter the truth too', async () => {
    const sizes = { stitches: [3, 0, 2], minBouts: [3, 2, 0], thresholds: [0.9] };
    expect((await scan('0001111100000000', '00011.1100001000', sizes)).best).toMatchObject({
      stitch: 2,
      minBout: 2,
      f1: 1,
    });
    const both = await scan('00110110', '00111110', { stitches: [2], thresholds: [1], filterTruth: true });
    expect(both.best).toMatchObject({ tp: 1, fn: 0 });
  });
});
