import { groupBy } from '../collections.ts';
import { type Table, tableOf } from '../table.ts';
import { clip, type Interval, totalFrames } from '../tracks/interval.ts';
import { boutsOf } from '../tracks/track.ts';
import { type Comparison, ratios } from './ground-truth.ts';

/** For each outcome, whether the label and the prediction say "present". */
const OUTCOMES = { TP: [true, true], TN: [false, false], FP: [false, true], FN: [true, false] } as const;

export type Outcome = keyof typeof OUTCOMES;

export const isOutcome = (text: string): text is Outcome => Object.hasOwn(OUTCOMES, text);

/** Frames without a label or without a prediction have no outcome. */
export function stretchesOf({ truth, predicted }: Comparison, outcome: Outcome): Interval[] {
  const [labeled, said] = OUTCOMES[outcome];
  const answers = boutsOf(predicted, said);
  return boutsOf(truth, labeled).flatMap((range) => clip(answers, range));
}

export interface FrameScore extends Record<Outcome, number>, ReturnType<typeof ratios> {
  video: string;
  accuracy: number;
}

export function frameScore(video: string, comparisons: readonly Comparison[]): FrameScore {
  const count = (outcome: Outcome) => comparisons.reduce((sum, one) => sum + totalFrames(stretchesOf(one, outcome)), 0);
  const [TP, TN, FP, FN] = [count('TP'), count('TN'), count('FP'), count('FN')];
  // Unlike the harmonic mean, this is 0 for a video in which nothing is right, which is the one to look at.
  const f1 = (2 * TP) / (2 * TP + FP + FN);
  return { video, TP, TN, FP, FN, ...ratios(TP, FP, FN), f1, accuracy: (TP + TN) / (TP + TN + FP + FN) };
}

export function frameScoresByVideo(comparisons: readonly Comparison[]): FrameScore[] {
  return [...groupBy(comparisons, ({ video }) => video)].map(([video, own]) => frameScore(video, own));
}

export function frameTable(scores: readonly FrameScore[]): Table {
  return tableOf('framewise_counts', scores, [
    ['video_name', ({ video }) => video],
    ['TP', ({ TP }) => TP],
    ['TN', ({ TN }) => TN],
    ['FP', ({ FP }) => FP],
    ['FN', ({ FN }) => FN],
    ['frame_total', ({ TP, TN, FP, FN }) => TP + TN + FP + FN],
    ['precision', ({ precision }) => precision],
    ['recall', ({ recall }) => recall],
    ['f1_score', ({ f1 }) => f1],
    ['accuracy', ({ accuracy }) => accuracy],
  ]);
}
