import { readColumns } from '../features/feature-set.ts';
import { featureSetOf } from '../features/registry.ts';
import type { Pose } from '../pose/pose.ts';
import { clip, type Interval, totalFrames } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import type { Track } from '../tracks/track.ts';
import { fittedPose, type KeypointMapping } from './check-fit.ts';
import type { BehaviorModel, Model } from './model.ts';
import { asBlend } from './predictor.ts';
import type { Contradiction } from './report/report.ts';
import { featureSubjectOf } from './subjects.ts';

interface Stretch extends Interval {
  recording: string;
  subject: Subject;
  /** The model's mean probability of the behavior. */
  probability: number;
}

/** A short stretch that might be suggested. Plain data. */
export interface Candidate extends Stretch {
  /** From 0, where the model is sure, to 1. */
  uncertainty: number;
  /** Already labeled: it is never suggested, and makes stretches that are like it less new. */
  labeled: boolean;
  /** The features that the model leans on most, in the middle of the stretch. */
  signature: number[];
}

export interface Suggestion extends Stretch {
  reason: 'uncertain' | 'varied' | 'contradicted';
}

/** What is known about one behavior of one subject. */
export interface SubjectState {
  recording: string;
  subject: Subject;
  behavior: string;
  /** As predicted for the whole recording. */
  probability: Float32Array;
  labels: Track;
}

const STRETCH_SECONDS = 1;
const SIGNATURE_COLUMNS = 16;
/** Per subject, for each of: the most uncertain, an even spread of the unlabeled, and of the labeled. */
const CANDIDATES = 200;

/** The stretches of one subject that are worth weighing against those of the rest of the project. */
export function findCandidates(
  model: Model,
  pose: Pose,
  fps: number,
  { recording, subject, behavior: name, probability, labels }: SubjectState,
  mapping?: KeypointMapping,
): Candidate[] {
  const behavior = model.behaviors.find((own) => own.name === name);
  if (!behavior) throw new RangeError(`The model has no behavior "${name}".`);
  const size = Math.max(1, Math.round(STRETCH_SECONDS * fps));
  const all: Omit<Candidate, 'signature'>[] = [];
  for (let start = 0; start < probability.length; start += size) {
    const stretch = { start, end: Math.min(probability.length, start + size) };
    const found = probability.subarray(start, stretch.end).filter((value) => !Number.isNaN(value));
    if (2 * found.length < size) continue;
    const meanOf = (of: (p: number) => number) => found.reduce((sum, p) => sum + of(p), 0) / found.length;
    const { threshold } = behavior.decoding;
    all.push({
      recording,
      subject,
      ...stretch,
      probability: meanOf((p) => p),
      uncertainty: meanOf((p) => (p < threshold ? p / threshold : (1 - p) / (1 - threshold) || 0)),
      labeled: 2 * totalFrames(clip(labels, stretch)) >= stretch.end - start,
    });
  }
  const spread = <T>(items: T[]) => items.filter((_, i) => i % Math.ceil(items.length / CANDIDATES) === 0);
  const open = all.filter(({ labeled }) => !labeled);
  const doubtful = open.toSorted((a, b) => b.uncertainty - a.uncertainty).slice(0, CANDIDATES);
  const chosen = [...new Set([...doubtful, ...spread(open), ...spread(all.filter(({ labeled }) => labeled))])];
  chosen.sort((a, b) => a.start - b.start);
  if (chosen.length === 0) return [];

  const columns = mainColumns(behavior);
  const table = featureSetOf(model.features).table(fittedPose(model, pose, mapping), fps, featureSubjectOf(subject));
  const values = readColumns(
    table,
    columns,
    Int32Array.from(chosen, ({ start, end }) => (start + end) >> 1),
  );
  return chosen.map((candidate, row) => ({
    ...candidate,
    signature: columns.map((_, i) => values[i * chosen.length + row]),
  }));
}

/** The columns through which most of the training data passed; of a network, which uses all alike, an even spread. */
function mainColumns({ predictor }: BehaviorModel): number[] {
  const use = new Map<number, number>();
  for (const member of asBlend(predictor).members) {
    const step = Math.ceil(member.column.length / SIGNATURE_COLUMNS);
    member.column.forEach((column, i) => {
      const weight = member.kind === 'trees' ? member.cover[i] : +(i % step === 0);
      if (column >= 0) use.set(column, (use.get(column) ?? 0) + weight);
    });
  }
  const ranked = [...use].sort((a, b) => b[1] - a[1]).map(([column]) => column);
  return ranked.slice(0, SIGNATURE_COLUMNS).sort((a, b) => a - b);
}

/** Of every five suggestions, while there are any of each kind. */
const TURNS: Suggestion['reason'][] = ['uncertain', 'uncertain', 'contradicted', 'uncertain', 'varied'];

/** What to label next for one behavior, best first. Each choice makes the stretches that are like it less worthwhile. */
export function suggest(
  candidates: readonly Candidate[],
  contradictions: readonly Contradiction[],
  count: number,
): Suggestion[] {
  const points = standardized(candidates.map(({ signature }) => signature));
  const open = new Set([...candidates.keys()].filter((i) => !candidates[i].labeled));
  const novelty = new Float64Array(candidates.length).fill(1);
  const cover = (known: number) => {
    for (const i of open) novelty[i] = Math.min(novelty[i], unlikeness(points[i], points[known]));
  };
  const labeled = [...candidates.keys()].filter((i) => candidates[i].labeled);
  labeled.filter((_, i) => i % Math.ceil(labeled.length / 500) === 0).forEach(cover);

  const suggestions: Suggestion[] = [];
  const add = ({ recording, subject, start, end, probability }: Stretch, reason: Suggestion['reason']) =>
    suggestions.push({ recording, subject, start, end, probability, reason });
  const doubts = [...contradictions];
  for (let turn = 0; suggestions.length < count && open.size + doubts.length > 0; turn++) {
    const reason = TURNS[turn % TURNS.length];
    if (reason === 'contradicted') {
      for (const doubt of doubts.splice(0, 1)) add(doubt, reason);
    } else if (open.size > 0) {
      const worth = (i: number) => (reason === 'varied' ? 1 : candidates[i].uncertainty) * novelty[i];
      let best = -1;
      for (const i of open) if (best < 0 || worth(i) > worth(best)) best = i;
      open.delete(best);
      cover(best);
      add(candidates[best], reason);
    }
  }
  return suggestions;
}

/** Replaces each value by its rank in its column, from 0 to 1, so that neither units nor outliers matter. */
function standardized(signatures: number[][]): Float32Array[] {
  const points = signatures.map(({ length }) => new Float32Array(length).fill(0.5));
  for (let axis = 0; axis < (signatures[0]?.length ?? 0); axis++) {
    const order = [...signatures.keys()].filter((i) => Number.isFinite(signatures[i][axis]));
    order.sort((a, b) => signatures[a][axis] - signatures[b][axis]);
    let rank = 0;
    order.forEach((i, place) => {
      if (signatures[i][axis] !== signatures[order[rank]][axis]) rank = place;
      points[i][axis] = rank / order.length;
    });
  }
  return points;
}

function unlikeness(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return Math.sqrt(sum / a.length) || 0;
}
