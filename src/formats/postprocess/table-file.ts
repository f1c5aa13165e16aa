import type { FilterSizes } from '../../core/bouts/filter.ts';
import type { Cell, Table } from '../../core/table.ts';
import { encodeCsv } from '../tables/write-csv.ts';

export type TableKind = 'bouts' | 'summaries';

/** The two lines above the column names. */
export interface TableHeader {
  behavior: string;
  /** NaN for a size that a file leaves empty. */
  filter: FilterSizes;
  /** A heuristic classifier's definition, in words. */
  rules?: string;
}

/** A bout table or a summary table, laid out as JABS-postprocess does. */
export interface TableFile extends Omit<Table, 'name'> {
  kind: TableKind;
  header: TableHeader;
}

export const HEADER_NAMES = ['Behavior', 'Interpolate Size', 'Stitch Gap', 'Min Bout Length', 'Feature Rules'] as const;

export function encodeTableFile(file: TableFile): Uint8Array {
  const { behavior, filter, rules } = file.header;
  const values: Cell[] = [behavior, filter.interpolate, filter.stitch, filter.minBout, ...(rules ? [rules] : [])];
  return encodeCsv(file, { preamble: [HEADER_NAMES.slice(0, values.length), values] });
}
