import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { unguardCell } from '../text/cells.ts';
import { readSheets } from '../text/sheets.ts';
import { findHeader } from '../text/table.ts';
import { withSlashes } from './listed.ts';

/** A table with the columns `name`, for an image or its folder, and `category`. */
export async function readCategories(source: ByteSource): Promise<Map<string, string>> {
  for (const sheet of await readSheets(source)) {
    const header = findHeader(sheet, (cells) => cells.includes('name') && cells.includes('category'));
    if (header < 0) continue;
    const titles = sheet.rows[header].cells.map((cell) => cell.toLowerCase());
    const pairs = sheet.rows
      .slice(header + 1)
      .map(({ cells }) => ['name', 'category'].map((title) => unguardCell(cells[titles.indexOf(title)] ?? '')));
    return new Map(
      pairs.filter(([, category]) => category !== '').map(([name, category]) => [withSlashes(name), category]),
    );
  }
  throw fileError(source.name, 'it needs a header with the columns “name” and “category”.');
}
