import type { ByteSource } from '../../core/bytes.ts';
import { readColumns } from '../../core/features/feature-set.ts';
import { type Column, columnsOf } from '../../core/features/jabs/columns.ts';
import { contextOf } from '../../core/features/jabs/context.ts';
import type { JabsDescription } from '../../core/features/jabs/description.ts';
import { jabsFeatures } from '../../core/features/jabs/jabs.ts';
import type { Job } from '../../core/job.ts';
import { pacer } from '../../core/learn/learner.ts';
import type { Pose } from '../../core/pose/pose.ts';
import { readHdf5 } from '../hdf5/read.ts';
import type { Hdf5Writer } from '../hdf5/write.ts';

export const FEATURE_VERSION = 17;
export const PER_FRAME_GROUP = 'per_frame';

export const windowGroup = (size: number): string => `window_features_${size}`;

/** Columns are computed a few at a time, about this many values, but enough of them to share their work. */
const BATCH_VALUES = 2 ** 21;
const FEWEST_IN_BATCH = 42;

/** What tells JABS whether a `features.h5` is current, and what it holds. */
export interface FeatureFileInfo {
  version?: number;
  identity?: number;
  poseHash?: string;
  /** Centimeters to a pixel; absent for features in pixels. */
  scale?: number;
  /** The number of columns in each group. */
  groups: Map<string, number>;
  windowSizes: number[];
}

export function readFeatureFileInfo(source: ByteSource): Promise<FeatureFileInfo> {
  return readHdf5(source, (root) => {
    const groups = root.group('features')?.groups() ?? [];
    return {
      version: root.numberAttribute('version'),
      identity: root.numberAttribute('identity'),
      poseHash: root.textAttribute('pose_hash'),
      scale: root.numberAttribute('distance_scale_factor'),
      groups: new Map(groups.map((group) => [group.name, group.keys().length])),
      windowSizes: groups.flatMap(({ name }) => /^window_features_(\d+)$/.exec(name)?.[1] ?? []).map(Number),
    };
  });
}

export interface FeatureFileSubject {
  pose: Pose;
  identity: number;
  /** Everything that the pose file allows. */
  description: JabsDescription;
}

/** Everything in a `features.h5` but the group `features`. */
export function writeFeatureHeader(root: Hdf5Writer, subject: FeatureFileSubject, poseHash: string): void {
  const { pose, identity, description } = subject;
  root
    .attribute('version', { type: 'int64', values: FEATURE_VERSION })
    .attribute('identity', { type: 'int64', values: identity })
    .attribute('num_frames', { type: 'int64', values: pose.frames })
    .attribute('pose_hash', poseHash);
  if (description.units === 'cm')
    root.attribute('distance_scale_factor', { type: 'float32', values: pose.cmPerPixel! });
  const { present, social, arena, closestLixit } = contextOf(pose, identity, description);
  root.dataset('frame_valid', { type: 'uint8', values: present });
  if (social) {
    root.dataset('closest_identities', { type: 'int16', values: social.closest });
    root.dataset('closest_fov_identities', { type: 'int16', values: social.closestInView });
  }
  if (arena) {
    root.dataset('closest_corners', { type: 'int8', values: arena.closestCorner });
    root.dataset('avg_wall_length', { type: 'float64', values: arena.meanWallLength });
    const walls = root.group('wall_distances');
    arena.wallDistances.forEach((values, wall) => walls.dataset(`wall_${wall}`, { type: 'float32', values }));
  }
  if (closestLixit) root.dataset('closest_lixit', { type: 'uint8', values: closestLixit });
}

/**
 * Adds to `features` the group for one window size or, with none, the per-frame group. Nothing is compressed: that
 * would take ten times as long as computing, and single precision alone makes the file smaller than JABS's.
 */
export async function writeFeatureGroup(
  features: Hdf5Writer,
  { pose, identity, description }: FeatureFileSubject,
  windowSize: number | undefined,
  job: Job,
): Promise<void> {
  const windowed = windowSize !== undefined;
  const own = { ...description, window: windowed, fft: windowed, ...(windowed && { windowSize }) };
  const table = jabsFeatures(own).table(pose, 30, { animal: identity });
  const wanted = [...columnsOf(own).entries()].filter(([, { window }]) => (window !== undefined) === windowed);
  const group = features.group(windowed ? windowGroup(windowSize) : PER_FRAME_GROUP);
  const { frames } = pose;
  const everyFrame = new Int32Array(frames).map((_, frame) => frame);
  const pace = pacer(job, 'Computing features');
  const batchSize = Math.max(FEWEST_IN_BATCH, Math.floor(BATCH_VALUES / frames));
  for (let first = 0; first < wanted.length; first += batchSize) {
    const batch = wanted.slice(first, first + batchSize);
    const values = readColumns(
      table,
      batch.map(([index]) => index),
      everyFrame,
    );
    batch.forEach(([, column], i) =>
      group.dataset(column.name, { type: typeOf(column), values: values.subarray(i * frames, (i + 1) * frames) }),
    );
    await pace((first + batch.length) / wanted.length);
  }
}

const typeOf = ({ feature }: Column) => (feature.kind === 'mask' ? 'int8' : 'float32');
