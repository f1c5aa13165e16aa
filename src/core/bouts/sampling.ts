import { clip, type Interval, totalFrames } from '../tracks/interval.ts';
import type { Prediction } from '../tracks/prediction.ts';
import type { Subject } from '../tracks/subject.ts';
import type { FrameStates } from '../tracks/track.ts';
import { filterRuns, type Run, runsOfStates } from './filter.ts';

export interface Sampling {
  /** Where the behavior is likely, or where the model cannot decide. */
  mode: 'bouts' | 'uncertain';
  /** Frames shown before and after. Stretches closer than this share a clip. */
  pad: number;
  /** For bouts: the least probability. */
  threshold: number;
  /** For uncertainty: how far the probability may be from 0.5. */
  tolerance: number;
  /** A clip for each subject's stretch, instead of one for whoever it is. */
  individually: boolean;
  /** With either of these, only so many of the longest and the shortest stretches are kept. */
  longest?: number;
  shortest?: number;
}

export const DEFAULT_SAMPLING: Sampling = {
  mode: 'bouts',
  pad: 30,
  threshold: 0.5,
  tolerance: 0.1,
  individually: false,
};

/** The frames of a clip. */
export interface Sample extends Interval {
  /** What it was cut for, without the padding. */
  stretch: Interval;
  /** Whose stretch it is, most involved first. */
  subjects: Subject[];
}

const SHORTEST_PREDICTED = 5;

const stretchesOf = (runs: readonly Run[]): Interval[] =>
  runs.filter(({ state }) => state === 1).map(({ start, duration }) => ({ start, end: start + duration }));

/** The stretches in which a model's probability is as `sampling` asks. */
export function predictedStretches({ states, probability }: Prediction, sampling: Sampling): Interval[] {
  const { mode, pad, threshold, tolerance } = sampling;
  // Probabilities are stored in 32 bits, where 0.6 is a little more than 0.6.
  const [low, high] = (mode === 'bouts' ? [threshold, Infinity] : [0.5 - tolerance, 0.5 + tolerance]).map(Math.fround);
  const chosen = states.map((state, i) => (state < 0 ? -1 : Number(probability[i] >= low && probability[i] <= high)));
  return stretchesOf(filterRuns(runsOfStates(chosen), { interpolate: pad, stitch: pad, minBout: SHORTEST_PREDICTED }));
}

/** The frames in any of `stretches`, with gaps shorter than `gap` closed. */
function joined(stretches: readonly Interval[], frames: number, gap: number): Interval[] {
  const states: FrameStates = new Int8Array(frames);
  for (const { start, end } of stretches) states.fill(1, start, end);
  return stretchesOf(filterRuns(runsOfStates(states), { interpolate: 0, stitch: gap, minBout: 0 }));
}

/** Bouts that have no probability, such as people's. None is too short to show. */
export const boutStretches = (bouts: readonly Interval[], frames: number, { pad }: Sampling): Interval[] =>
  joined(bouts, frames, pad);

/** One recording's clips, by subject and then in order of time. */
export function samplesOf(bySubject: ReadonlyMap<Subject, Interval[]>, frames: number, sampling: Sampling): Sample[] {
  const { pad, individually } = sampling;
  const padded = (stretch: Interval, subjects: Subject[]): Sample => ({
    start: Math.max(0, stretch.start - pad),
    end: Math.min(frames, stretch.end + pad),
    stretch,
    subjects,
  });
  if (individually) return [...bySubject].flatMap(([subject, own]) => own.map((one) => padded(one, [subject])));
  return joined([...bySubject.values()].flat(), frames, pad).map((stretch) => {
    const shares = [...bySubject].map(([subject, own]) => ({ subject, share: totalFrames(clip(own, stretch)) }));
    const involved = shares.filter(({ share }) => share > 0).sort((a, b) => b.share - a.share);
    return padded(
      stretch,
      involved.map(({ subject }) => subject),
    );
  });
}

/** Keeps the order. Of stretches that are equally long, the earlier ones are taken. */
export function keepExtremes<T extends Sample>(samples: readonly T[], { longest, shortest }: Sampling): T[] {
  if (longest === undefined && shortest === undefined) return [...samples];
  const length = ({ stretch }: T) => stretch.end - stretch.start;
  const first = (sign: number, count = 0) => samples.toSorted((a, b) => sign * (length(a) - length(b))).slice(0, count);
  const kept = new Set([...first(-1, longest), ...first(1, shortest)]);
  return samples.filter((sample) => kept.has(sample));
}
