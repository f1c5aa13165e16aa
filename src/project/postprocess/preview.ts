import type { TableFile } from '../../formats/postprocess/table-file.ts';

/** More would hold up the page that shows them. */
export const PREVIEW_ROWS = 2700;

/** The start of a table, and how many rows the whole has. */
export interface TablePreview extends TableFile {
  total: number;
}

export interface SavedFile {
  name: string;
  bytes: Uint8Array;
}

export function previewOf(table: TableFile, total = table.rows.length): TablePreview {
  return { ...table, rows: table.rows.slice(0, PREVIEW_ROWS), total };
}
