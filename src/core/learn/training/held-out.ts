import { readChunks } from '../../features/feature-set.ts';
import { type FeatureDescription, featureSetOf } from '../../features/registry.ts';
import type { Pose } from '../../pose/pose.ts';
import { clip, firstEndingAfter, type Interval, union } from '../../tracks/interval.ts';
import { reachOf } from '../decoding.ts';
import type { ColumnSource } from '../learner.ts';
import { columnsOf } from '../model.ts';
import { sourceOf } from '../predict.ts';
import { margins, type Predictor } from '../predictor.ts';
import { featureSubjectOf, framesOf, presenceOf } from '../subjects.ts';
import { type FoldMargins, SMOOTHING_SECONDS } from './choose-decoding.ts';
import { type FoldSpan, NEVER_HELD_OUT } from './folds.ts';
import type { PlannedSubject } from './plan.ts';

/** Plain data. */
export interface MarginRequest {
  features: FeatureDescription;
  subjects: PlannedSubject[];
  /** For each behavior, a predictor per fold; none for a behavior that cannot be scored. */
  predictors: Predictor[][];
  maxGapSeconds: number[];
}

/** The stretches of one subject that hold labels. Each has an entry per behavior, empty where that has no labels. */
export type SubjectMargins = { start: number; behaviors: (FoldMargins | undefined)[] }[];

/** The margins of every labeled frame, and of enough frames around it to smooth them, from fits that never saw it. */
export function heldOutMargins(pose: Pose, fps: number, request: MarginRequest): SubjectMargins[] {
  const { predictors } = request;
  const set = featureSetOf(request.features);
  const reach = reachOf(Math.max(...SMOOTHING_SECONDS), fps);
  return request.subjects.map(({ subject, spans: all }) => {
    const whole = { start: 0, end: pose.frames };
    const isScored = ({ pseudo, fold }: FoldSpan) => !pseudo && fold !== NEVER_HELD_OUT;
    const spans = all.map((own, i) => (predictors[i].length > 0 ? clip(own, whole).filter(isScored) : []));
    const stretches = clip(
      union(spans.flat().map(({ start, end }) => ({ start: start - reach, end: end + reach }))),
      whole,
    );
    const frames = framesOf(stretches);
    const laid = spans.map((own) => (own.length > 0 ? layOut(own, frames) : undefined));

    const isFound = request.maxGapSeconds.map((seconds) => presenceOf(pose, subject, Math.floor(seconds * fps)));
    const used = laid.map((own) => [...new Set(own?.folds)]);
    const columns = columnsOf(used.flatMap((folds, i) => folds.map((fold) => predictors[i][fold])));
    const range = { start: frames[0], end: frames[frames.length - 1] + 1 };
    const table = frames.some(presenceOf(pose, subject))
      ? set.table(pose, fps, featureSubjectOf(subject), range)
      : undefined;
    for (const chunk of table ? readChunks([table], columns, frames) : []) {
      const source = sourceOf(columns, chunk.values, chunk.frames.length);
      laid.forEach((own, i) => {
        if (!own) return;
        const rows = [...chunk.frames.keys()].filter((row) => isFound[i](chunk.frames[row]));
        for (const fold of used[i]) {
          const picked = rows.filter((row) => own.folds[chunk.offset + row] === fold);
          if (picked.length === 0) continue;
          const part = margins(predictors[i][fold], pickRows(source, picked));
          picked.forEach((row, j) => (own.margins[chunk.offset + row] = part[j]));
        }
      });
    }
    return cut(stretches, laid, fps);
  });
}

type Laid = Omit<FoldMargins, 'fps'>;

/** An unlabeled frame goes with the fold of the nearest label. */
function layOut(spans: FoldSpan[], frames: Int32Array): Laid {
  const truth = new Int8Array(frames.length);
  const folds = new Int16Array(frames.length);
  frames.forEach((frame, i) => {
    const index = firstEndingAfter(spans, frame);
    const [before, after] = [spans[index - 1], spans[index]];
    truth[i] = after && after.start <= frame ? +after.present : -1;
    folds[i] = (!after || (before && frame - before.end < after.start - frame) ? before : after).fold;
  });
  return { truth, folds, margins: new Float32Array(frames.length).fill(NaN) };
}

export function pickRows(source: ColumnSource, rows: number[]): ColumnSource {
  if (rows.length === source.rows) return source;
  const values = new Float32Array(rows.length);
  const column = (index: number) => {
    const all = source.column(index);
    for (let i = 0; i < rows.length; i++) values[i] = all[rows[i]];
    return values;
  };
  return { rows: rows.length, columns: source.columns, column };
}

function cut(stretches: Interval[], laid: (Laid | undefined)[], fps: number): SubjectMargins {
  let to = 0;
  return stretches.map(({ start, end }) => {
    const from = to;
    to += end - start;
    const behaviors = laid.map(
      (own) =>
        own && {
          fps,
          margins: own.margins.slice(from, to),
          truth: own.truth.slice(from, to),
          folds: own.folds.slice(from, to),
        },
    );
    return { start, behaviors };
  });
}
