import { groupBy } from '../../core/collections.ts';
import { fileError } from '../../core/errors.ts';
import { placed } from '../../core/posenet/labeled.ts';
import { plural } from '../../core/words.ts';
import { readHeader } from '../deeplabcut/csv.ts';
import { type ColumnName, isPointColumn, UNIQUE_PARTS } from '../deeplabcut/table.ts';
import { checkLimit, limits } from '../limits.ts';
import { unguardCell } from '../text/cells.ts';
import { parseNumber, type Table } from '../text/table.ts';
import { type ListedLabels, MARK_NAMES, separatePoints, withSlashes } from './listed.ts';

export interface TrainingRows {
  names: (ColumnName | null)[];
  /** With a value for each of `names`. */
  rows: { path: string; values: number[] }[];
}

/** Null if the table is not DeepLabCut's. An image's path is one column in older files, and three in newer ones. */
export function trainingRowsOf(table: Table, file: string): TrainingRows | null {
  const header = readHeader(table);
  if (!header) return null;
  const { names, end } = header;
  const pathColumns = names.findIndex(isPointColumn);
  const rows = table.rows.slice(end).map(({ cells, line }) => {
    const refuse = (problem: string) =>
      fileError(file, `line ${line} ${problem}. Correct it, or save the labels again.`);
    const path = cells.slice(0, pathColumns).filter(Boolean).map(unguardCell).join('/');
    if (path === '') throw refuse('names no image');
    if (cells.length > names.length) throw refuse('has more cells than the header');
    const values = names.map((name, column) => {
      const value = isPointColumn(name) ? parseNumber(cells[column] ?? '') : NaN;
      if (value === null) throw refuse(`has “${cells[column].slice(0, 40)}” where a number is expected`);
      return value;
    });
    return { path, values };
  });
  if (rows.length > 0 && rows.every(({ path }) => /^\d+$/.test(path))) {
    throw fileError(file, 'it holds the poses of a video, not labeled images. Choose a CollectedData file.');
  }
  return { names, rows };
}

/** With a `task`, every point is a corner or a bolus, whatever it is called. */
export function labelsOfRows({ names, rows }: TrainingRows, file: string, task: ListedLabels['task']): ListedLabels {
  const all = names.flatMap((name, column) => {
    const axis = ['x', 'y'].indexOf(name?.coordinate.toLowerCase() ?? '');
    return name && axis >= 0 ? [{ ...name, axis, column }] : [];
  });
  const ofAnimals = all.filter(({ individual }) => individual !== UNIQUE_PARTS);
  const columns = task || ofAnimals.length === 0 ? all : ofAnimals;
  const keypoints = [...new Set(columns.map(({ bodypart }) => bodypart))];
  checkLimit(file, keypoints.length, limits.keypoints, 'keypoints');
  const individuals = [...groupBy(columns, ({ individual }) => individual).values()];
  for (const own of individuals) {
    for (const [bodypart, axes] of groupBy(own, (column) => column.bodypart)) {
      if (axes.length === 2 && axes[0].axis !== axes[1].axis) continue;
      throw fileError(file, `“${bodypart}” must have one column for x and one for y. Correct the header.`);
    }
  }

  const images = rows.map(({ path, values }) => {
    const instances = individuals.map((own) => {
      const points = new Float32Array(2 * keypoints.length).fill(NaN);
      for (const { bodypart, axis, column } of own) points[2 * keypoints.indexOf(bodypart) + axis] = values[column];
      return points.map((value, i) => (Number.isFinite(value + points[i ^ 1]) ? value : NaN));
    });
    const kept = task ? separatePoints(instances) : instances.filter((points) => placed(points).length > 0);
    return { path: withSlashes(path), instances: kept };
  });
  const unique = (all.length - columns.length) / 2;
  const notes = unique > 0 ? [`${file}: left out ${plural(unique, 'body part')} that no animal owns.`] : [];
  return { task, keypoints: task ? [MARK_NAMES[task]] : keypoints, images, notes };
}
