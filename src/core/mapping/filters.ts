// A window of w frames covers i - floor(w/2) to i + ceil(w/2) - 1. Every filter returns a new series.

export type Series = Float32Array | Float64Array;

const emptyLike = <T extends Series>(values: T) =>
  (values instanceof Float32Array ? new Float32Array(values.length) : new Float64Array(values.length)) as T;

/** Past the ends the series is mirrored: c b a | a b c. */
function mirrored(index: number, length: number): number {
  if (index >= 0 && index < length) return index;
  const folded = (index < 0 ? -index - 1 : index) % (2 * length);
  return folded < length ? folded : 2 * length - 1 - folded;
}

/** Of the values that are not missing; the upper middle one of an even number. */
export function medianFilter<T extends Series>(values: T, window: number): T {
  const { length } = values;
  if (window <= 1 || length === 0) return values.slice() as T;
  const out = emptyLike(values);
  const sorted = new Float64Array(window);
  const ahead = Math.ceil(window / 2) - 1;
  let count = 0;
  for (let frame = 1 - window; frame < length; frame++) {
    const leaving = frame > 0 ? values[mirrored(frame + ahead - window, length)] : NaN;
    const entering = values[mirrored(frame + ahead, length)];
    let slot = 0;
    if (Number.isNaN(leaving)) slot = count++;
    else while (sorted[slot] !== leaving) slot++;
    if (Number.isNaN(entering)) sorted.copyWithin(slot, slot + 1, count--);
    else {
      for (; slot > 0 && sorted[slot - 1] > entering; slot--) sorted[slot] = sorted[slot - 1];
      for (; slot < count - 1 && sorted[slot + 1] < entering; slot++) sorted[slot] = sorted[slot + 1];
      sorted[slot] = entering;
    }
    if (frame >= 0) out[frame] = count > 0 ? sorted[count >> 1] : NaN;
  }
  return out;
}

/** The mean of a window with mirrored ends, for a series without gaps. */
export function uniformFilter<T extends Series>(values: T, window: number): T {
  const { length } = values;
  if (window <= 1 || length === 0) return values.slice() as T;
  const out = emptyLike(values);
  const [behind, ahead] = [window >> 1, Math.ceil(window / 2) - 1];
  let sum = 0;
  for (let i = -behind; i < ahead; i++) sum += values[mirrored(i, length)];
  for (let frame = 0; frame < length; frame++) {
    sum += values[mirrored(frame + ahead, length)];
    out[frame] = sum / window;
    sum -= values[mirrored(frame - behind, length)];
  }
  return out;
}

/** Over the frames of each window that exist and are not missing. The deviation divides by n - 1. */
export function moving<T extends Series>(statistic: 'mean' | 'std', values: T, window: number): T {
  const out = emptyLike(values);
  const ahead = Math.ceil(window / 2) - 1;
  const origin = values.find((value) => !Number.isNaN(value)) ?? 0;
  let [count, sum, squares] = [0, 0, 0];
  for (let frame = -ahead; frame < values.length; frame++) {
    const entering = frame + ahead < values.length ? values[frame + ahead] - origin : NaN;
    const leaving = frame + ahead >= window ? values[frame + ahead - window] - origin : NaN;
    if (!Number.isNaN(entering)) {
      count++;
      sum += entering;
      squares += entering * entering;
    }
    if (!Number.isNaN(leaving)) {
      count--;
      sum -= leaving;
      squares -= leaving * leaving;
    }
    if (frame < 0) continue;
    if (statistic === 'mean') out[frame] = count > 0 ? origin + sum / count : NaN;
    else out[frame] = count > 1 ? Math.sqrt(Math.max(0, squares - (sum * sum) / count) / (count - 1)) : NaN;
  }
  return out;
}

/** The size of the central difference over `step`, with second-order differences at the ends. */
export function absoluteGradient<T extends Series>(values: T, step = 1): T {
  const out = emptyLike(values);
  const last = values.length - 1;
  if (last < 2) return out.fill(Math.abs(values[last] - values[0]) / step) as T;
  for (let i = 1; i < last; i++) out[i] = Math.abs(values[i + 1] - values[i - 1]) / (2 * step);
  out[0] = Math.abs(4 * values[1] - 3 * values[0] - values[2]) / (2 * step);
  out[last] = Math.abs(4 * values[last - 1] - 3 * values[last] - values[last - 2]) / (2 * step);
  return out;
}

/** Savitzky–Golay: the slope of a parabola fitted to `half` frames on each side, or to the first or last window. */
export function fittedSlope<T extends Series>(values: T, half: number): T {
  const out = emptyLike(values);
  const reach = Math.min(half, (values.length - 1) >> 1);
  if (reach < 1) return out;
  const meanSquare = (reach * (reach + 1)) / 3;
  for (let frame = 0; frame < values.length; frame++) {
    const center = Math.min(Math.max(frame, reach), values.length - 1 - reach);
    let slope = 0;
    for (let t = 1; t <= reach; t++) slope += t * (values[center + t] - values[center - t]);
    slope /= meanSquare * (2 * reach + 1);
    if (center !== frame) {
      let [bend, norm] = [0, 0];
      for (let t = -reach; t <= reach; t++) {
        bend += (t * t - meanSquare) * (values[center + t] - values[center]);
        norm += (t * t - meanSquare) ** 2;
      }
      slope += (2 * (frame - center) * bend) / norm;
    }
    out[frame] = slope;
  }
  return out;
}

/** In place: straight lines across gaps, and the nearest value at both ends. */
export function fillGaps<T extends Series>(values: T): T {
  let before = -1;
  for (let after = 0; after < values.length; after++) {
    if (Number.isNaN(values[after])) continue;
    if (before < 0) values.fill(values[after], 0, after);
    else if (after > before + 1) {
      const slope = (values[after] - values[before]) / (after - before);
      for (let i = before + 1; i < after; i++) values[i] = values[before] + slope * (i - before);
    }
    before = after;
  }
  if (before >= 0) values.fill(values[before], before);
  return values;
}

export function withoutOutliers<T extends Series>(values: T, window: number, threshold: number): T {
  const out = medianFilter(values, window);
  for (let i = 0; i < out.length; i++) out[i] = Math.abs(values[i] - out[i]) > threshold ? NaN : values[i];
  return out;
}

/** NaN for both when there is nothing to measure. With `keep`, only the frames where it is 1 count. */
export function meanAndDeviation(values: Series, keep?: Uint8Array): { mean: number; deviation: number } {
  let [count, sum, squares, origin] = [0, 0, 0, NaN];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i]) || (keep && keep[i] !== 1)) continue;
    if (count++ === 0) origin = values[i];
    sum += values[i] - origin;
    squares += (values[i] - origin) ** 2;
  }
  return { mean: origin + sum / count, deviation: Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2)) };
}

/** Up to about `most` of the values, spread evenly and then sorted, without the missing. */
export function sortedSample(values: Series, keep?: Uint8Array | Int8Array, most = 30_000): Float64Array {
  const counts = (i: number) => !Number.isNaN(values[i]) && (!keep || keep[i] === 1);
  let total = 0;
  for (let i = 0; i < values.length; i++) if (counts(i)) total++;
  const sample = new Float64Array(Math.min(total, most));
  for (let i = 0, seen = 0; i < values.length; i++) {
    if (counts(i)) sample[Math.floor((seen++ * sample.length) / total)] = values[i];
  }
  return sample.sort();
}

/** The index of the first of the ascending values that is at least `least`, or their number. */
export function firstAtLeast(ascending: ArrayLike<number>, least: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
