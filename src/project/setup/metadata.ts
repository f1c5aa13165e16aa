import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { unguardCell } from '../../formats/text/cells.ts';
import { readSheets, type Sheet } from '../../formats/text/sheets.ts';
import type { ProjectIndex } from '../project.ts';
import { recordingFinder } from './find-recordings.ts';

const MAX_ROWS = 100_000;
const MAX_COLUMNS = 500;
/** How spreadsheets and R write a value that is not known. "None" is a treatment. */
const UNKNOWN = /^(|NA|N\/A|#N\/A|NaN|nan)$/;

export interface MetadataOptions {
  /** The column that names the recordings; by default, the one that names the most. */
  keyColumn?: string;
  /** That column holds a part of their names, such as an animal's id, so a row may be about several. */
  partial?: boolean;
}

export interface MetadataPlan {
  columns: string[];
  keyColumn: string;
  /** The columns that become tags. */
  tags: string[];
  /** `values` follow `tags`, and are empty where the table says nothing. */
  matched: { id: string; values: string[] }[];
  skipped: { line: number; name: string; reason: string }[];
  /** The recordings that no row is about. */
  unmatched: string[];
  /** Values that would make two groups, and may be meant as one. */
  doubts: string[];
}

type Find = ReturnType<typeof recordingFinder>;

/** A title may come first: the header is the first of the fullest rows above any that names a recording. */
function splitHeader({ rows }: Sheet, find: Find) {
  const filled = rows.slice(0, 20).map(({ cells }) => cells.filter(Boolean).length);
  const firstMatch = rows
    .slice(0, 20)
    .findIndex(({ cells }, row) => filled[row] > 1 && cells.some((cell) => find(unguardCell(cell)).length > 0));
  const above = filled.slice(0, firstMatch > 0 ? firstMatch : undefined);
  const widest = Math.max(...above);
  const at = above.indexOf(widest);
  const [header, ...body] = rows.slice(at).map(({ cells, line }) => ({ cells: cells.map(unguardCell), line }));
  return { header: header.cells.map((name) => name.normalize('NFC')), body };
}

function layoutOf(sheet: Sheet, find: Find, wanted?: string) {
  const { header, body } = splitHeader(sheet, find);
  const scores = header.map((name, column) =>
    name === '' && column > 0 ? -1 : new Set(body.flatMap(({ cells }) => find(cells[column] ?? ''))).size,
  );
  const key =
    wanted === undefined
      ? scores.indexOf(Math.max(...scores))
      : header.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
  return { header, body, key, score: scores[key] ?? -1 };
}

function matchRows({ header, body, key }: ReturnType<typeof layoutOf>, find: Find, partial = false) {
  const columns = [...header.keys()].filter((column) => column !== key && header[column] !== '');
  const found = new Map<string, (string | null)[]>();
  const skipped: MetadataPlan['skipped'] = [];
  for (const { cells, line } of body) {
    const name = cells[key] ?? '';
    const ids = find(name);
    const skip = (reason: string) => skipped.push({ line, name, reason });
    if (ids.length === 0) skip(name ? 'No recording has this name.' : 'The row names no recording.');
    else if (ids.length > 1 && !partial)
      skip(`It could be ${ids.slice(0, 3).join(' or ')}. Add the folder to the name.`);
    else if (cells.length > header.length) skip('The row has more cells than the header.');
    else {
      for (const id of ids) {
        const values = found.get(id) ?? columns.map(() => '');
        columns.forEach((column, i) => {
          const value = (cells[column] ?? '').normalize('NFC');
          if (UNKNOWN.test(value) || values[i] === value || values[i] === null) return;
          if (values[i] !== '') skip(`Another row gives ${id} another ${header[column]}, so that tag is left out.`);
          values[i] = values[i] === '' ? value : null;
        });
        found.set(id, values);
      }
    }
  }
  return { tags: columns.map((column) => header[column]), found, skipped };
}

function lookalikes(tag: string, values: readonly string[]): string[] {
  const firsts = new Map<string, string>();
  return [...new Set(values)].flatMap((value) => {
    const key = value
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\s|\.$/g, '');
    if (!firsts.has(key)) firsts.set(key, value);
    return firsts.get(key) === value
      ? []
      : `${tag} has both “${firsts.get(key)}” and “${value}”, which count as different.`;
  });
}

/** Matches the rows of a CSV, TSV or xlsx table with recordings. Nothing is changed. */
export async function planMetadata(
  { recordings }: Pick<ProjectIndex, 'recordings'>,
  source: ByteSource,
  { keyColumn, partial }: MetadataOptions = {},
): Promise<MetadataPlan> {
  const file = source.name;
  const find = recordingFinder(recordings, partial);
  const sheets = await readSheets(source);
  if (sheets.some(({ rows }) => rows.length > MAX_ROWS || rows.some(({ cells }) => cells.length > MAX_COLUMNS)))
    throw fileError(file, 'it is too large to be a table of metadata. Choose one with a row for each recording.');
  const layout = sheets.map((sheet) => layoutOf(sheet, find, keyColumn)).reduce((a, b) => (b.score > a.score ? b : a));
  const { header, body, key } = layout;
  const columns = header.filter(Boolean);
  if (key < 0) throw fileError(file, `it has no column “${keyColumn}”. Its columns are: ${columns.join(', ')}.`);
  if (header.length < 2 || body.length === 0) {
    throw fileError(
      file,
      `it is not a table of metadata: it starts with “${header.join(', ').slice(0, 60)}”. Expected a header, then a row for each recording with its name and its tags.`,
    );
  }
  if (find(header[key]).length > 0 && !partial)
    throw fileError(file, `its first row is about ${header[key]}. Add a header above it that names the columns.`);
  const twice = columns.find((name, i) => columns.indexOf(name) < i);
  if (twice) throw fileError(file, `two columns are called “${twice}”. Give each its own name.`);
  const { tags, found, skipped } = matchRows(layout, find, partial);
  const ids = recordings.map(({ id }) => id);
  return {
    columns,
    keyColumn: header[key],
    tags,
    matched: ids
      .filter((id) => found.has(id))
      .map((id) => ({ id, values: found.get(id)!.map((value) => value ?? '') })),
    skipped,
    doubts: tags.flatMap((tag, i) =>
      lookalikes(
        tag,
        [...found.values()].map((values) => values[i] ?? ''),
      ),
    ),
    unmatched: ids.filter((id) => !found.has(id)),
  };
}
