export type Statistic = 'value' | 'mean' | 'sd' | 'min' | 'max' | 'change' | 'before' | 'after';

// Values are rounded to whole steps, which makes their prefix sums exact. A window's statistics are then the same
// to the last bit wherever the sums began, so a part of a recording gets the same values as the whole.
const STEPS_PER_UNIT = 512;
const MAX_STEPS = 2 ** 17;
/** Adding this and taking it away rounds to a whole number, much faster than Math.round does. */
const ROUNDER = 1.5 * 2 ** 52;

/** Statistics of one signal over windows. It is loaded with one signal after another, and reuses its memory. */
export class Windows {
  private values: Float32Array = new Float32Array(0);
  private summed = false;
  private readonly counts: Int32Array;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  private readonly rising: Float32Array;
  private readonly falling: Float32Array;

  constructor(length: number) {
    this.counts = new Int32Array(length + 1);
    this.sums = new Float64Array(length + 1);
    this.squares = new Float64Array(length + 1);
    this.rising = new Float32Array(length);
    this.falling = new Float32Array(length);
  }

  load(values: Float32Array): void {
    this.values = values;
    this.summed = false;
  }

  /** Writes a statistic of the values within `half` frames of each position. Missing values are left out. */
  read(statistic: Statistic, half: number, positions: Int32Array, out: Float32Array): void {
    switch (statistic) {
      case 'value':
        for (let i = 0; i < positions.length; i++) out[i] = this.values[positions[i]];
        return;
      case 'mean':
        return this.mean(-half, half + 1, positions, out);
      case 'before':
        return this.mean(-half, 0, positions, out);
      case 'after':
        return this.mean(1, half + 1, positions, out);
      case 'change':
        return this.change(half, positions, out);
      case 'sd':
        return this.deviation(half, positions, out);
      case 'min':
        return this.extreme(-1, half, positions, out);
      case 'max':
        return this.extreme(1, half, positions, out);
    }
  }

  private sum(): void {
    if (this.summed) return;
    this.summed = true;
    const { values, counts, sums, squares } = this;
    let count = 0;
    let sum = 0;
    let square = 0;
    for (let i = 0; i < values.length; i++) {
      let steps = values[i] * STEPS_PER_UNIT + ROUNDER - ROUNDER;
      if (Math.abs(steps) <= MAX_STEPS) count++;
      else if (Number.isNaN(steps)) steps = 0;
      else [steps, count] = [Math.sign(steps) * MAX_STEPS, count + 1];
      sum += steps;
      square += steps * steps;
      counts[i + 1] = count;
      sums[i + 1] = sum;
      squares[i + 1] = square;
    }
  }

  private mean(from: number, to: number, positions: Int32Array, out: Float32Array): void {
    this.sum();
    const { counts, sums } = this;
    for (let i = 0; i < positions.length; i++) {
      const start = positions[i] + from;
      const end = positions[i] + to;
      out[i] = (sums[end] - sums[start]) / ((counts[end] - counts[start]) * STEPS_PER_UNIT);
    }
  }

  private change(half: number, positions: Int32Array, out: Float32Array): void {
    this.sum();
    const { counts, sums } = this;
    for (let i = 0; i < positions.length; i++) {
      const at = positions[i];
      const after = (sums[at + half + 1] - sums[at + 1]) / (counts[at + half + 1] - counts[at + 1]);
      const before = (sums[at] - sums[at - half]) / (counts[at] - counts[at - half]);
      out[i] = (after - before) / STEPS_PER_UNIT;
    }
  }

  private deviation(half: number, positions: Int32Array, out: Float32Array): void {
    this.sum();
    const { counts, sums, squares } = this;
    for (let i = 0; i < positions.length; i++) {
      const start = positions[i] - half;
      const end = positions[i] + half + 1;
      const count = counts[end] - counts[start];
      const sum = sums[end] - sums[start];
      out[i] = Math.sqrt(Math.abs(count * (squares[end] - squares[start]) - sum * sum)) / (count * STEPS_PER_UNIT);
    }
  }

  /** Van Herk's method: any window is the end of one block of its own width and the start of the next. */
  private extreme(sign: 1 | -1, half: number, positions: Int32Array, out: Float32Array): void {
    const { values, rising, falling } = this;
    const width = 2 * half + 1;
    for (let i = 0, covered = 0; i < positions.length; i++) {
      const start = positions[i] - half;
      if (start >= covered) {
        covered = start + width;
        let best = -Infinity;
        for (let at = covered - 1; at >= start; at--) {
          if (sign * values[at] > best) best = sign * values[at];
          falling[at] = best;
        }
        best = rising[covered - 1] = -Infinity;
        for (let at = covered, end = Math.min(values.length, covered + width - 1); at < end; at++) {
          if (sign * values[at] > best) best = sign * values[at];
          rising[at] = best;
        }
      }
      const left = falling[start];
      const right = rising[start + width - 1];
      const best = left > right ? left : right;
      out[i] = best === -Infinity ? NaN : sign * best + 0;
    }
  }
}
