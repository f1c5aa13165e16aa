// Statistics and spectra of sliding windows, in AssemblyScript. After an edit, run `node scripts/kernels.mjs`.
// Two windows are worked on side by side, one in each lane, and without branches that depend on the values.
// Series are f64 and centers i32. The result of operation o for window i is the f32 at o * stride + i, and a row has
// room for one more than there are windows.

/** Amplitudes, and differences between them, below this share of the summed input are rounding error. */
const NOISE: f64 = 1e-11;
/** Large values leave their rounding error behind. Once the input has shrunk by this much, start afresh. */
const LARGEST_DROP: f64 = 1e3;
const BANDS = 5;

// @ts-ignore: decorator
@inline
function valueAt(series: usize, index: i32): f64 {
  return load<f64>(series + (index << 3));
}

// @ts-ignore: decorator
@inline
function lanes(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** The first lane of one entry of a list, and the second lane of another. */
// @ts-ignore: decorator
@inline
function pick(list: usize, first: i32, second: i32): v128 {
  return lanes(load<f64>(list + (first << 4)), load<f64>(list + (second << 4), 8));
}

// @ts-ignore: decorator
@inline
function storeApart(at: usize, apart: usize, values: v128): void {
  const rounded = f32x4.demote_f64x2_zero(values);
  store<f32>(at, f32x4.extract_lane(rounded, 0));
  store<f32>(at + apart, f32x4.extract_lane(rounded, 1));
}

/** Takes one value out of a sorted list and puts another in. Infinity stands for none, and fills the list's rest. */
// @ts-ignore: decorator
@inline
function exchange(sorted: usize, end: usize, leaving: v128, entering: v128): void {
  let before = f64x2.splat(-Infinity);
  let own = v128.load(sorted);
  for (let at = sorted; at < end; at += 16) {
    const next = v128.load(at, 16);
    const kept = v128.bitselect(own, next, f64x2.lt(own, leaving));
    v128.store(at, f64x2.pmax(f64x2.pmin(entering, kept), before));
    before = kept;
    own = next;
  }
}

/** Writes the statistics of the first `a` values in one lane of `sorted`, and of the first `b` in the other. */
function describe(sorted: usize, a: i32, b: i32, out: usize, row: usize, apart: usize): void {
  const count = lanes(a, b), one = f64x2.splat(1), zero = f64x2.splat(0);
  const end = sorted + (max(a, b) << 4);
  const lastA = max(a - 1, 0), lastB = max(b - 1, 0);
  // Every bit set is a NaN.
  const empty = f64x2.eq(count, zero);
  const low = v128.or(v128.load(sorted), empty), high = v128.or(pick(sorted, lastA, lastB), empty);
  let sum = zero;
  for (let at = sorted, rank = zero; at < end; at += 16, rank = f64x2.add(rank, one))
    sum = f64x2.add(sum, v128.and(v128.load(at), f64x2.lt(rank, count)));
  // A sum's rounding would give a flat window a spread, and with it a skew.
  const mean = v128.bitselect(low, f64x2.div(sum, count), f64x2.eq(low, high));
  let second = zero, third = zero, fourth = zero;
  for (let at = sorted, rank = zero; at < end; at += 16, rank = f64x2.add(rank, one)) {
    const deviation = v128.and(f64x2.sub(v128.load(at), mean), f64x2.lt(rank, count));
    const square = f64x2.mul(deviation, deviation);
    second = f64x2.add(second, square);
    third = f64x2.add(third, f64x2.mul(square, deviation));
    fourth = f64x2.add(fourth, f64x2.mul(square, square));
  }
  const spread = f64x2.sqrt(f64x2.div(second, count));
  const middles = f64x2.add(pick(sorted, lastA >> 1, lastB >> 1), pick(sorted, a >> 1, b >> 1));
  storeApart(out, apart, mean);
  storeApart(out + row, apart, v128.or(f64x2.mul(middles, f64x2.splat(0.5)), empty));
  storeApart(out + 2 * row, apart, spread);
  storeApart(out + 3 * row, apart, low);
  storeApart(out + 4 * row, apart, high);
  storeApart(out + 5 * row, apart, f64x2.div(third, f64x2.mul(second, spread)));
  storeApart(out + 6 * row, apart, f64x2.div(f64x2.mul(fourth, count), f64x2.mul(second, second)));
}

// @ts-ignore: decorator
@inline
function clearLane(lane: usize, size: i32): void {
  for (let j = 0; j <= size; j++) store<f64>(lane + (j << 4), Infinity);
}

/**
 * Over the values that are not NaN. Each lane takes half of the windows, and keeps its window sorted as it slides.
 * `sorted` has room for 2 * radius + 2 pairs.
 */
export function statistics(
  series: usize, centers: usize, windows: i32, radius: i32, results: usize, stride: i32, sorted: usize,
): void {
  const size = 2 * radius + 1, half = (windows + 1) >> 1;
  // A lane's window holds `count` values, from `start` up to `end`.
  let countA = 0, startA = 0, endA = 0, countB = 0, startB = 0, endB = 0;
  for (let i = 0; i < half; i++) {
    const firstA = load<i32>(centers + (i << 2)) - radius;
    const firstB = load<i32>(centers + (min(i + half, windows - 1) << 2)) - radius;
    if (firstA >= endA) {
      clearLane(sorted, size);
      countA = 0;
      startA = endA = firstA;
    }
    if (firstB >= endB) {
      clearLane(sorted + 8, size);
      countB = 0;
      startB = endB = firstB;
    }
    while (endA < firstA + size || endB < firstB + size) {
      const leavingA = startA < firstA ? valueAt(series, startA++) : NaN;
      const leavingB = startB < firstB ? valueAt(series, startB++) : NaN;
      const enteringA = endA < firstA + size ? valueAt(series, endA++) : NaN;
      const enteringB = endB < firstB + size ? valueAt(series, endB++) : NaN;
      countA += i32(isNaN(leavingA)) - i32(isNaN(enteringA));
      countB += i32(isNaN(leavingB)) - i32(isNaN(enteringB));
      // Beside a NaN, this minimum is its first operand.
      const none = f64x2.splat(Infinity);
      const leaving = f64x2.pmin(none, lanes(leavingA, leavingB));
      exchange(sorted, sorted + (size << 4), leaving, f64x2.pmin(none, lanes(enteringA, enteringB)));
    }
    describe(sorted, countA, countB, results + (i << 2), stride << 2, half << 2);
  }
}

// The Fourier transform of a window is updated as it slides, in time proportional to its size. The trend is removed
// and the Hann window applied afterwards, among the frequencies: a line's transform is known, and Hann mixes each
// bin with its two neighbors.

// What is kept for each bin, at these offsets. The caller fills in the first four.
/** Cosine and sine of the bin's turn in one step; then minus that sine, and the cosine. */
const TURN = 0, TURN_ACROSS = 16;
/** The imaginary part of the transform of 0, 1, 2 and so on. The real part is -size / 2 in every bin. */
const RAMP = 32;
const FREQUENCY = 40;
/** Real and imaginary part, of the latest window and of the one before. */
const LATEST = 48, EARLIER = 64;
const AMPLITUDE = 80;
const BIN_BYTES = 96;

/** Of the values, of the values times their offset from the center, of their sizes, and the most that that was. */
let total: f64 = 0, moment: f64 = 0, magnitude: f64 = 0, peak: f64 = 0;
let windowStart = 0;
/** Rounding error adds up, so the transform is made afresh now and then. */
let restartAt = 0;

// @ts-ignore: decorator
@inline
function slide(bins: usize, radius: i32, leaving: f64, entering: f64): void {
  const change = entering - leaving;
  moment += f64(radius) * (leaving + entering) + leaving - total;
  total += change;
  magnitude += abs(entering) - abs(leaving);
  if (magnitude > peak) peak = magnitude;
  for (let bin = bins + BIN_BYTES, last = bins + radius * BIN_BYTES; bin <= last; bin += BIN_BYTES) {
    const x = f64x2.add(v128.load64_splat(bin, LATEST), f64x2.splat(change));
    const y = v128.load64_splat(bin, LATEST + 8);
    v128.store(bin, f64x2.add(f64x2.mul(x, v128.load(bin, TURN)), f64x2.mul(y, v128.load(bin, TURN_ACROSS))), LATEST);
  }
}

/** Moves to the window that begins at `first`, by sliding if that is near. */
function moveTo(series: usize, bins: usize, radius: i32, first: i32): void {
  const size = 2 * radius + 1;
  if (first - windowStart < size && first < restartAt) {
    for (; windowStart < first; windowStart++)
      slide(bins, radius, valueAt(series, windowStart), valueAt(series, windowStart + size));
    if (magnitude * LARGEST_DROP >= peak) return;
  }
  for (let bin = 0; bin <= radius; bin++) v128.store(bins + bin * BIN_BYTES, f64x2.splat(0), LATEST);
  total = moment = magnitude = peak = 0;
  for (let at = first; at < first + size; at++)
    if (valueAt(series, at) != 0 || peak > 0) slide(bins, radius, 0, valueAt(series, at));
  windowStart = first;
  restartAt = first + 256 + 8 * size;
}

// @ts-ignore: decorator
@inline
function realOf(bin: usize, shift: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(v128.load(bin, EARLIER), v128.load(bin, LATEST), 0, 2), shift);
}

// @ts-ignore: decorator
@inline
function imaginaryOf(bin: usize, slope: v128): v128 {
  const own = v128.shuffle<f64>(v128.load(bin, EARLIER), v128.load(bin, LATEST), 1, 3);
  return f64x2.sub(own, f64x2.mul(slope, v128.load64_splat(bin, RAMP)));
}

function measure(bins: usize, radius: i32, moments: v128, gain: v128, noise: v128): void {
  const size = f64(2 * radius + 1), half = f64x2.splat(0.5), quarter = f64x2.splat(0.25);
  const slope = f64x2.div(f64x2.mul(f64x2.splat(3), moments), f64x2.splat(f64(radius) * f64(radius + 1) * size));
  const shift = f64x2.mul(f64x2.mul(slope, f64x2.splat(size)), half);
  let beforeX = f64x2.splat(0), beforeY = beforeX;
  let x = realOf(bins + BIN_BYTES, shift), y = imaginaryOf(bins + BIN_BYTES, slope);
  const lowest = f64x2.mul(f64x2.mul(half, f64x2.abs(x)), gain);
  v128.store(bins, v128.andnot(lowest, f64x2.lt(lowest, noise)), AMPLITUDE);
  for (let bin = bins + BIN_BYTES, last = bins + radius * BIN_BYTES; bin <= last; bin += BIN_BYTES) {
    // The bin after the last is its mirror image.
    let afterX = x, afterY = f64x2.neg(y);
    if (bin < last) {
      afterX = realOf(bin + BIN_BYTES, shift);
      afterY = imaginaryOf(bin + BIN_BYTES, slope);
    }
    const mixedX = f64x2.sub(f64x2.mul(half, x), f64x2.mul(quarter, f64x2.add(beforeX, afterX)));
    const mixedY = f64x2.sub(f64x2.mul(half, y), f64x2.mul(quarter, f64x2.add(beforeY, afterY)));
    const amplitude = f64x2.mul(f64x2.sqrt(f64x2.add(f64x2.mul(mixedX, mixedX), f64x2.mul(mixedY, mixedY))), gain);
    v128.store(bin, v128.andnot(amplitude, f64x2.lt(amplitude, noise)), AMPLITUDE);
    beforeX = x;
    beforeY = y;
    x = afterX;
    y = afterY;
  }
}

// @ts-ignore: decorator
@inline
function amplitudeOf(bins: usize, bin: i32): v128 {
  return v128.load(bins + bin * BIN_BYTES, AMPLITUDE);
}

// @ts-ignore: decorator
@inline
function storeBoth(at: usize, values: v128): void {
  store<f64>(at, f64x2.extract_lane(f32x4.demote_f64x2_zero(values), 0));
}

/** `plan` holds the first bin of each band, the end of the last, and then up to `planEnd` a network that sorts. */
function summarize(bins: usize, count: i32, plan: usize, planEnd: usize, noise: v128, out: usize, row: usize): void {
  const zero = f64x2.splat(0), counts = f64x2.splat(count);
  for (let band = 0; band < BANDS; band++, out += row) {
    const from = load<i32>(plan + (band << 2)), to = load<i32>(plan + (band << 2), 4);
    let sum = zero;
    for (let bin = from; bin < to; bin++) sum = f64x2.add(sum, amplitudeOf(bins, bin));
    storeBoth(out, f64x2.div(sum, f64x2.splat(to - from)));
  }
  let sum = zero, high = zero;
  for (let bin = 0; bin < count; bin++) {
    sum = f64x2.add(sum, amplitudeOf(bins, bin));
    high = f64x2.pmax(high, amplitudeOf(bins, bin));
  }
  const mean = f64x2.div(sum, counts), nearlyHighest = f64x2.sub(high, noise);
  let second = zero, third = zero, fourth = zero, top = zero;
  for (let bin = count - 1; bin >= 0; bin--) {
    const amplitude = amplitudeOf(bins, bin), deviation = f64x2.sub(amplitude, mean);
    const square = f64x2.mul(deviation, deviation);
    second = f64x2.add(second, square);
    third = f64x2.add(third, f64x2.mul(square, deviation));
    fourth = f64x2.add(fourth, f64x2.mul(square, square));
    top = v128.bitselect(v128.load64_splat(bins + bin * BIN_BYTES, FREQUENCY), top, f64x2.ge(amplitude, nearlyHighest));
  }
  for (let pair = plan + ((BANDS + 1) << 2); pair < planEnd; pair += 8) {
    const left = bins + load<i32>(pair) * BIN_BYTES, right = bins + load<i32>(pair, 4) * BIN_BYTES;
    const a = v128.load(left, AMPLITUDE), b = v128.load(right, AMPLITUDE);
    v128.store(left, f64x2.pmin(a, b), AMPLITUDE);
    v128.store(right, f64x2.pmax(a, b), AMPLITUDE);
  }
  const low = amplitudeOf(bins, 0), spread = f64x2.sqrt(f64x2.div(second, counts));
  const middles = f64x2.add(amplitudeOf(bins, (count - 1) >> 1), amplitudeOf(bins, count >> 1));
  // A flat spectrum has no shape.
  second = v128.or(second, f64x2.ge(low, nearlyHighest));
  storeBoth(out, sum);
  storeBoth(out + row, high);
  storeBoth(out + 2 * row, low);
  storeBoth(out + 3 * row, mean);
  storeBoth(out + 4 * row, f64x2.mul(middles, f64x2.splat(0.5)));
  storeBoth(out + 5 * row, spread);
  storeBoth(out + 6 * row, f64x2.div(third, f64x2.mul(second, spread)));
  storeBoth(out + 7 * row, f64x2.sub(f64x2.div(f64x2.mul(fourth, counts), f64x2.mul(second, second)), f64x2.splat(3)));
  storeBoth(out + 8 * row, top);
}

/** NaN counts as 0. So does an infinite value, which would spoil every window after it. The lanes take turns. */
export function spectra(
  series: usize, centers: usize, windows: i32, radius: i32, results: usize, stride: i32,
  bins: usize, plan: usize, planEnd: usize, gain: f64,
): void {
  for (let j = load<i32>(centers + ((windows - 1) << 2)) + radius; j >= 0; j--)
    if (!isFinite(valueAt(series, j))) store<f64>(series + (j << 3), 0);
  windowStart = restartAt = 0;
  for (let i = 0; i < windows; i += 2) {
    moveTo(series, bins, radius, load<i32>(centers + (i << 2)) - radius);
    for (let bin = bins + radius * BIN_BYTES; bin > bins; bin -= BIN_BYTES)
      v128.store(bin, v128.load(bin, LATEST), EARLIER);
    const earlierMoment = moment, earlierPeak = peak;
    if (i + 1 < windows) moveTo(series, bins, radius, load<i32>(centers + (i << 2), 4) - radius);
    const noise = f64x2.mul(f64x2.splat(NOISE * gain), lanes(earlierPeak, peak));
    measure(bins, radius, lanes(earlierMoment, moment), f64x2.splat(gain), noise);
    summarize(bins, radius + 1, plan, planEnd, noise, results + (i << 2), stride << 2);
  }
}
