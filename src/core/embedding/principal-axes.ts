import { emptyRows, rowAt, type Rows } from '../mapping/rows.ts';
import { seededRandom } from '../random.ts';
import { openPanel } from './panel.ts';

export interface Projection {
  mean: Float32Array;
  /** Of length 1 and at right angles, roughly by falling variance. Those that the data did not need are zero. */
  axes: Rows;
}

/** Only the space that the axes span matters, and it settles long before their order does. */
const ROUNDS = 6;

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Makes an axis a unit vector at right angles to those before it. */
function straighten(axes: Rows, index: number): void {
  const axis = rowAt(axes, index);
  const before = dot(axis, axis);
  // The second pass removes what rounding left.
  for (let step = 0; step < 2 * index; step++) {
    const other = rowAt(axes, step % index);
    const shared = dot(axis, other);
    for (let i = 0; i < axis.length; i++) axis[i] -= shared * other[i];
  }
  const after = dot(axis, axis);
  const scale = after > 1e-14 * before ? 1 / Math.sqrt(after) : 0;
  for (let i = 0; i < axis.length; i++) axis[i] *= scale;
}

/** Principal components, by subspace iteration. */
export function principalAxes({ count, width, values }: Rows, dimensions: number, seed: number): Projection {
  const sums = new Float64Array(width);
  for (let row = 0; row < count; row++) for (let i = 0; i < width; i++) sums[i] += values[row * width + i];
  const mean = Float32Array.from(sums, (sum) => sum / count);
  const [centered, transposed] = [emptyRows(count, width), emptyRows(width, count)];
  for (let row = 0; row < count; row++) {
    for (let i = 0; i < width; i++) {
      centered.values[row * width + i] = transposed.values[i * count + row] = values[row * width + i] - mean[i];
    }
  }
  const [byRow, byColumn] = [openPanel(centered), openPanel(transposed)];

  const random = seededRandom(seed);
  const axes = emptyRows(dimensions, width);
  axes.values.forEach((_, at) => (axes.values[at] = random() - 0.5));
  for (let round = 0; round < ROUNDS; round++) {
    for (let axis = 0; axis < dimensions; axis++) {
      byRow.vector.set(rowAt(axes, axis));
      byRow.multiply();
      byColumn.vector.set(byRow.results);
      byColumn.multiply();
      axes.values.set(byColumn.results, axis * width);
      straighten(axes, axis);
    }
  }
  return { mean, axes };
}
