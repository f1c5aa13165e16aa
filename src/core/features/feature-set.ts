import type { Pose } from '../pose/pose.ts';
import type { Interval } from '../tracks/interval.ts';

/** The animal that a row describes and, for a directed behavior, the animal that it acts on. */
export interface FeatureSubject {
  animal: number;
  target?: number;
}

/** The features of one subject in one recording. Columns are computed when asked for, at the frames asked for. */
export interface FeatureTable {
  readonly frames: number;
  /** Writes column `index` at `frames` (ascending) to `out`, which has the same length. Missing is NaN. */
  read(index: number, frames: Int32Array, out: Float32Array): void;
}

/** Turns poses into named columns. It is rebuilt from a JSON description, which a model file carries. */
export interface FeatureSet {
  readonly columns: readonly string[];
  /** With `range`, only frames inside it will be read, so the rest need not be prepared. */
  table(pose: Pose, fps: number, subject: FeatureSubject, range?: Interval): FeatureTable;
  /** A column in plain words, and the keypoints that it is about. */
  describe(index: number): { text: string; keypoints: string[] };
}
