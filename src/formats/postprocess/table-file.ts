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

function headerLines({ behavior, filter, rules }: TableHeader): [string[], Cell[]] {
  const values = [behavior, filter.interpolate, filter.stitch, filter.minBout, ...(rules ? [rules] : [])];
  return [HEADER_NAMES.slice(0, values.length), values];
}

export const encodeTableFile = (file: TableFile): Uint8Array => encodeCsv(file, { preamble: headerLines(file.header) });

export type TableFormat = 'csv' | 'xlsx';

/** A workbook keeps the header on a second sheet, so that the table can be sorted and filtered. */
export async function encodeTableAs(file: TableFile, format: TableFormat): Promise<Uint8Array> {
  if (format === 'csv') return encodeTableFile(file);
  const [columns, values] = headerLines(file.header);
  const { encodeXlsx } = await import('../tables/write-xlsx.ts');
  return encodeXlsx([
    { ...file, name: file.kind },
    { name: 'settings', columns, rows: [values] },
  ]);
}
