import { readColumns } from '../../features/feature-set.ts';
import { twinColumns } from '../../features/jabs/columns.ts';
import { type FeatureDescription, featureSetOf } from '../../features/registry.ts';
import { mirrorPose } from '../../pose/anatomy.ts';
import type { Pose } from '../../pose/pose.ts';
import type { Subject } from '../../tracks/subject.ts';
import type { ColumnSource } from '../learner.ts';
import { featureSubjectOf, presenceOf } from '../subjects.ts';
import { augmentPose } from './augment.ts';

/** The longest that an animal may be lost and a behavior still be inferred from what came before and after. */
export const MAX_GAP_SECONDS = 10;

/** Plain data. With the pose file and its rate, it is all that the rows depend on, so it can key a cache. */
export interface RowRequest {
  features: FeatureDescription;
  subject: Subject;
  frames: Int32Array;
  mirrored: boolean;
  /** The seed of an augmented copy of the poses, to be used in their place. */
  augmented?: number;
}

export interface Rows {
  /** The frames asked for, less those in which the subject was lost for long. */
  frames: Int32Array;
  /** 1 for each of them in which it was found. */
  tracked: Uint8Array;
  /** Laid out [column][row]. */
  values: Float32Array;
}

export function gatherRows(
  pose: Pose,
  fps: number,
  { features, subject, frames, mirrored, augmented }: RowRequest,
): Rows {
  // As in JABS, its features are learned only from frames in which the animal is present.
  const isJabs = features.name === 'jabs';
  const found = frames.filter(presenceOf(pose, subject, isJabs ? 0 : Math.floor(MAX_GAP_SECONDS * fps)));
  const isTracked = presenceOf(pose, subject);
  const tracked = Uint8Array.from(found, (frame) => +isTracked(frame));
  if (found.length === 0) return { frames: found, tracked, values: new Float32Array(0) };
  const set = featureSetOf(features);
  const range = { start: found[0], end: found[found.length - 1] + 1 };
  let shown = pose;
  if (mirrored && 'anatomy' in features) shown = mirrorPose(pose, features.anatomy.sides);
  if (augmented !== undefined && 'anatomy' in features) shown = augmentPose(pose, features.anatomy, augmented);
  const columns = mirrored && isJabs ? twinColumns(set.columns) : [...set.columns.keys()];
  const table = set.table(shown, fps, featureSubjectOf(subject), range);
  return { frames: found, tracked, values: readColumns(table, columns, found) };
}

/** Blocks of rows, one under the other. */
export function stackRows(blocks: readonly Rows[], columns: number): ColumnSource {
  const stacked = new Float32Array(blocks.reduce((sum, { frames }) => sum + frames.length, 0));
  return {
    rows: stacked.length,
    columns,
    column(index) {
      let offset = 0;
      for (const { frames, values } of blocks) {
        stacked.set(values.subarray(index * frames.length, (index + 1) * frames.length), offset);
        offset += frames.length;
      }
      return stacked;
    },
  };
}
