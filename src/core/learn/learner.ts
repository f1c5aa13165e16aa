import type { Job } from '../job.ts';

/** Rows to learn from, a column at a time, so that a learner holds only what it needs (bytes, for trees). */
export interface ColumnSource {
  readonly rows: number;
  readonly columns: number;
  /** The values of one column; missing is NaN. Valid until the next call. */
  column(index: number): Float32Array;
}

export interface Targets {
  /** 1 for the behavior, 0 for its absence; one per row. */
  labels: Uint8Array;
  weights?: Float32Array;
  /** The rows to fit on, ascending; all of them when left out. */
  trainRows?: Int32Array;
  /** Rows held back to decide when to stop. */
  validationRows?: Int32Array;
}

/** Every learner treats a value as missing unless its size is below this: so NaN, the infinities and the limit itself. */
export const VALUE_LIMIT = 2 ** 100;

export function isPresent(value: number): boolean {
  return Math.abs(value) < VALUE_LIMIT;
}

export function rowsToFit({ labels, trainRows }: Targets): Int32Array {
  return trainRows ?? new Int32Array(labels.length).map((_, row) => row);
}

/** Call the result between steps of long work: it reports progress, and now and then lets a cancel message arrive. */
export function pacer(job: Job, stage: string): (fraction: number) => Promise<void> {
  let lastPause = Date.now();
  return async (fraction) => {
    job.progress?.(fraction, stage);
    if (Date.now() - lastPause > 100) {
      await new Promise((resume) => setTimeout(resume));
      lastPause = Date.now();
    }
    job.signal?.throwIfAborted();
  };
}

const SLAB_VALUES = 2 ** 25;

/** Copies of some columns, for code that needs whole rows: as many rows at a time as fit in 128 MB. */
export function* rowSlabs(source: ColumnSource, columns: Int32Array) {
  const most = Math.ceil(SLAB_VALUES / Math.max(1, columns.length));
  const copies = Array.from(columns, () => new Float32Array(Math.min(most, source.rows)));
  for (let first = 0; first < source.rows; first += most) {
    const rows = Math.min(most, source.rows - first);
    columns.forEach((column, i) => copies[i].set(source.column(column).subarray(first, first + rows)));
    yield { first, rows, values: copies };
  }
}
