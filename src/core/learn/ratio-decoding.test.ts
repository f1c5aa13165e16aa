import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { seededRandom } from '../random.ts';
import { wholeFrames } from '../rounding.ts';
import { runsOf } from '../tracks/interval.ts';
import { decodeAlone, settleGroups } from './decoding.ts';
import { likelihoodRatios, logOdds, windowMean } from './ratio-decoding.ts';
import { frameScore } from './report/scores.ts';
import { chooseRatioDecoders } from './training/choose-ratios.ts';
import { sigmoid } from './trees/portable-math.ts';

const FPS = 30;
const thresholdOf = ({ decoding }) => logOdds(decoding.threshold) - logOdds(decoding.ratio.prior);

const plain = (prior, threshold) => ({
  group: 'actions',
  calibration: { slope: 1, intercept: 0 },
  decoding: { smoothingSeconds: 0, threshold: sigmoid(threshold + logOdds(prior)), ratio: { prior, windowSeconds: 0 } },
});

function decode(decoders, margins) {
  const decoded = decoders.map((decoder, i) => decodeAlone(decoder, Float32Array.from(margins[i]), FPS));
  settleGroups(decoders, decoded);
  return decoded;
}

describe('decoding by likelihood ratios', () => {
  it('smooths around gaps, and leaves the ends as they are', () => {
    expect([...windowMean(Float32Array.of(9, 0, 3, NaN, 6, 0, 9), 1)]).toEqual([9, 4, 1.5, NaN, 3, 5, 9]);
  });

  it('gives a frame to the rarer action at the same probability, and drops bouts of one frame', () => {
    const [common, rare] = decode(
      [plain(0.5, 0), plain(0.01, 2)],
      [
        [1, 1, 1, 1, 1, -9, 1, NaN],
        [-9, -9, 0.5, 0.5, -9, -9, -9, NaN],
      ],
    );
    expect([...common.states]).toEqual([1, 1, 0, 0, 0, 0, 0, -1]);
    expect([...rare.states]).toEqual([0, 0, 1, 1, 0, 0, 0, -1]);
  });

  it('calibrates each fold on the others', () => {
    const random = seededRandom(1);
    const stretches = [1, 3].map((slope, fold) => {
      const margins = Float32Array.from({ length: 5000 }, () => 4 * random() - 2);
      const truth = Int8Array.from(margins, (margin) => +(random() < sigmoid(slope * margin)));
      return { fps: FPS, margins, truth, folds: new Int16Array(5000).fill(fold) };
    });
    const slopes = chooseRatioDecoders(stretches, 2).byFold.map(({ calibration }) => Math.round(calibration.slope));
    expect(slopes).toEqual([3, 1]);
  });

  it.skipIf(!hasSharedData)("matches the MABe solution's code", () => {
    const text = (name) => readFileSync(sharedPath('methods', 'social', 'decode', name), 'utf8');
    const expected = JSON.parse(text('case.json'));
    const rows = Papa.parse<object>(text('frames.csv'), {
      header: true,
      dynamicTyping: true,
      skipEmptyLines: true,
    }).data;
    const columnOf = (name) => Float32Array.from(rows, (row) => row[name]);
    const furthest = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));
    const actions = ['attack', 'sniff'];
    const decoders = actions.map((action) => {
      const margins = columnOf(`margin_${action}`);
      const truth = Int8Array.from(rows, (row) => +(row['truth'] === action));
      const { final } = chooseRatioDecoders([{ fps: FPS, margins, truth, folds: new Int16Array(rows.length) }], 1);
      const { a, b, prior } = expected.platt[action];
      expect(furthest([final.calibration.slope, final.calibration.intercept], [a, b])).toBeLessThan(1e-3);
      expect(final.decoding.ratio.prior).toBeCloseTo(prior, 9);
      expect(wholeFrames(final.decoding.ratio.windowSeconds, FPS)).toBe(expected.median_duration[action]);
      expect(thresholdOf(final)).toBeCloseTo(expected.threshold[action], 6);

      const calibration = { slope: a, intercept: b };
      expect(furthest(likelihoodRatios(margins, calibration, prior), columnOf(`llr_${action}`))).toBeLessThan(1e-5);
      const [alone] = decode([{ ...final, calibration }], [margins]);
      expect(furthest(alone.ratio, columnOf(`smoothed_${action}`))).toBeLessThan(1e-5);
      expect(frameScore([{ truth, ...alone }]).f1).toBeCloseTo(expected.f1_at_threshold[action], 6);
      return { ...final, group: 'actions' };
    });
    const intervals = decode(
      decoders,
      actions.map((action) => columnOf(`margin_${action}`)),
    )
      .flatMap(({ states }, i) => runsOf(states, 1).map(({ start, end }) => [actions[i], start, end]))
      .sort((a, b) => a[1] - b[1]);
    expect(intervals).toEqual(expected.intervals);
  });
});
