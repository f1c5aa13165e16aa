import { type Agreement, type AgreementOptions, measureAgreement } from '../../core/agreement/agreement.ts';
import {
  compareWithPeople,
  type ModelTracks,
  type PersonComparison,
  type PersonMeasure,
} from '../../core/agreement/person.ts';
import type { Study } from '../../core/agreement/study.ts';
import { agreementCaveats } from '../../core/agreement/words.ts';
import { InputError, isInputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Tracks } from '../../core/labels/labels.ts';
import { gather } from '../../core/summaries/groups.ts';
import { plural } from '../../core/words.ts';
import { heldOutCoverage } from '../evaluation/coverage.ts';
import type { Project } from '../project.ts';
import { describeRecording, readSource } from '../sources/sources.ts';
import type { ReadStudy } from './read-project.ts';

/** The work grows with the number of pairs. */
const MAX_RATERS = 40;

export interface AgreementReport extends ReadStudy {
  /** Left out with fewer than two raters. */
  agreement?: Agreement;
}

function noticesOf({ study, notices, unfinished = [] }: ReadStudy, { unlabeled }: AgreementOptions): string[] {
  if (study.raters.length > MAX_RATERS)
    throw new InputError(
      `These labels are by ${study.raters.length} annotators, and at most ${MAX_RATERS} can be compared. Choose fewer.`,
    );
  return [...notices, ...(unlabeled === 'idle' ? unfinished : [])];
}

export function reportAgreement(read: ReadStudy, options: AgreementOptions, job: Job = {}): AgreementReport {
  if (read.study.raters.length < 2) return read;
  const notices = noticesOf(read, options);
  const agreement = measureAgreement(read.study, options, job);
  return { ...read, agreement, notices: [...notices, ...agreementCaveats(read.study, agreement)] };
}

export interface PersonOptions extends AgreementOptions {
  measure: PersonMeasure;
  fps?: number;
}

export interface PersonReport extends ReadStudy {
  options: PersonOptions;
  model: ModelTracks;
  comparisons: PersonComparison[];
}

const sharedRecordings = ({ recordings }: Study) =>
  recordings.filter(({ ratings }) => ratings.filter(Boolean).length > 1);

/** Why the model cannot be judged on some of the recordings that people share. */
async function leftOut(project: Project, study: Study): Promise<string[]> {
  const shared = new Set(sharedRecordings(study).map(({ id }) => id));
  const reasons = await Promise.all(
    study.behaviors.map(async ({ name }) => {
      const unanswered = (await heldOutCoverage(project, name)).filter(
        (one) => shared.has(one.recording) && !one.answered,
      );
      return gather(unanswered, ({ reason }) => reason).map(
        (own) => `${name}: ${plural(own.length, 'recording')} left out. ${own[0].reason}`,
      );
    }),
  );
  return reasons.flat();
}

/** The models in use against the raters. Each recording is predicted by a fit that did not learn from it. */
export async function reportPerson(
  project: Project,
  read: ReadStudy,
  options: PersonOptions,
  job: Job = {},
): Promise<PersonReport> {
  const { study } = read;
  const notices = noticesOf(read, options);
  const [model, problems] = [new Map<string, Tracks>(), [...read.problems]];
  const behaviors = study.behaviors.map(({ name }) => name);
  const shared = sharedRecordings(study);
  for (const [i, { id }] of shared.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.((0.95 * i) / shared.length, 'Predicting held-out recordings');
    try {
      const recording = await describeRecording(project, id, options.fps);
      model.set(id, (await readSource(project, recording, 'held-out', behaviors)).tracks);
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  const comparisons = compareWithPeople(study, model, options, partOf(job, 0.95, 1));
  return { ...read, options, model, comparisons, problems, notices: [...notices, ...(await leftOut(project, study))] };
}
