import { z } from 'zod';
import type { Hdf5Group } from '../hdf5/nodes.ts';
import { checkLimit, limits } from '../limits.ts';
import { parseJson } from './metadata.ts';

/**
 * Columns of one of SLEAP's tables, however it is stored: as records, as a group with a dataset for each column
 * (format 3), or as a matrix with a `field_names` attribute (written in a browser).
 */
export function readColumns<T extends Float32Array | Float64Array>(
  root: Hdf5Group,
  name: string,
  columns: readonly string[],
  Typed: new (length: number) => T,
): T[] {
  const group = root.group(name);
  const first = group ? group.requireDataset(columns[0]) : root.requireDataset(name);
  const [rows = 0, width] = first.shape;
  checkLimit(root.fileName, rows, limits.poseValues / 4, `rows of ${name}`);
  const wanted = columns.map(() => new Typed(rows));
  if (rows === 0) return wanted;
  if (group) {
    columns.forEach((column, i) => {
      const dataset = group.requireDataset(column).expectShape(rows);
      for (const range of dataset.blocks()) wanted[i].set(dataset.numbers(range), range[0]);
    });
  } else if (width === undefined) {
    for (const range of first.blocks()) {
      first.fields(columns, range).forEach((values, i) => {
        if (values.length !== range[1] - range[0]) throw first.invalid('is not as SLEAP writes it');
        wanted[i].set(values, range[0]);
      });
    }
  } else {
    const listed = first.attribute('field_names')?.map(String) ?? [];
    const names = listed.length === 1 ? parseJson(first, listed[0], z.array(z.string())) : listed;
    const positions = columns.map((column) => names.indexOf(column));
    if (positions.includes(-1)) throw first.invalid(`lacks the column "${columns[positions.indexOf(-1)]}"`);
    for (const [start, end] of first.expectShape(rows, names.length).blocks()) {
      const values = first.numbers([start, end]);
      positions.forEach((position, i) => {
        for (let row = start; row < end; row++) wanted[i][row] = values[(row - start) * width + position];
      });
    }
  }
  return wanted;
}
