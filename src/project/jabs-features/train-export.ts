import type { ByteSource } from '../../core/bytes.ts';
import { fileError, isInputError } from '../../core/errors.ts';
import { FPS } from '../../core/features/jabs/skeleton.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Fitter } from '../../core/learn/training/fitting.ts';
import { pickRows } from '../../core/learn/training/held-out.ts';
import { trainFromTable } from '../../core/learn/training/train-table.ts';
import type { Training } from '../../core/learn/training/train.ts';
import type { LearningSettings } from '../../formats/boutline/models-settings.ts';
import type { ClassifierType } from '../../formats/jabs/training-export.ts';
import { readTrainingExport } from '../../formats/jabs/training-reader.ts';
import { LEARNERS } from '../learning/learners.ts';
import type { Pool } from '../learning/pool.ts';

type Learner = LearningSettings['learner'];

const LEARNER_OF: Record<ClassifierType, Learner> = {
  'random-forest': 'forest',
  'gradient-boosting': 'gradient-boosting',
  xgboost: 'xgboost',
  catboost: 'catboost',
};

/** Undefined for a learner that JABS does not have. */
export const classifierTypeOf = (learner: Learner) =>
  (Object.keys(LEARNER_OF) as ClassifierType[]).find((type) => LEARNER_OF[type] === learner);

/** The exclusive group that the classes of a multi-class export make. */
const CLASSES = 'Classes';

/** The learner and the seed are the export's unless given. */
export type ExportChoices = Partial<Pick<LearningSettings, 'learner' | 'seed' | 'folds' | 'tuning'>> & {
  /** Of a multi-class export, all unless given. */
  behaviors?: readonly string[];
};

/** Trains on the rows of a JABS training export, and scores on folds that keep each of its groups whole. */
export async function trainFromExport(
  source: ByteSource,
  choices: ExportChoices,
  pool: Pool,
  job: Job = {},
): Promise<Omit<Training, 'heldOut' | 'folds'>> {
  job.progress?.(0, 'Reading the training export');
  const { features, settings, behaviors, multiclass, ...exported } = await readTrainingExport(source);
  const { learner = LEARNER_OF[exported.classifier], seed = exported.seed, behaviors: wanted = behaviors } = choices;
  const unknown = wanted.find((name) => !behaviors.includes(name));
  if (unknown !== undefined)
    throw fileError(source.name, `it has no labels of "${unknown}", only of: ${behaviors.join(', ')}.`);
  if (behaviors.length === 0) throw fileError(source.name, 'it names no behavior. Export the project again.');

  const columns = [...exported.columns.values()];
  const kept = [...exported.labels.keys()].filter((row) => exported.labels[row] >= 0);
  const all = { rows: exported.labels.length, columns: columns.length, column: (index: number) => columns[index] };
  const table = { features, fps: FPS, source: pickRows(all, kept), groups: kept.map((row) => exported.groups[row]) };
  const fitter: Fitter = (rows, targets, own, seed, part) => pool.run('fit', [rows, targets, own, seed], { job: part });
  const names = behaviors.filter((name) => wanted.includes(name));
  const tuning = choices.tuning && { ...choices.tuning, seconds: choices.tuning.seconds / names.length };
  const trainings = [];
  for (const [i, name] of names.entries()) {
    const label = behaviors.indexOf(name) + 1;
    const labels = Uint8Array.from(kept, (row) => +(exported.labels[row] === label));
    const training = trainFromTable(
      { ...table, labels },
      { name, group: multiclass ? CLASSES : undefined, balance: settings.balanceLabels, symmetric: settings.symmetric },
      { learner: LEARNERS[learner], seed, folds: choices.folds, tuning },
      { fitter, job: partOf(job, i / names.length, (i + 1) / names.length) },
    );
    trainings.push(
      await training.catch((error: unknown) => {
        throw isInputError(error) ? fileError(source.name, error.message, error) : error;
      }),
    );
  }
  return {
    model: { ...trainings[0].model, behaviors: trainings.flatMap(({ model }) => model.behaviors) },
    tuningLog: trainings.flatMap(({ tuningLog }) => tuningLog),
  };
}
