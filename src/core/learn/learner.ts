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
