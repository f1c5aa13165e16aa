import type { Job } from '../../job.ts';
import { type fit, type LearnerSettings, marginsOfRows, prepare, type PreparedRows } from '../fit.ts';
import type { ColumnSource, Targets } from '../learner.ts';
import { averagePredictors, type Predictor } from '../predictor.ts';
import { exp, log } from '../trees/portable-math.ts';
import type { Learners } from './learners.ts';

/** Called for all folds and behaviors at once, so that a pool can run the fits side by side. */
export type Fitter = typeof fit;

/** What one behavior makes of the rows of a table that it shares with others. */
export interface RowLabels {
  /** One for each row of the table. */
  labels: Uint8Array;
  weights: Float32Array;
  folds: Int16Array;
  /** The rows that this behavior learns from, ascending. */
  rows: Int32Array;
  /** Those of them that may count in a score: neither mirrored nor pseudo-labeled. */
  scored: Int32Array;
  foldCount: number;
  /** With repeated deals: for each, the part that each fold went to. */
  deals?: number[][];
}

/** Moves the weights toward the same total for both classes: all the way with a `strength` of 1. */
export function balanceWeights({ rows, labels, weights }: RowLabels, strength = 1): void {
  const totals = [0, 0];
  for (const row of rows) totals[labels[row]] += weights[row];
  const factors = totals.map((total) => exp(strength * log((totals[0] + totals[1]) / (2 * total))));
  for (const row of rows) weights[row] *= factors[labels[row]];
}

/** Jobs for tasks that run at the same time, whose progress adds up to that of `job`. */
export function sharesOf(job: Job, count: number): Job[] {
  const done = new Float64Array(count);
  return Array.from(done, (_, i) => ({
    signal: job.signal,
    progress(fraction, stage) {
      done[i] = fraction;
      job.progress?.(done.reduce((sum, part) => sum + part) / count, stage);
    },
  }));
}

/** A table that is ready for any number of fits. */
export class Fitting {
  private readonly source: ColumnSource;
  private readonly fitter: Fitter;
  private readonly seed: number;
  private readonly prepared = new Map<LearnerSettings['kind'], PreparedRows>();

  constructor(source: ColumnSource, fitter: Fitter, seed: number) {
    this.source = source;
    this.fitter = fitter;
    this.seed = seed;
  }

  /** Fits without the rows of one fold, or on all rows. */
  async fit(labels: RowLabels, learners: Learners, job: Job, heldOut?: number): Promise<Predictor> {
    const members = await Promise.all(
      sharesOf(job, learners.length).map((part, i) => this.fitOne(labels, learners[i].settings, part, heldOut)),
    );
    return averagePredictors(
      members,
      learners.map(({ weight }) => weight),
    );
  }

  /** A predictor for each fold; with no folds, one from all rows. */
  async fitFolds(labels: RowLabels, learners: Learners, job: Job): Promise<Predictor[]> {
    return (await this.crossFit(labels, learners, job)).byFold;
  }

  /** Every fit that was made, and for each fold the mean of those that held it out: one for each deal. */
  async crossFit(labels: RowLabels, learners: Learners, job: Job): Promise<Record<'fits' | 'byFold', Predictor[]>> {
    const { deals, folds, foldCount } = labels;
    if (!deals || foldCount === 0) {
      const fits = await this.fitEachFold(labels, learners, job);
      return { fits, byFold: fits };
    }
    const parts = sharesOf(job, deals.length);
    const byDeal = await Promise.all(
      deals.map((partOf, i) => {
        const dealt = { ...labels, folds: folds.map((fold) => partOf[fold] ?? fold), foldCount: new Set(partOf).size };
        return this.fitEachFold(dealt, learners, parts[i]);
      }),
    );
    const byFold = deals[0].map((_, fold) => averagePredictors(byDeal.map((fits, i) => fits[deals[i][fold]])));
    return { fits: byDeal.flat(), byFold };
  }

  private fitEachFold(labels: RowLabels, learners: Learners, job: Job): Promise<Predictor[]> {
    const parts = sharesOf(job, Math.max(1, labels.foldCount));
    return Promise.all(
      parts.map((part, fold) => this.fit(labels, learners, part, labels.foldCount > 0 ? fold : undefined)),
    );
  }

  /** For each of the scored rows, its margin from a fit without its fold. */
  async heldOutMargins(labels: RowLabels, settings: LearnerSettings, job: Job): Promise<Float32Array> {
    const all = new Float32Array(labels.labels.length).fill(NaN);
    const predictors = await this.fitFolds(labels, [{ settings, weight: 1 }], job);
    predictors.forEach((predictor, fold) => {
      const rows = labels.scored.filter((row) => labels.folds[row] === fold);
      marginsOfRows(predictor, this.rowsFor(settings), rows).forEach((margin, i) => (all[rows[i]] = margin));
    });
    return Float32Array.from(labels.scored, (row) => all[row]);
  }

  private async fitOne(own: RowLabels, settings: LearnerSettings, job: Job, heldOut?: number): Promise<Predictor> {
    const { labels, weights, folds, rows, scored } = own;
    const rest = rows.filter((row) => folds[row] !== heldOut);
    const targets: Targets = { labels, weights, trainRows: rest };
    if ('patience' in settings && settings.patience > 0 && rest.length < rows.length)
      targets.validationRows = scored.filter((row) => folds[row] === heldOut);
    let last: string | undefined;
    const watched: Job = { signal: job.signal, progress: (done, stage) => job.progress?.(done, (last = stage)) };
    const predictor = await this.fitter(
      this.rowsFor(settings),
      targets,
      settings,
      this.seed + 7919 * (heldOut ?? -1),
      watched,
    );
    // A fit that stopped early has not said that it is done.
    if (last !== undefined) job.progress?.(1, last);
    return predictor;
  }

  private rowsFor({ kind }: LearnerSettings): PreparedRows {
    const prepared = this.prepared.get(kind) ?? prepare(this.source, kind);
    this.prepared.set(kind, prepared);
    return prepared;
  }
}
