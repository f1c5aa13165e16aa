import type { Job } from '../job.ts';
import type { Pose } from '../pose/pose.ts';
import type { Interval } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import type { KeypointMapping } from './check-fit.ts';
import { type Decoded, type Decoder, settleGroups } from './decoding.ts';
import type { BehaviorModel, Model } from './model.ts';
import { predict } from './predict.ts';
import type { Predictor } from './predictor.ts';
import { logOdds } from './ratio-decoding.ts';
import { NEVER_HELD_OUT } from './training/folds.ts';

/** What one behavior's model learned from, and how each of its folds is decoded. Plain JSON. */
export interface FoldRecord {
  decoders: Decoder[];
  /** Each span's `fold` is the one fit that did not learn from it. */
  learned: { recording: string; subject: Subject; spans: (Interval & { fold: number })[] }[];
}

/** With the fit of each fold. */
export interface FoldModels extends FoldRecord {
  predictors: Predictor[];
}

/**
 * - `new`: the model learned nothing from the recording.
 * - `left-out`: the fit of one fold learned nothing from it.
 * - `in-parts`: each labeled frame was held out, but by a fit that learned from other parts of the recording.
 * - `learned`: every fit learned from it.
 */
export type Standing = 'new' | 'left-out' | 'in-parts' | 'learned';

const foldsIn = ({ learned }: FoldRecord, id: string) => [
  ...new Set(learned.flatMap(({ recording, spans }) => (recording === id ? spans.map(({ fold }) => fold) : []))),
];

export function standingOf(record: FoldRecord, recording: string): Standing {
  const folds = foldsIn(record, recording);
  if (folds.length === 0) return 'new';
  if (folds.length > 1) return 'in-parts';
  return folds[0] === NEVER_HELD_OUT ? 'learned' : 'left-out';
}

type Turn = Interval & { fold: number | 'final' };

/** Which fit answers for which frames. An unlabeled frame goes with the nearest label. */
function turnsOf(record: FoldRecord, recording: string, subject: Subject, frames: number): Turn[] {
  const folds = foldsIn(record, recording);
  const spans = record.learned.find((own) => own.recording === recording && own.subject === subject)?.spans ?? [];
  if (folds.length === 1 || spans.length === 0)
    return [{ start: 0, end: frames, fold: folds.length === 1 ? folds[0] : 'final' }];
  const border = (i: number) => Math.min(frames, Math.ceil((spans[i - 1].end + spans[i].start) / 2));
  return spans.map(({ fold }, i) => ({
    fold,
    start: i === 0 ? 0 : border(i),
    end: i === spans.length - 1 ? frames : border(i + 1),
  }));
}

interface Request {
  recording: string;
  subject: Subject;
  pose: Pose;
  fps: number;
  mapping?: KeypointMapping;
}

/**
 * Each behavior's answers for a whole recording, before any HMM. Every frame is answered by a fit that did not learn
 * from it, or not at all. The behaviors must all be about the subject's kind.
 */
export async function predictHeldOut(
  model: Model,
  folds: readonly FoldModels[],
  { recording, subject, pose, fps, mapping }: Request,
  job: Job = {},
): Promise<Decoded[]> {
  const fits: { behavior: number; turns: Turn[]; head: BehaviorModel }[] = [];
  model.behaviors.forEach((own, behavior) => {
    const { predictors, decoders } = folds[behavior];
    const turns = turnsOf(folds[behavior], recording, subject, pose.frames);
    for (const fold of new Set(turns.map((turn) => turn.fold))) {
      if (fold === NEVER_HELD_OUT) continue;
      const fit = fold === 'final' ? {} : { ...decoders[fold], predictor: predictors[fold] };
      const head = { ...own, ...fit, group: undefined, hmm: undefined };
      fits.push({ behavior, head, turns: turns.filter((turn) => turn.fold === fold) });
    }
  });
  const heads = { ...model, behaviors: fits.map(({ head }) => head) };
  const answers = await predict(heads, pose, fps, subject, { mapping, job });
  const decoded: Decoded[] = model.behaviors.map(() => ({
    states: new Int8Array(pose.frames).fill(-1),
    probability: new Float32Array(pose.frames).fill(NaN),
  }));
  fits.forEach(({ behavior, turns }, i) => {
    for (const { start, end } of turns) {
      decoded[behavior].states.set(answers[i].states.subarray(start, end), start);
      decoded[behavior].probability.set(answers[i].probability.subarray(start, end), start);
    }
  });
  model.behaviors.forEach(({ decoding: { ratio } }, i) => {
    if (ratio) decoded[i].ratio = decoded[i].probability.map((own) => logOdds(own) - logOdds(ratio.prior));
  });
  settleGroups(model.behaviors, decoded);
  return decoded;
}

/** The frames of a subject for which no fit may answer. */
export function learnedByAll(record: FoldRecord, recording: string, subject: Subject, frames: number): Interval[] {
  return turnsOf(record, recording, subject, frames).filter(({ fold }) => fold === NEVER_HELD_OUT);
}
