import { expect, it } from 'vitest';
import { seededRandom } from '../../random.ts';
import { MarginCounts, plattCalibration } from '../training/calibration.ts';
import { chooseDecoders } from '../training/choose-decoding.ts';
import { averagePrecision } from '../average-precision.ts';
import { reportOf } from './report.ts';

/** A letter per frame. Truth: "p", "a" or "." for unlabeled. Probability: a digit of tenths, or "." for no pose. */
function heldOut(recording, truth, tenths) {
  const probability = Float32Array.from(tenths, (digit) => +digit / 10 + 0.005);
  return {
    recording,
    subject: '0',
    fps: 10,
    start: 100,
    truth: Int8Array.from(truth, (letter) => 'ap'.indexOf(letter)),
    probability,
    states: Int8Array.from(probability, (p) => (Number.isNaN(p) ? -1 : +(p >= 0.5))),
  };
}

it('reports by frame and by bout, on labeled frames only', () => {
  const report = reportOf([heldOut('a', 'pppaaaapp..', '99.06003399'), heldOut('b', 'aaaa', '0990')]);
  expect(report.frame).toMatchObject({ precision: 2 / 5, recall: 2 / 5 });
  expect(report.bout).toMatchObject({ precision: 1 / 3, recall: 1 / 2 });
  expect(report.recordings[0]).toMatchObject({ presentFrames: 5, absentFrames: 4, frame: { precision: 2 / 3 } });
  expect(report.curve.find(({ threshold }) => threshold === 0.5)).toMatchObject(report.frame);
  expect(report.curve.find(({ threshold }) => threshold === 0.3)).toMatchObject({ precision: 4 / 7, recall: 4 / 5 });
  expect(report.calibration.at(-1)).toMatchObject({ frames: 4, observed: 0.5 });
  expect(report.contradictions).toMatchObject([{ recording: 'b', start: 101, end: 103, labeledPresent: false }]);
});

function drawn(slope, intercept, frames = 40_000) {
  const random = seededRandom(1);
  const margins = new Float32Array(frames).map(() => 12 * random() - 6);
  const truth = Int8Array.from(margins, (margin) => +(random() < 1 / (1 + Math.exp(-slope * margin - intercept))));
  return { fps: 30, margins, truth, folds: Int16Array.from(margins, (_, i) => (2 * i) / frames) };
}

it('recovers the logistic curve that labels were drawn from', () => {
  const { margins, truth, folds } = drawn(0.5, -1);
  const counts = [new MarginCounts(), new MarginCounts()];
  MarginCounts.tally(counts, margins, truth, folds);
  const { slope, intercept } = plattCalibration(MarginCounts.sum(counts), 1);
  expect(slope).toBeCloseTo(0.5, 1);
  expect(intercept).toBeCloseTo(-1, 1);
});

it("chooses a fold's decoding without its labels", () => {
  const stretch = drawn(1, 0);
  const flipped = { ...stretch, truth: stretch.truth.map((label, i) => (stretch.folds[i] === 0 ? 1 - label : label)) };
  const [before, after] = [stretch, flipped].map((own) => chooseDecoders([own], 2, [0, 0.2]));
  expect(after.byFold[0]).toEqual(before.byFold[0]);
  expect(after.byFold[1]).not.toEqual(before.byFold[1]);
});

it('computes average precision, with ties', () => {
  expect(averagePrecision(Float32Array.of(0.1, 0.4, 0.35, 0.8), (i) => i >= 2)).toBeCloseTo(5 / 6);
  expect(averagePrecision(Float32Array.of(1, 1, 1, 1), (i) => i === 0)).toBe(0.25);
});
