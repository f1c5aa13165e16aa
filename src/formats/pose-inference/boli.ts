import { stringify } from 'yaml';
import type { BoliCounts } from '../../core/heatmaps/boli-counts.ts';

/** Without an extension: the counts are written as YAML, as a table and as a figure. */
export const BOLI_SUFFIX = '_fecal_boli_counts';

export function encodeBoliCounts({ sampleIntervalMin, samples }: BoliCounts): Uint8Array {
  const counts = samples.map(({ points }) => points?.length ?? null);
  return new TextEncoder().encode(stringify({ sample_interval_min: sampleIntervalMin, fecal_boli_counts: counts }));
}
