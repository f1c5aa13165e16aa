import { z } from 'zod';
import {
  CLUSTER_LIMITS,
  type ClusterModel,
  columnNames,
  MISSING_POLICIES,
  NORMALIZATIONS,
} from '../../core/clustering/model.ts';
import { fileError } from '../../core/errors.ts';
import { formatCount } from '../../core/words.ts';
import { encodeJson } from '../json.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

const KIND = 'boutline-centroids';

const schema = z.object({
  kind: z.literal(KIND, 'this is not a file of saved centroids'),
  features: z.array(z.string()).min(1),
  offsets: z.array(z.int().min(-CLUSTER_LIMITS.offset).max(CLUSTER_LIMITS.offset)).min(1),
  normalize: z.enum(NORMALIZATIONS),
  missing: z.enum(MISSING_POLICIES),
  sds: z.array(z.number().positive()),
  weights: z.array(z.number().nonnegative()),
  medians: z.array(z.number()),
  centroids: z.array(z.array(z.number()).max(CLUSTER_LIMITS.columns)).min(1).max(CLUSTER_LIMITS.clusters),
});

/** `columns` is for people and their scripts; it follows from the features and offsets. */
export function encodeCentroids({ centroids, ...scaling }: ClusterModel): Uint8Array {
  return encodeJson({
    formatVersion: FORMAT_VERSION,
    kind: KIND,
    ...scaling,
    columns: columnNames(scaling),
    centroids,
  });
}

export function parseCentroids(bytes: Uint8Array, file: string): ClusterModel {
  const { features, offsets, normalize, missing, sds, weights, medians, centroids } = parseVersioned(
    schema,
    bytes,
    file,
  );
  const check = (name: string, { length }: number[], wanted: number) => {
    if (length === wanted) return;
    throw fileError(
      file,
      `${name} has ${formatCount(length)} values instead of ${formatCount(wanted)}. Save it again.`,
    );
  };
  for (const [name, values] of Object.entries({ sds, weights, medians })) check(`“${name}”`, values, features.length);
  centroids.forEach((values, i) => check(`centroid ${i}`, values, features.length * offsets.length));
  return { features, offsets, normalize, missing, sds, weights, medians, centroids };
}
