import { emptyRows, rowAt, type Rows } from './rows.ts';

export { evaluateLabels, evaluationTables, type LabelEvaluation } from './scores-evaluation.ts';

type Values = Float32Array | Float64Array;

/** Divides by the sum, in place. False if there is nothing to divide by. */
export function normalize(values: Values): boolean {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  if (!(sum > 0)) return false;
  for (let i = 0; i < values.length; i++) values[i] /= sum;
  return true;
}

/** The first of equals. */
export function indexOfMost(values: Values): number {
  let most = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[most]) most = i;
  return most;
}

/** Each frame's label of highest score, or -1 where it has no score. */
export function bestLabels(scores: Rows): Int32Array {
  return new Int32Array(scores.count).map((_, frame) => {
    const row = rowAt(scores, frame);
    const best = indexOfMost(row);
    return row[best] > 0 ? best : -1;
  });
}

/** A moving mean, mirrored at the ends and scaled to sum to 1. Unknown frames add nothing, and stay unknown. */
export function smoothScores(scores: Rows, window = 90): Rows {
  const { count, width, values } = scores;
  const smooth = emptyRows(count, width);
  if (count === 0) return smooth;
  const size = Math.max(1, Math.round(window));
  const before = Math.floor(size / 2);
  const sums = new Float64Array(width);
  // Counting the scores above zero tells a true zero from what rounding leaves in a running sum.
  const terms = new Int32Array(width);
  const add = (frame: number, sign: number) => {
    const wrapped = ((frame % (2 * count)) + 2 * count) % (2 * count);
    const first = Math.min(wrapped, 2 * count - 1 - wrapped) * width;
    for (let label = 0; label < width; label++) {
      if (!(values[first + label] > 0)) continue;
      terms[label] += sign;
      sums[label] = terms[label] === 0 ? 0 : Math.max(0, sums[label] + sign * values[first + label]);
    }
  };
  for (let frame = -before; frame < size - before; frame++) add(frame, 1);
  for (let frame = 0; frame < count; frame++) {
    const row = rowAt(smooth, frame);
    if (Number.isNaN(values[frame * width])) row.fill(NaN);
    else row.set(sums);
    normalize(row);
    add(frame - before, -1);
    add(frame - before + size, 1);
  }
  return smooth;
}
