import type { ByteSource } from '../../core/bytes.ts';
import { plural } from '../../core/words.ts';
import type { PoseFile } from '../pose-file.ts';
import { clearUnseen, ONE_ANIMAL_SCORER } from '../pose-inference/unseen.ts';
import { countFrames, laterStart, firstRowAfter } from '../pose-table.ts';
import { readNumberRows, type RowLayout } from '../text/number-rows.ts';
import { unguardCell } from '../text/cells.ts';
import { findHeader, type Table } from '../text/table.ts';
import { type ColumnName, isPointColumn, poseFromTable } from './table.ts';

interface Header {
  scorer: string;
  names: (ColumnName | null)[];
  /** The index of the first row after the header. */
  end: number;
}

/** Lightning Pose writes DeepLabCut's layout, with the kind of model as the scorer. */
const LIGHTNING_SCORER = /^(heatmap|regression)\w*_tracker|^ensemble-kalman_tracker/;

/** Levels are taken by position, up from the row of x and y, since other tools rename them. */
export function readHeader(table: Table): Header | null {
  const last = findHeader(
    table,
    (cells) => cells.includes('x', 1) && cells.includes('y', 1) && (cells[0] === 'coords' || cells[1] === 'x'),
  );
  if (last < 1) return null;
  const coordinates = table.rows[last].cells;
  const level = (up: number) => (table.rows[last - up]?.cells.length > 1 ? table.rows[last - up].cells : undefined);
  const isNamed = (up: number, name: RegExp) => name.test(level(up)?.[0] ?? '');
  const bodyparts = level(1);
  if (!bodyparts || !(isNamed(0, /^coords$/i) || isNamed(1, /^body ?parts?$/i))) return null;
  const several = isNamed(2, /^individuals?$/i) || (isNamed(3, /^scorer$/i) && !isNamed(2, /^scorer$/i));
  const individuals = several ? level(2) : undefined;
  // A spreadsheet with merged cells names only the first column of each group.
  let [individual, bodypart] = ['', ''];
  const names = coordinates.map((coordinate, index) => {
    if (index === 0) return null;
    individual = unguardCell(individuals?.[index] || individual);
    bodypart = unguardCell(bodyparts[index] || bodypart);
    return { individual: several ? individual : undefined, bodypart, coordinate };
  });
  // pandas adds a row for the name of the index, if it has one.
  const next = table.rows[last + 1]?.cells;
  const namesIndex = next?.length === 1 && /^[a-z_ ]+$/i.test(next[0]);
  return { scorer: level(several ? 3 : 2)?.[1] ?? '', names, end: last + (namesIndex ? 2 : 1) };
}

/** Whether the rows are images that were labeled to train a network, as in CollectedData files. */
export function isTrainingTable(table: Table): boolean {
  const header = readHeader(table);
  return header !== null && /labeled-data|\.(png|jpe?g|tiff?|bmp)$/i.test(table.rows[header.end]?.cells[0] ?? '');
}

export function sniffDeepLabCutCsv(table: Table): string | null {
  const header = readHeader(table);
  if (!header || isTrainingTable(table)) return null;
  return LIGHTNING_SCORER.test(header.scorer) ? 'lightning-pose-csv' : 'deeplabcut-csv';
}

export async function readDeepLabCutCsv(source: ByteSource, table: Table): Promise<Omit<PoseFile, 'format'>> {
  const { scorer, names, end } = readHeader(table)!;
  const layout: RowLayout = {
    separator: table.separator,
    firstLine: firstRowAfter(source.name, table, end),
    columns: names.map((name, index) => (index === 0 ? 'key' : isPointColumn(name) ? 'number' : 'ignored')),
    mayEndAfter: (cells) => names[cells]?.coordinate.toLowerCase() === 'x',
  };
  const { blocks } = await readNumberRows(source, layout);
  const notices: string[] = [];
  const keys = blocks.map((block) => block.keys);
  const frames = countFrames(source.name, keys, notices);
  const pose = poseFromTable(source.name, names, frames, blocks, notices);
  const unseen = scorer === ONE_ANIMAL_SCORER ? clearUnseen(pose) : 0;
  if (unseen > 0) notices.push(`No pose in ${plural(unseen, 'frame')}, where the network saw no animal.`);
  return { pose, notices, ...laterStart(keys) };
}
