import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { isAnvil, readAnvil } from '../anvil/read.ts';
import { isBentoAnnot, readBentoAnnot } from '../bento/annot.ts';
import { isCaltechText, readCaltechText } from '../bento/caltech.ts';
import { readBorisExport } from '../boris/exports.ts';
import { readDeepEthogram } from '../deepethogram/read.ts';
import type { LabelFile, LabelReadOptions } from '../label-file.ts';
import { limits } from '../limits.ts';
import { readMabeLabels } from '../mabe/annotations.ts';
import { sniffPoseFormat } from '../registry.ts';
import { isSimba, narrowSimba, readSimba } from '../simba/read.ts';
import { readAnyTable, type TableKind } from '../tables/read-table.ts';
import { isZip } from '../text/content.ts';
import { decodeText } from '../text/decode.ts';
import { checkTextSize, parseSheet, readSheets, readWhole, type Sheet } from '../text/sheets.ts';
import { peekTable, type Table } from '../text/table.ts';
import { parseXml } from '../text/xml.ts';
import { Collector, listOf, quoted } from './collector.ts';
import { notLabels } from './not-labels.ts';
import { readJsonLabels } from './read-json.ts';

const TOOL_TABLES = [readBorisExport, readMabeLabels, readDeepEthogram, readSimba];
const HEAD_CHARACTERS = 2 ** 14;
/** Past this, a SimBA table is read piece by piece. */
const WIDE_TABLE_BYTES = 4 * 2 ** 20;

const hasMapping = ({ mapping = {} }: LabelReadOptions) => Object.values(mapping).some((value) => value !== undefined);

function readSheet(sheet: Sheet, collector: Collector, options: LabelReadOptions): TableKind | undefined {
  for (const read of hasMapping(options) ? [] : TOOL_TABLES) {
    const kind = read(sheet, collector, options);
    if (kind) return kind;
  }
  return readAnyTable(sheet, collector, options.mapping);
}

function notLabelTable(file: string, { rows }: Table): Error {
  const { cells } = rows[0];
  if (cells[0].startsWith('version https://git-lfs'))
    return notLabels(file, 'a Git LFS pointer to a file that was not downloaded');
  const start = `that starts with ${quoted(cells.join(', '))}`;
  if (rows.slice(0, 40).every((row) => row.cells.length < 2)) return notLabels(file, `text ${start}`);
  return notLabels(
    file,
    `a table ${start}`,
    'if it holds labels, name its columns (--start-column, --behavior-column)',
  );
}

function readTables(all: Sheet[], file: string, options: LabelReadOptions): LabelFile {
  const sheets = all.filter(({ name }) => name === undefined || name === (options.sheet ?? name));
  if (sheets.length === 0)
    throw fileError(
      file,
      `it has no sheet ${quoted(options.sheet ?? '')}. Choose from ${listOf(all.map(({ name = '' }) => name))}.`,
    );
  const tried = sheets.map((sheet) => {
    const collector = new Collector(file);
    return { sheet, collector, kind: readSheet(sheet, collector, options) };
  });
  const found = tried.filter(({ kind }) => kind);
  const kind = found.at(0)?.kind;
  if (!kind) throw notLabelTable(file, sheets[0]);
  let { collector } = found[0];
  if (found.length > 1) {
    // Only now is it known that sheets without a column of recordings must be told apart by their names.
    collector = new Collector(file);
    for (const { sheet } of found) {
      collector.sheet = sheet.name;
      readSheet(sheet, collector, options);
    }
  }
  const others = tried.filter((one) => !one.kind).map(({ sheet }) => sheet.name ?? '');
  if (others.length > 0) collector.notices.add(`No labels were found in the sheets ${listOf(others)}.`);
  const read = { ...collector.finish(kind.format, kind.absence), mapping: kind.mapping };
  // Such a table cannot leave out an annotator who lacks one video.
  if (kind.format === 'annotator-table') read.recordings = read.recordings.filter(({ spans }) => spans.length > 0);
  return read;
}

async function readText(source: ByteSource, options: LabelReadOptions): Promise<LabelFile> {
  const file = source.name;
  const bytes = await readWhole(source);
  // Some Windows programs end a text file with Ctrl+Z.
  const decoded = decodeText(bytes, file);
  const text = decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded;
  const head = text.slice(0, HEAD_CHARACTERS).trimStart();
  if (head.startsWith('{')) return readJsonLabels(text, bytes, file, options);
  if (/^\[\s*[[{"\]]/.test(head)) throw notLabels(file, 'a JSON list');
  if (/^<(!doctype html|html|table)/i.test(head)) throw notLabels(file, 'a web page', 'export it as CSV, TSV or xlsx');
  if (/^<([?!]|[\w:]+[^>\n]*>\s*(<|$))/.test(head)) {
    const root = parseXml(text, file);
    if (!isAnvil(root)) throw notLabels(file, `XML of the kind ${quoted(root.name)}`);
    return readAnvil(root, file, options);
  }
  const readLines = isBentoAnnot(head) ? readBentoAnnot : isCaltechText(head) ? readCaltechText : undefined;
  if (!readLines) return readTables([parseSheet(text, file)], file, options);
  checkTextSize(text, file);
  return readLines(
    text.split(/\r*\n|\r/).map((line) => line.trim()),
    file,
    options,
  );
}

/** Reads a file of labels in any format, which it tells by content. In a browser, call it from a worker. */
export async function readLabelFile(source: ByteSource, options: LabelReadOptions = {}): Promise<LabelFile> {
  const file = source.name;
  const start = await source.read(0, 4);
  if (isZip(start)) return readTables(await readSheets(source), file, options);
  const head = await peekTable(source, limits.tableColumns);
  if (head === 'empty') throw fileError(file, 'the file is empty. Save or copy it again.');
  if (typeof head !== 'string' && isSimba(head) && !hasMapping(options)) {
    const narrow = source.size > WIDE_TABLE_BYTES && (await narrowSimba(source, head));
    return narrow ? readTables([narrow], file, options) : readText(source, options);
  }
  // Under a neutral name, so that only the content decides.
  const unnamed = {
    name: 'labels',
    size: source.size,
    read: source.read.bind(source),
    readSync: source.readSync.bind(source),
    close() {},
  };
  const poses = await sniffPoseFormat(unnamed);
  if (poses)
    throw notLabels(file, `a pose file (${poses})`, "put it in the project's folder, and choose the file of labels");
  if (String.fromCharCode(...start) === 'PAR1') {
    const { readParquetTable } = await import('../mabe/parquet-table.ts');
    return readTables([await readParquetTable(source)], file, options);
  }
  if (head === 'an old Excel or Word file') throw notLabels(file, head, 'save it as xlsx or CSV');
  if (typeof head === 'string') throw notLabels(file, head);
  return readText(source, options);
}
