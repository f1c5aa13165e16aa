import type { BoutRef } from '../bouts/bout.ts';
import { sum } from '../collections.ts';
import type { Job } from '../job.ts';
import { toTracks, trackOf, type Tracks } from '../labels/labels.ts';
import { clip, type Interval, subtract, totalFrames, union } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import type { Track } from '../tracks/track.ts';
import { type AgreementOptions, indexesOf } from './agreement.ts';
import { type Estimate, pool } from './bootstrap.ts';
import { boutF1, type Coefficient, cohenKappa, frameF1 } from './coefficients.ts';
import { disputedIn, longestFirst } from './disputes.ts';
import {
  answerReader,
  type Answers,
  extend,
  intersect,
  type Pair,
  pairsOf,
  type Study,
  sweep,
  type Unlabeled,
} from './study.ts';
import { tallyRecording } from './tally.ts';

export const PERSON_MEASURES = {
  'frame-f1': { name: 'Frame F1', coefficient: frameF1 },
  kappa: { name: "Cohen's kappa", coefficient: cohenKappa },
  'bout-f1': { name: 'Bout F1', coefficient: boutF1 },
};

export type PersonMeasure = keyof typeof PERSON_MEASURES;

/** A model's tracks by recording, for the recordings that it did not train on. */
export type ModelTracks = ReadonlyMap<string, Tracks>;

/** In `pair`, the model is the rater after the last. */
export interface PairEstimate extends Estimate {
  pair: Pair;
}

export interface PersonComparison {
  behavior: string;
  recordings: number;
  /** Frames compared, and those left out because the model has no answer there. */
  frames: number;
  unanswered: number;
  people: PairEstimate[];
  model: PairEstimate[];
  peopleMean: number;
  modelMean: number;
  /** The model's mean less the people's. */
  difference: Estimate;
  verdict: 'below' | 'above' | 'level' | 'unclear' | 'unknown';
}

/** People differ among themselves too, so a model is behind them only if it is worse by more than this. */
export const MARGIN = 0.05;

/** With fewer recordings, an interval by bootstrap is far too narrow to decide by. */
export const FEWEST_RECORDINGS = 5;

interface Contest {
  subject: Subject;
  /** The raters' and then the model's. */
  tracks: Track[];
  frames: number;
  unanswered: number;
}

/** All are cut to the frames that the model and two or more people answered, so that both face the same test. */
function contestOf(subject: Subject, people: readonly Track[], model: Track): Contest {
  const shared: Interval[] = [];
  sweep(people, (start, end, answers) => answers >= 2 && extend(shared, start, end));
  const answered = union(model);
  const fair = intersect(shared, answered);
  return {
    subject,
    tracks: [...people, model].map((track) => fair.flatMap((range) => clip(track, range))),
    frames: totalFrames(fair),
    unanswered: totalFrames(subtract(shared, answered)),
  };
}

/** For each recording with predictions, the function that gives a behavior's contests. */
function* eachContest(study: Study, model: ModelTracks, unlabeled: Unlabeled) {
  const read = answerReader(study, unlabeled);
  for (const recording of study.recordings) {
    const predicted = model.get(recording.id);
    if (!predicted) continue;
    const answers = read(recording);
    const contests = (label: number): Contest[] => {
      const { name } = study.behaviors[label];
      if (!predicted.has(name)) return [];
      return answers.map(({ subject, byLabel }) =>
        contestOf(subject, byLabel[label], trackOf(predicted, name, subject)),
      );
    };
    yield { recording, contests };
  }
}

function verdictOf({ value, low, high }: Estimate, recordings: number): PersonComparison['verdict'] {
  if (Number.isNaN(value)) return 'unknown';
  if (recordings < FEWEST_RECORDINGS) return 'unclear';
  if (high < -MARGIN) return 'below';
  if (low > 0) return 'above';
  return low > -MARGIN ? 'level' : 'unclear';
}

function meanOf(values: readonly number[]): number {
  const defined = values.filter((value) => !Number.isNaN(value));
  return sum(defined) / defined.length;
}

/** Per behavior, the model's agreement with each rater beside the raters' agreement with each other. */
export function compareWithPeople(
  study: Study,
  model: ModelTracks,
  options: AgreementOptions & { measure: PersonMeasure },
  job: Job = {},
): PersonComparison[] {
  const pairs = pairsOf(study.raters.length + 1);
  const isModel = pairs.map(([, second]) => second === study.raters.length);
  const byRecording = Array.from(eachContest(study, model, options.unlabeled), ({ recording, contests }) => {
    job.signal?.throwIfAborted();
    return indexesOf(study.behaviors).map((label) => {
      const own = contests(label);
      const tracks = own.map((contest) => contest.tracks);
      const row = pairs.map((pair) => tallyRecording(tracks, pair, recording.fps, options.tolerance));
      return { row, frames: sum(own.map((one) => one.frames)), unanswered: sum(own.map((one) => one.unanswered)) };
    });
  });
  const { coefficient } = PERSON_MEASURES[options.measure];
  const sideMean =
    (side: boolean): Coefficient =>
    (tallies) =>
      meanOf(tallies.filter((_, i) => isModel[i] === side).map((tally) => coefficient([tally])));
  const [ofModel, ofPeople] = [sideMean(true), sideMean(false)];

  return study.behaviors.map(({ name }, label) => {
    const own = byRecording.map((labels) => labels[label]);
    const rows = own.map(({ row }) => row);
    const { estimate, totals, recordings } = pool(rows, pairs.length, 2, options);
    const side = (wanted: boolean) =>
      pairs.flatMap((pair, i) =>
        isModel[i] === wanted && totals[i].compared > 0 ? { pair, ...estimate(coefficient, [i], 'complete') } : [],
      );
    const difference = estimate((tallies) => ofModel(tallies) - ofPeople(tallies), indexesOf(pairs), 'complete');
    return {
      behavior: name,
      recordings,
      frames: sum(own.map(({ frames }) => frames)),
      unanswered: sum(own.map(({ unanswered }) => unanswered)),
      people: side(false),
      model: side(true),
      peopleMean: ofPeople(totals),
      modelMean: ofModel(totals),
      difference,
      verdict: verdictOf(difference, recordings),
    };
  });
}

/** The frames behind one pair's score, the longest stretch first. */
export function contestedBy(study: Study, model: ModelTracks, unlabeled: Unlabeled, label: number, pair: Pair) {
  const behavior = study.behaviors[label].name;
  return longestFirst(
    [...eachContest(study, model, unlabeled)].flatMap(({ recording: { id }, contests }) =>
      contests(label).flatMap(({ subject, tracks }): BoutRef[] =>
        disputedIn(pair.map((rater) => tracks[rater])).map((run) => ({ recording: id, subject, behavior, ...run })),
      ),
    ),
  );
}

/** For a study in which one of the raters is a model. */
export function setModelApart(study: Study, rater: number, unlabeled: Unlabeled): { study: Study; model: ModelTracks } {
  const read = answerReader(study, unlabeled);
  const tracksOf = (answers: Answers[]) =>
    toTracks(
      answers.flatMap(({ subject, byLabel }) =>
        study.behaviors.map(({ name }, label) => ({ behavior: name, subject, track: byLabel[label][rater] })),
      ),
    );
  const recordings = study.recordings.map((own) => ({ ...own, ratings: own.ratings.toSpliced(rater, 1) }));
  return {
    study: { ...study, raters: study.raters.toSpliced(rater, 1), recordings },
    model: new Map(study.recordings.map((recording) => [recording.id, tracksOf(read(recording))])),
  };
}
