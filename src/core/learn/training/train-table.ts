import { InputError } from '../../errors.ts';
import { twinColumns } from '../../features/jabs/columns.ts';
import { type FeatureDescription, featureSetOf } from '../../features/registry.ts';
import { partOf } from '../../job.ts';
import { withTimeLeft } from '../../time-left.ts';
import { fit } from '../fit.ts';
import type { ColumnSource } from '../learner.ts';
import type { BehaviorInfo } from '../model.ts';
import { averagePredictors, margins } from '../predictor.ts';
import { frameScore } from '../report/scores.ts';
import { chooseDecoders, decodeHeldOut, DEFAULT_DECODER } from './choose-decoding.ts';
import { balanceWeights, Fitting, type RowLabels } from './fitting.ts';
import { dealGroups, DEFAULT_FOLDS } from './folds.ts';
import { pickRows } from './held-out.ts';
import type { TrainingBehavior, TrainingOptions } from './inputs.ts';
import { mayStopEarly } from './learners.ts';
import type { TrainingSteps } from './steps.ts';
import { assembleModel, chooseLearners, type Training } from './train.ts';

/** Features that were computed elsewhere, without frame numbers. */
interface LabeledTable {
  /** It must give the columns of `source`, in the same order. */
  features: FeatureDescription;
  fps: number;
  source: ColumnSource;
  /** 1 for the behavior, 0 for its absence. */
  labels: Uint8Array;
  /** Rows with the same number are held out together. */
  groups: ArrayLike<number>;
}

function twice<Values extends Uint8Array | Int16Array | Float32Array>(values: Values, into: Values): Values {
  into.set(values);
  into.set(values, values.length);
  return into;
}

/** Adds a copy of each row with its LEFT and RIGHT columns exchanged, to be learned from but not scored. */
function withTwins({ features, source }: LabeledTable, own: RowLabels): [ColumnSource, RowLabels] {
  const twins = twinColumns(featureSetOf(features).columns);
  const rows = 2 * source.rows;
  const values = new Float32Array(rows);
  const column = (index: number) => {
    values.set(source.column(index));
    values.set(source.column(twins[index]), source.rows);
    return values;
  };
  const labels = twice(own.labels, new Uint8Array(rows));
  const [weights, folds] = [twice(own.weights, new Float32Array(rows)), twice(own.folds, new Int16Array(rows))];
  return [
    { rows, columns: source.columns, column },
    { ...own, labels, weights, folds, rows: Int32Array.from(labels.keys()) },
  ];
}

/** Without frame numbers nothing can be learned about smoothing, so the model does none, and has no bout scores. */
export async function trainFromTable(
  table: LabeledTable,
  { name, balance, symmetric, group }: TrainingBehavior,
  options: Pick<TrainingOptions, 'learner' | 'seed' | 'folds' | 'tuning'> = {},
  { job = {}, fitter = fit }: Pick<TrainingSteps, 'job' | 'fitter'> = {},
): Promise<Omit<Training, 'heldOut' | 'folds'>> {
  const { features, fps, source, labels, groups } = table;
  const { seed = 0, folds: wanted = DEFAULT_FOLDS } = options;
  const present = labels.reduce((sum, label) => sum + label, 0);
  const labeledFrames = { present, absent: labels.length - present };
  if (present === 0) throw new InputError(`No row is labeled as "${name}". Label a few bouts of it.`);
  if (present === labels.length)
    throw new InputError(`No row is labeled as not "${name}". Label a few stretches without it.`);

  const rows = Int32Array.from(labels.keys());
  const deal = (groupOf: (row: number) => number, by: 'group' | 'time') => {
    const tallies = Array.from(rows, (row) => ({ group: `${groupOf(row)}`, present: labels[row] === 1, frames: 1 }));
    const dealt = dealGroups(tallies, wanted, seed);
    return (
      dealt && { by, count: dealt.count, folds: Int16Array.from(tallies, ({ group }) => dealt.foldOf.get(group) ?? 0) }
    );
  };
  const dealt =
    deal((row) => groups[row], 'group') ?? deal((row) => Math.floor((row * 2 * wanted) / rows.length), 'time');
  const { count = 0, folds = new Int16Array(rows.length) } = dealt ?? {};
  const own: RowLabels = {
    labels,
    weights: new Float32Array(rows.length).fill(1),
    folds,
    rows,
    scored: rows,
    foldCount: count,
  };
  if (balance) balanceWeights(own);

  const [fitted, targets] = symmetric ? withTwins(table, own) : [source, own];
  const fitting = new Fitting(fitted, fitter, seed);
  const tuned = options.tuning ? 0.6 : 0;
  const { learners, tuningLog } = await chooseLearners(fitting, [{ name }], [targets], options, partOf(job, 0, tuned));
  const predictors = await fitting.fitFolds(
    targets,
    learners[0],
    withTimeLeft(partOf(job, tuned, 1), mayStopEarly(learners[0])),
  );
  const unsmoothed = { ...DEFAULT_DECODER, decoding: { ...DEFAULT_DECODER.decoding, smoothingSeconds: 0 } };
  let info: BehaviorInfo = { name, subjects: 'animal', ...unsmoothed, maxGapSeconds: 0, labeledFrames };
  if (group !== undefined) info.group = group;
  if (dealt) {
    const heldOut = { fps, margins: new Float32Array(rows.length), truth: Int8Array.from(labels), folds };
    predictors.forEach((predictor, fold) => {
      const picked = [...rows.filter((row) => folds[row] === fold)];
      margins(predictor, pickRows(source, picked)).forEach((margin, i) => (heldOut.margins[picked[i]] = margin));
    });
    const decoders = chooseDecoders([heldOut], count, [0]);
    const frame = frameScore([{ ...heldOut, ...decodeHeldOut(heldOut, decoders) }]);
    info = { ...info, ...decoders.final, scores: { frame, folds: count, foldsBy: dealt.by } };
  }
  return { model: assembleModel(features, fps, [info], [averagePredictors(predictors)]), tuningLog };
}
