import { describe, expect, it } from 'vitest';
import { labelRange } from '../labels/edits.ts';
import { NO_LABELS, trackOf } from '../labels/labels.ts';
import { emptyAnimal, pointAt } from '../pose/pose.ts';
import { seededRandom } from '../random.ts';
import { fromFrameStates, boutsOf } from '../tracks/track.ts';
import { clip } from '../tracks/interval.ts';
import { drawStretches, tally } from './audit.ts';
import { nearMisses } from './candidates.ts';
import { estimateScores } from './estimate.ts';
import { filmFrames, MAX_FILM_PICTURES } from './film.ts';
import { cutPose, framingOf } from './framing.ts';
import { applyVerdict, originOf, readOrigin } from './verdict.ts';

const range = (start, end) => ({ start, end });

describe('a verdict', () => {
  const target = { behavior: 'Groom', subject: '0' as const };
  const spans = (labels, behavior) =>
    trackOf(labels.tracks, behavior, '0').map(({ start, end, present, origin }) => [start, end, present, origin]);

  it('carries any name in its origin, and leaves other origins alone', () => {
    const stamp = { by: 'A & B?=+ ü', at: '2026-01-02T03:04:05Z', source: 'annotator:x?y' };
    expect(readOrigin(originOf('accepted', stamp))).toEqual({ verdict: 'accepted', ...stamp });
    expect(readOrigin('sure?')).toEqual({ verdict: 'sure?' });
  });

  it("rejects what was trimmed off, and keeps a person's label", () => {
    const labels = labelRange(NO_LABELS, target, range(14, 16), { present: false });
    const verdict = { offered: range(10, 20), range: range(12, 22), accepted: true, stamp: {} };
    expect(spans(applyVerdict(labels, target, verdict), 'Groom')).toEqual([
      [10, 12, false, 'rejected'],
      [12, 14, true, 'accepted'],
      [14, 16, false, undefined],
      [16, 22, true, 'accepted'],
    ]);
  });

  it('that changes the behavior rejects the one and labels the other', () => {
    const changeTo = { ...target, behavior: 'Rear', excludes: ['Groom'] };
    const verdict = { offered: range(10, 20), range: range(12, 20), accepted: false, changeTo, stamp: {} };
    const labels = applyVerdict(NO_LABELS, target, verdict);
    expect(spans(labels, 'Groom')).toEqual([[10, 20, false, 'rejected']]);
    expect(spans(labels, 'Rear')).toEqual([[12, 20, true, 'changed']]);
  });
});

it("near misses are close calls and filtered bouts, never a bout's own slopes", () => {
  const probability = new Float32Array(100).fill(0.3, 5, 25).fill(0.9, 10, 20).fill(0.3, 40, 50);
  probability.fill(0.3, 60, 62).fill(0.8, 70, 72).fill(NaN, 80, 100);
  const states = Int8Array.from(probability, (p) => +(p > 0.5));
  expect(nearMisses({ probability, states }, [range(10, 20)], 30)).toEqual([range(40, 50), range(70, 72)]);
});

it('a cut pose keeps each point on its frame and body, and the camera on its animal', () => {
  const shape = { frames: 50, dimensions: 3 as const, keypoints: ['nose', 'tail'] };
  const animals = [0, 1].map((i) => emptyAnimal(shape, `${i}`));
  animals.forEach(({ coordinates }, i) => coordinates.forEach((_, at) => (coordinates[at] = 1000 * i + at)));
  const swaps = [{ ...range(45, 48), order: [1, 0] }];
  const pose = { ...shape, edges: [], animals, landmarks: [] };
  const cut = cutPose(pose, range(40, 60), swaps, { scale: [2, 1], shift: [0, 5] });
  expect([4, 5, 10].map((frame) => pointAt(cut, cut.animals[0], 1, frame))).toEqual([[388, 249], [2390, 1250], null]);
  const whole = cutPose(pose, range(0, 50), [], { scale: [1, 1], shift: [0, 0] });
  expect(framingOf(whole, [1], range(0, 50), 30).x[25]).toBe(1100);
});

it('a film has a frame of the shortest bout, and both ends of the longest', () => {
  expect(filmFrames(range(0, 23), range(15, 16), 120).frames).toContain(15);
  const { frames } = filmFrames(range(0, 9001), range(16, 9000), 30);
  expect([frames.length, frames[0], frames.at(-1)]).toEqual([MAX_FILM_PICTURES, 0, 9000]);
});

describe('an audit', () => {
  it('draws each frame of each subject once at most, the same for the same seed', () => {
    const recordings = [
      { id: 'a', frames: 100, fps: 10, subjects: ['0', '1'] as const },
      { id: 'none', frames: 0, fps: 10, subjects: ['0'] as const },
      { id: 'b', frames: 130, fps: 20, subjects: ['0'] as const },
    ];
    const all = drawStretches(recordings, 3, 99, 1);
    expect(new Set(all.map((one) => JSON.stringify(one))).size).toBe(11);
    expect(all.reduce((sum, { start, end }) => sum + end - start, 0)).toBe(330);
    expect(drawStretches(recordings, 3, 5, 1)).toEqual(all.slice(0, 5));
    expect(drawStretches(recordings, 3, 5, 2)).not.toEqual(all.slice(0, 5));
  });

  it('counts unknown frames neither way', () => {
    const source = fromFrameStates(Int8Array.from([1, 1, 1, 0, 0, -1, -1, 1]));
    expect(tally(range(0, 7), [range(1, 6)], source)).toEqual({ found: 2, mistaken: 1, missed: 2, unknown: 2 });
  });

  it("gives Clopper and Pearson's interval when stretches are all right or all wrong, however long", () => {
    const stretches = Array.from({ length: 20 }, (_, i) => ({
      found: i < 15 ? 900 : 0,
      mistaken: i < 15 ? 0 : 900,
      missed: 0,
      unknown: 0,
    }));
    const { precision, recall } = estimateScores(stretches, 20_000);
    expect([precision.value, precision.low, precision.high, recall.low]).toEqual(
      [0.75, 0.509, 0.913, 0.782].map((value) => expect.closeTo(value, 2)),
    );
    expect(estimateScores([]).recall.value).toBeNaN();
  });

  // Whole bouts are missed or invented, and the edges of the others are off.
  it.each([
    { name: 'common, short bouts', gap: 100, length: 40, faults: 0.2, count: 30 },
    { name: 'rare bouts', gap: 1500, length: 60, faults: 0.15, count: 100 },
    { name: 'long bouts and a good model', gap: 600, length: 400, faults: 0.04, count: 40 },
  ])('covers the truth in 95% of samples: $name', ({ gap, length, faults, count }) => {
    const random = seededRandom(gap);
    const lasting = (mean) => Math.ceil(-mean * Math.log(1 - random()));
    const frames = 600_000;
    const [truth, said] = [new Int8Array(frames), new Int8Array(frames)];
    for (let start = 9; start < frames; start += lasting(gap)) {
      const [end, luck] = [start + lasting(length), random()];
      if (luck > faults / 2) truth.fill(1, start, end);
      if (luck < 1 - faults / 2) said.fill(1, start - 4 + Math.floor(8 * random()), end - 4 + Math.floor(8 * random()));
      start = end;
    }
    const both = truth.reduce((sum, value, i) => sum + value * said[i], 0);
    const real = { precision: both / said.reduce((a, b) => a + b), recall: both / truth.reduce((a, b) => a + b) };
    const [seen, source] = [boutsOf(fromFrameStates(truth)), fromFrameStates(said)];
    const samples = Array.from({ length: 200 }, (_, seed) => {
      const stretches = drawStretches([{ id: 'a', frames, fps: 30, subjects: ['0'] }], 4, count, seed);
      return estimateScores(
        stretches.map((stretch) => tally(stretch, clip(seen, stretch), source)),
        400,
      );
    });
    for (const measure of ['precision', 'recall']) {
      const given = samples.map((scores) => scores[measure]).filter(({ stretches }) => stretches > 0);
      const covering = given.filter(({ low, high }) => low <= real[measure] && real[measure] <= high);
      expect(covering.length / given.length).toBeGreaterThanOrEqual(0.95);
      expect(given.reduce((sum, { low, high }) => sum + high - low, 0) / given.length).toBeLessThan(0.65);
    }
  });
});
