export const NORMALIZATIONS = ['none', 'global', 'recording'] as const;
export const MISSING_POLICIES = ['drop', 'impute_weight'] as const;

export interface ClusterOptions {
  clusters: number;
  /** A frame's row holds each feature at each of these distances in frames. */
  offsets: readonly number[];
  seed: number;
  /** Divides each feature by its population standard deviation, over all recordings or within each. */
  normalize: (typeof NORMALIZATIONS)[number];
  /** A factor for the features whose names contain the key. */
  featureWeights: Readonly<Record<string, number>>;
  /** A row with missing values gets no label, or is filled with medians and weighs as much as it has of its own. */
  missing: (typeof MISSING_POLICIES)[number];
  /** Rows between two moves of the centroids. */
  batchSize: number;
  /** Frames that are prepared, and shuffled, together. */
  chunkSize: number;
  epochs: number;
}

export const DEFAULT_CLUSTERING: ClusterOptions = {
  clusters: 25,
  offsets: Array.from({ length: 31 }, (_, i) => i - 15),
  seed: 0,
  normalize: 'none',
  featureWeights: {},
  missing: 'drop',
  batchSize: 1024,
  chunkSize: 10_000,
  epochs: 3,
};

export const CLUSTER_LIMITS = { clusters: 1000, columns: 20_000, offset: 10_000 } as const;

/** All that is needed to label another recording. A value is divided by its feature's `sds` and multiplied by `weights`. */
export interface ClusterModel extends Pick<ClusterOptions, 'offsets' | 'normalize' | 'missing'> {
  features: readonly string[];
  /** All 1 unless `normalize` is global. */
  sds: number[];
  weights: number[];
  /** Of the scaled values. They stand in for missing ones. */
  medians: number[];
  /** Scaled, in the order of `columnNames`. */
  centroids: number[][];
}

/** A column for each feature. NaN is missing. */
export type Columns = readonly ArrayLike<number>[];

export interface FeatureSource {
  handle: string;
  load(): Promise<Columns> | Columns;
}

export const columnNames = ({ features, offsets }: Pick<ClusterModel, 'features' | 'offsets'>): string[] =>
  features.flatMap((feature) => offsets.map((offset) => `${feature}_t${offset > 0 ? '+' : ''}${offset}`));

export const clusteringName = (clusters: number): string => `kmeans_${clusters}`;
