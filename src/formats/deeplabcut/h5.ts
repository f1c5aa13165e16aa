import { fileError } from '../../core/errors.ts';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5/nodes.ts';
import type { Numbers } from '../hdf5/numbers.ts';
import { checkLimit, limits } from '../limits.ts';
import type { PoseFile } from '../pose-file.ts';
import { countFrames, laterStart } from '../pose-table.ts';
import type { RowBlock } from '../text/number-rows.ts';
import { parsePickle } from './pickle.ts';
import { type ColumnName, isPointColumn, poseFromTable } from './table.ts';

/** A pandas table. pandas keeps columns of each data type in a block of their own. */
interface Frame {
  /** Each column's name at every level, in the table's order. */
  columns: string[][];
  /** The same for the columns of each block. */
  blockColumns: string[][][];
  /** Sets the number of rows, and how they are best cut for reading. Null if they are not numbered. */
  rows: Hdf5Dataset | null;
  read(range: [number, number]): { index: Numbers; blocks: Numbers[] };
  /** For a table of training images: each row's path, and all the values. */
  readImages(): { paths: string[]; blocks: Numbers[] };
}

function pickledNames(value: unknown): string[][] {
  if (!Array.isArray(value)) return [];
  return value.map((levels) =>
    Array.isArray(levels) ? levels.slice(-4).map((name) => (typeof name === 'object' ? '' : String(name))) : [],
  );
}

function tableLayout(group: Hdf5Group): Frame {
  const table = group.requireDataset('table').expectShape(null);
  const fields = table.fieldNames.filter((name) => name.startsWith('values_block_') && table.hasNumericField(name));
  const blockColumns = fields.map((name) => pickledNames(parsePickle(table.textAttribute(`${name}_kind`) ?? '')));
  const axes = parsePickle(group.textAttribute('non_index_axes') ?? '');
  const ordered = Array.isArray(axes) && Array.isArray(axes[0]) ? pickledNames(axes[0][1]) : [];
  const numbered =
    table.hasNumericField('index') &&
    !table.fieldNames.some((name) => name.startsWith('level_')) &&
    group.textAttribute('table_type') !== 'appendable_multiframe';
  return {
    columns: ordered.length > 0 ? ordered : blockColumns.flat(),
    blockColumns,
    rows: numbered ? table : null,
    read(range) {
      const [index, ...blocks] = table.fields(['index', ...fields], range);
      return { index, blocks };
    },
    readImages: () => ({ paths: table.textField('index'), blocks: table.fields(fields) }),
  };
}

function fixedNames(group: Hdf5Group, prefix: string): string[][] {
  const levels: string[][] = [];
  for (let level = 0; level < limits.nesting && group.dataset(`${prefix}_level${level}`); level++) {
    const names = group.requireDataset(`${prefix}_level${level}`).strings();
    const labels = group.requireDataset(`${prefix}_label${level}`).expectShape(levels[0]?.length ?? null);
    checkLimit(group.fileName, labels.shape[0], limits.names, 'columns');
    levels.push(Array.from(labels.numbers(), (label) => names[label] ?? ''));
  }
  return (levels[0] ?? []).map((_, index) => levels.map((names) => names[index]));
}

function fixedLayout(group: Hdf5Group): Frame {
  const prefixes = group.keys().flatMap((name) => /^(block\d+)_values$/.exec(name)?.[1] ?? []);
  // A block of text is one pickled object, with no second axis.
  const numeric = prefixes.filter((prefix) => group.requireDataset(`${prefix}_values`).shape.length === 2);
  const values = numeric.map((prefix) => group.requireDataset(`${prefix}_values`));
  const index = group.dataset('axis1');
  return {
    columns: fixedNames(group, 'axis0'),
    blockColumns: numeric.map((prefix) => fixedNames(group, `${prefix}_items`)),
    rows: index && !index.isText ? (values[0]?.expectShape(index.shape[0], null) ?? null) : null,
    read: (range) => ({ index: index!.numbers(range), blocks: values.map((block) => block.numbers(range)) }),
    readImages: () => ({
      paths: index?.strings() ?? fixedNames(group, 'axis1').map((parts) => parts.join('/')),
      blocks: values.map((block) => block.numbers()),
    }),
  };
}

function columnName(levels: string[]): ColumnName | null {
  if (levels.length < 2) return null;
  return {
    individual: levels.length > 3 ? levels.at(-3) : undefined,
    bodypart: levels.at(-2)!,
    coordinate: levels.at(-1)!,
  };
}

function findFrame(root: Hdf5Group): Frame | undefined {
  for (const group of root.groups()) {
    const layout = group.textAttribute('pandas_type');
    const frame = layout === 'frame' ? fixedLayout(group) : layout === 'frame_table' ? tableLayout(group) : null;
    if (frame?.columns.map(columnName).some(isPointColumn)) return frame;
  }
}

/** What kind of DeepLabCut table the file holds: poses by frame, labeled training images, or none. */
export function deepLabCutH5Kind(root: Hdf5Group): 'poses' | 'training' | null {
  const frame = findFrame(root);
  return frame ? (frame.rows ? 'poses' : 'training') : null;
}

/** Puts the blocks side by side again, so that a point may have its columns in several. */
function joinBlocks(root: Hdf5Group, frame: Frame, read: ReturnType<Frame['read']>, targets: number[][]): RowBlock {
  const { index: keys, blocks } = read;
  const width = frame.columns.length;
  if (blocks.some((block, i) => block.length !== keys.length * targets[i].length))
    throw root.invalid('has column names that do not fit its columns');
  if (blocks.length === 1 && targets[0].length === width && targets[0].every((target, i) => target === i))
    return { keys, values: blocks[0], width };
  const values = new Float32Array(keys.length * width).fill(NaN);
  blocks.forEach((block, i) =>
    targets[i].forEach((target, from) => {
      for (let row = 0; row < keys.length; row++) values[row * width + target] = block[row * targets[i].length + from];
    }),
  );
  return { keys, values, width };
}

/** Where in the table each block's columns belong. */
function targetsOf(root: Hdf5Group, frame: Frame): number[][] {
  const positions = new Map(frame.columns.map((levels, position) => [JSON.stringify(levels), position]));
  const targets = frame.blockColumns.map((columns) =>
    columns.map((levels) => positions.get(JSON.stringify(levels)) ?? -1),
  );
  if (targets.flat().includes(-1)) throw root.invalid('has column names that do not fit its columns');
  return targets;
}

/** For a file whose kind is "training": its columns, and each image's path with a value for every column. */
export function readTrainingRows(root: Hdf5Group) {
  const frame = findFrame(root)!;
  const { paths, blocks } = frame.readImages();
  if (blocks.length === 0)
    throw fileError(root.fileName, 'its points are stored as Python objects. Use the CSV file beside it.');
  const { values, width } = joinBlocks(
    root,
    frame,
    { index: new Int32Array(paths.length), blocks },
    targetsOf(root, frame),
  );
  const rows = paths.map((path, row) => ({
    path,
    values: frame.columns.map((_, column) => values[row * width + column]),
  }));
  return { names: frame.columns.map(columnName), rows };
}

export function readDeepLabCutH5(root: Hdf5Group): Omit<PoseFile, 'format'> {
  const frame = findFrame(root)!;
  const rows = frame.rows!;
  checkLimit(root.fileName, rows.shape[0], limits.frames, 'frames');
  checkLimit(root.fileName, rows.shape[0] * frame.columns.length, 2 * limits.poseValues, 'cells');
  const targets = targetsOf(root, frame);
  const ranges = rows.blocks();
  const notices: string[] = [];
  // The frame numbers are read first, so that the values need never be held whole.
  const keys = ranges.map((range) => frame.read(range).index);
  const frames = countFrames(root.fileName, keys, notices);
  function* blocks() {
    for (const range of ranges) yield joinBlocks(root, frame, frame.read(range), targets);
  }
  return {
    pose: poseFromTable(root.fileName, frame.columns.map(columnName), frames, blocks(), notices),
    notices,
    ...laterStart(keys),
  };
}
