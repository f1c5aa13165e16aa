export interface TabmSettings {
  kind: 'tabm';
  /** Networks that share their large matrices and differ in their scalings, biases and heads. */
  members: number;
  blocks: number;
  width: number;
  /** Quantile bins for each column, and the numbers that each column is embedded as. */
  bins: number;
  embedding: number;
  dropout: number;
  learningRate: number;
  weightDecay: number;
  batchSize: number;
  epochs: number;
  /** With validation rows, stop after this many epochs without a lower log loss and keep the best; 0 never stops. */
  patience: number;
}

/** Small enough to train on one core while the user waits. */
export const TABM: TabmSettings = {
  kind: 'tabm',
  members: 8,
  blocks: 2,
  width: 64,
  bins: 8,
  embedding: 2,
  dropout: 0.2,
  learningRate: 0.003,
  weightDecay: 0.0005,
  batchSize: 256,
  epochs: 8,
  patience: 5,
};
