import type { BoutRef } from '../bouts/bout.ts';
import { type Emissions, HMM_METHODS, smoothByHmm, type Transitions } from '../learn/hmm.ts';
import type { Interval } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import { type Block, blocksOf, type DurationRange } from './blocks.ts';
import { type Decoding, type Smoothing } from './decoding.ts';
import { type Fingerprint, fingerprintOf } from './fingerprint.ts';
import { addConfusions, type Confusion } from './metrics.ts';

/** Where a series comes from, and how its frames lie in time. */
export interface SeriesOrigin {
  recording: string;
  /** Tells it from the recording's other series, if it has any. */
  part?: string;
  fps: number;
  startSeconds: number;
  /** Its frame f is the project's frame `first + f × step`. */
  link?: { recording: string; subject: Subject; first: number; step: number; frames: number };
}

/** A model's answers beside the truth, for one subject. Labels are indexes; frames whose truth is -1 do not count. */
export interface Series extends SeriesOrigin {
  truth: Int16Array;
  predicted: Int16Array;
  probabilities?: Emissions;
}

interface Tally {
  method: Smoothing;
  confusion: Confusion;
  /** How often the prediction changes between two labeled frames. */
  changes: number;
}

export interface SeriesScore extends SeriesOrigin {
  confusion: Confusion;
  blocks: Block[];
  /** Start, end, true label and predicted label of each run of frames in one cell of the confusion matrix. */
  runs: Int32Array;
  fingerprint: Fingerprint;
  trueChanges: number;
  /** Empty unless smoothing was compared. */
  tallies: Tally[];
}

/** Plain data. Tables and figures are made from it, for all its series or for those of one recording. */
export interface Evaluation {
  labels: string[];
  /** The project's behavior for each label that is one. */
  behaviors: (string | undefined)[];
  decoding: Decoding;
  durations?: DurationRange[];
  series: SeriesScore[];
  /** How it was measured. */
  notes: string[];
  /** What was left out, or may mislead. */
  warnings: string[];
}

function changesIn(labels: Int16Array, truth: Int16Array): number {
  let changes = 0;
  for (let i = 1; i < truth.length; i++)
    changes += +(truth[i] >= 0 && truth[i - 1] >= 0 && labels[i] !== labels[i - 1]);
  return changes;
}

function confusionOf(labels: number, truth: Int16Array, predicted: Int16Array): Confusion {
  const confusion = Array.from({ length: labels }, () => new Array<number>(labels).fill(0));
  for (let i = 0; i < truth.length; i++) if (truth[i] >= 0) confusion[truth[i]][predicted[i]]++;
  return confusion;
}

function cellRuns(truth: Int16Array, predicted: Int16Array): Int32Array {
  const runs: number[] = [];
  for (let start = 0, end = 0; start < truth.length; start = end) {
    while (truth[end] === truth[start] && predicted[end] === predicted[start]) end++;
    if (truth[start] >= 0) runs.push(start, end, truth[start], predicted[start]);
  }
  return Int32Array.from(runs);
}

/** With `transitions`, and probabilities in the series, every kind of smoothing is tried. */
export function scoreSeries(series: Series, labels: number, method: Smoothing, transitions?: Transitions): SeriesScore {
  const { truth, predicted, probabilities, ...origin } = series;
  let chosen = { states: predicted, probabilities };
  const tallies: Tally[] = [];
  const tally = (own: Smoothing, states: Int16Array) =>
    tallies.push({ method: own, confusion: confusionOf(labels, truth, states), changes: changesIn(states, truth) });
  if (probabilities && transitions) {
    tally('none', predicted);
    for (const own of HMM_METHODS) {
      const smoothed = smoothByHmm(probabilities, transitions, own);
      const states = smoothed.states.map((state, frame) => (state < 0 ? predicted[frame] : state));
      tally(own, states);
      if (own === method) chosen = { states, probabilities: smoothed.probabilities };
    }
  }
  return {
    ...origin,
    confusion: confusionOf(labels, truth, chosen.states),
    blocks: blocksOf(truth, chosen.states, origin.fps),
    runs: cellRuns(truth, chosen.states),
    fingerprint: fingerprintOf(labels, truth, chosen.states, chosen.probabilities),
    trueChanges: changesIn(truth, truth),
    tallies,
  };
}

export const recordingsOf = ({ series }: Evaluation): string[] => [...new Set(series.map((own) => own.recording))];

/** Those of one recording, or all of them. */
export const seriesOf = ({ series }: Evaluation, recording?: string): SeriesScore[] =>
  series.filter((own) => recording === undefined || own.recording === recording);

export const pooledConfusion = (series: readonly SeriesScore[]): Confusion =>
  addConfusions(series.map(({ confusion }) => confusion));

export const seriesTitle = ({ recording, part }: SeriesOrigin): string => (part ? `${recording}, ${part}` : recording);

/** Frames of a series as frames of the project; nothing if it has no such recording, or that ends before them. */
export function linkedBout({ link }: SeriesOrigin, { start, end }: Interval, behavior?: string): BoutRef[] {
  if (!link) return [];
  const { recording, subject, first, step, frames } = link;
  const [from, to] = [start, end].map((frame) => Math.round(first + frame * step));
  return from < frames
    ? [{ recording, subject, behavior, start: from, end: Math.min(frames, Math.max(from + 1, to)) }]
    : [];
}

/** The frames behind a cell of the confusion matrix, the longest stretch first. */
export function cellBouts({ behaviors }: Evaluation, series: readonly SeriesScore[], truth: number, predicted: number) {
  const bouts: BoutRef[] = [];
  for (const own of series) {
    const { runs } = own;
    for (let i = 0; i < runs.length; i += 4) {
      if (runs[i + 2] !== truth || runs[i + 3] !== predicted) continue;
      bouts.push(...linkedBout(own, { start: runs[i], end: runs[i + 1] }, behaviors[truth] ?? behaviors[predicted]));
    }
  }
  return bouts.sort((a, b) => b.end - b.start - (a.end - a.start));
}
