import { InputError } from '../errors.ts';
import type { Job } from '../job.ts';
import type { ColumnSource, Targets } from './learner.ts';
import { margins, type Predictor } from './predictor.ts';
import { TABM, type TabmSettings } from './tabm/settings.ts';
import { fitTabm, pickedSource } from './tabm/train.ts';
import { type BinnedRows, binnedSource, binRows } from './trees/bins.ts';
import { BOOSTING, BOOSTING_PRESETS, type BoostingSettings, fitBoosting, MABE_PRESETS } from './trees/boosting.ts';
import { fitForest, FOREST, type ForestSettings } from './trees/forest.ts';

export { BOOSTING, BOOSTING_PRESETS, FOREST, MABE_PRESETS, TABM };
export type { BoostingSettings, ForestSettings, TabmSettings };
export type LearnerSettings = BoostingSettings | ForestSettings | TabmSettings;
type LearnerKind = LearnerSettings['kind'];

interface RawRows {
  kind: 'raw';
  rows: number;
  columns: number;
  values: Float32Array[];
}

/** Rows in the form a learner reads, shared by all folds and behaviors. Plain data, so it can go to other workers. */
export type PreparedRows = BinnedRows | RawRows;

/** Boosting spends time on every bin of every node, which few rows do not repay. */
function binsFor(rows: number, kind: LearnerKind): number {
  if (kind === 'forest' || rows > 50_000) return 256;
  return rows > 10_000 ? 128 : 64;
}

/** Reads each column once, in order. */
export function prepare(source: ColumnSource, kind: LearnerKind): PreparedRows {
  const { rows, columns } = source;
  if (kind !== 'tabm') return binRows(source, binsFor(rows, kind));
  return {
    kind: 'raw',
    rows,
    columns,
    values: Array.from({ length: columns }, (_, i) => source.column(i).slice(0, rows)),
  };
}

const SHARES = ['rowsPerTree', 'columnsPerTree', 'columnsPerNode', 'dropout'];
const COUNTS = ['rounds', 'trees', 'members', 'width', 'blocks', 'bins', 'embedding', 'batchSize', 'epochs'];

function checkSettings(settings: LearnerSettings): void {
  for (const [name, value] of Object.entries(settings)) {
    if (typeof value !== 'number') continue;
    const isLimit = name === 'maxDepth' || name === 'maxLeaves';
    const least = COUNTS.includes(name) || (name === 'maxDepth' && settings.kind === 'boosting') ? 1 : 0;
    const whole = least === 1 || isLimit;
    const most = SHARES.includes(name) ? 1 : 1e9;
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) continue;
    const range = most === 1 ? 'from 0 to 1' : `of at least ${least}`;
    throw new InputError(`The setting ${name} is ${value}. Use a ${whole ? 'whole ' : ''}number ${range}.`);
  }
}

/** The same rows, settings and seed give the same predictor, bit for bit, in every engine. */
export async function fit(
  prepared: PreparedRows,
  targets: Targets,
  settings: LearnerSettings,
  seed: number,
  job: Job = {},
): Promise<Predictor> {
  job.signal?.throwIfAborted();
  checkSettings(settings);
  if (targets.labels.length !== prepared.rows) throw new RangeError('There must be one label for each row.');
  if ((targets.trainRows ?? targets.labels).length === 0 || prepared.columns === 0) {
    throw new InputError('There is nothing to learn from. Label some frames in which the animal is tracked.');
  }
  if (prepared.kind === 'binned') {
    if (settings.kind === 'boosting') return fitBoosting(prepared, targets, settings, seed, job);
    if (settings.kind === 'forest') return fitForest(prepared, targets, settings, seed, job);
  } else if (settings.kind === 'tabm') {
    return fitTabm(prepared.values, targets, settings, seed, job);
  }
  throw new TypeError(`These rows were not prepared for ${settings.kind}.`);
}

/** The margins of some rows, for a predictor fitted on these prepared rows (or an average of such). */
export function marginsOfRows(predictor: Predictor, prepared: PreparedRows, rows: Int32Array): Float32Array {
  return margins(
    predictor,
    prepared.kind === 'binned' ? binnedSource(prepared, rows) : pickedSource(prepared.values, rows),
  );
}
