import type { Series } from './scene.ts';
import { FPS } from './skeleton.ts';
import type { Operations, Windows } from './statistics.ts';

const BAND_EDGES = [0.1, 1, 3, 5, 8, 15];
const BANDS = BAND_EDGES.slice(1).map((high, i) => [BAND_EDGES[i], high]);

export const SPECTRUM: Operations = [
  ...BANDS.map(([low, high]): [string, string] => [
    `fft_band-${low.toFixed(1)}Hz-${high.toFixed(1)}Hz`,
    `oscillation at ${low} to ${high} Hz`,
  ]),
  ['psd_sum', 'total oscillation'],
  ['psd_max', 'strongest oscillation'],
  ['psd_min', 'weakest oscillation'],
  ['psd_mean', 'mean oscillation'],
  ['psd_median', 'median oscillation'],
  ['psd_std_dev', 'spread of the spectrum'],
  ['psd_skew', 'skew of the spectrum'],
  ['psd_kurtosis', 'kurtosis of the spectrum'],
  ['psd_top_freq', 'dominant frequency'],
];

/** Amplitudes, and differences between them, below this share of the summed input are rounding error. */
const NOISE = 1e-11;
/** Large values leave their rounding error behind. Once the input has shrunk by this much, start afresh. */
const LARGEST_DROP = 1e3;

const [SUM, MOMENT, MAGNITUDE, PEAK] = [0, 1, 2, 3];

/**
 * The Fourier transform of a window, updated as it slides, in time proportional to its size. The trend is removed
 * and the Hann window applied afterwards, among the frequencies: a line's transform is known, and Hann mixes each
 * bin with its two neighbors.
 */
class SlidingSpectrum {
  readonly amplitudes: Float64Array;
  private readonly radius: number;
  private readonly size: number;
  private readonly gain: number;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  /** The imaginary part of the transform of 0, 1, 2 and so on. The real part is -size / 2 in every bin. */
  private readonly ramp: Float64Array;
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  /** Of the values, of the values times their offset from the center, of their sizes, and the most that that was. */
  private readonly totals = new Float64Array(4);
  private first = 0;
  /** Rounding error adds up, so the transform is made afresh now and then. */
  private restartAt = 0;

  constructor(radius: number) {
    const size = 2 * radius + 1;
    const byBin = (of: (angle: number) => number) =>
      new Float64Array(radius + 1).map((_, bin) => of((2 * Math.PI * bin) / size));
    this.radius = radius;
    this.size = size;
    this.gain = 1 / Math.sqrt((FPS * 3 * size) / 8);
    this.cosines = byBin(Math.cos);
    this.sines = byBin(Math.sin);
    this.ramp = byBin((angle) => size / 2 / Math.tan(angle / 2));
    [this.real, this.imaginary, this.amplitudes] = [0, 1, 2].map(() => new Float64Array(radius + 1));
  }

  get noise(): number {
    return NOISE * this.gain * this.totals[PEAK];
  }

  /** Moves to the window that begins at `first`, by sliding if that is near. */
  moveTo(values: Series, first: number): void {
    const { size, totals } = this;
    if (first - this.first < size && first < this.restartAt) {
      while (this.first < first) this.slide(values, this.first++ + size, true);
      if (totals[MAGNITUDE] * LARGEST_DROP >= totals[PEAK]) return;
    }
    this.real.fill(0);
    this.imaginary.fill(0);
    totals.fill(0);
    for (let at = first; at < first + size; at++)
      if (values[at] !== 0 || totals[PEAK] > 0) this.slide(values, at, false);
    this.first = first;
    this.restartAt = first + 256 + 8 * size;
  }

  /** Takes an index, not a value, which would be boxed on the heap for the call. */
  private slide(values: Series, at: number, isFull: boolean): void {
    const { real, imaginary, cosines, sines, totals, radius } = this;
    const entering = values[at];
    const leaving = isFull ? values[at - this.size] : 0;
    const change = entering - leaving;
    totals[MOMENT] += radius * (leaving + entering) + leaving - totals[SUM];
    totals[SUM] += change;
    totals[MAGNITUDE] += Math.abs(entering) - Math.abs(leaving);
    if (totals[MAGNITUDE] > totals[PEAK]) totals[PEAK] = totals[MAGNITUDE];
    for (let bin = 1; bin <= radius; bin++) {
      const x = real[bin] + change;
      const y = imaginary[bin];
      real[bin] = x * cosines[bin] - y * sines[bin];
      imaginary[bin] = x * sines[bin] + y * cosines[bin];
    }
  }

  measure(): void {
    const { real, imaginary, ramp, amplitudes, radius, size, gain, noise } = this;
    const slope = (3 * this.totals[MOMENT]) / (radius * (radius + 1) * size);
    const shift = (slope * size) / 2;
    let beforeX = 0;
    let beforeY = 0;
    let x = real[1] + shift;
    let y = imaginary[1] - slope * ramp[1];
    const lowest = 0.5 * Math.abs(x) * gain;
    amplitudes[0] = lowest < noise ? 0 : lowest;
    for (let bin = 1; bin <= radius; bin++) {
      // The bin after the last is its mirror image.
      const afterX = bin < radius ? real[bin + 1] + shift : x;
      const afterY = bin < radius ? imaginary[bin + 1] - slope * ramp[bin + 1] : -y;
      const mixedX = 0.5 * x - 0.25 * (beforeX + afterX);
      const mixedY = 0.5 * y - 0.25 * (beforeY + afterY);
      const amplitude = Math.sqrt(mixedX * mixedX + mixedY * mixedY) * gain;
      amplitudes[bin] = amplitude < noise ? 0 : amplitude;
      beforeX = x;
      beforeY = y;
      x = afterX;
      y = afterY;
    }
  }
}

/** Sorts bins by amplitude. Their order in the window before is nearly right, so insertion has little to do. */
function reorder(order: Int32Array, amplitudes: Float64Array): void {
  for (let next = 1; next < order.length; next++) {
    const bin = order[next];
    const amplitude = amplitudes[bin];
    let at = next;
    for (; at > 0 && amplitudes[order[at - 1]] > amplitude; at--) order[at] = order[at - 1];
    order[at] = bin;
  }
}

/** Where the bins lie, and how they ranked in the latest window. */
interface Bins {
  frequencies: Float64Array;
  /** The first bin of each band, and the end of the last. */
  edges: Int32Array;
  order: Int32Array;
}

function binsOf(radius: number): Bins {
  const order = new Int32Array(radius + 1).map((_, bin) => bin);
  // Spelled as in JABS, since the last digit decides the band of a bin that lies on an edge.
  const frequencies = Float64Array.from(order, (bin) => bin * (1 / ((2 * radius + 1) * (1 / FPS))));
  const edges = Int32Array.from(BAND_EDGES, (edge) => frequencies.filter((frequency) => frequency < edge).length);
  return { frequencies, edges, order };
}

function summarize(spectrum: SlidingSpectrum, { frequencies, edges, order }: Bins, windows: Windows, i: number): void {
  const { results, stride } = windows;
  const { amplitudes } = spectrum;
  const count = amplitudes.length;
  let at = i;
  for (let band = 1; band < edges.length; band++, at += stride) {
    let total = 0;
    for (let bin = edges[band - 1]; bin < edges[band]; bin++) total += amplitudes[bin];
    results[at] = total / (edges[band] - edges[band - 1]);
  }
  let sum = 0;
  for (let bin = 0; bin < count; bin++) sum += amplitudes[bin];
  const mean = sum / count;
  reorder(order, amplitudes);
  const low = amplitudes[order[0]];
  const high = amplitudes[order[count - 1]];
  const nearlyHighest = high - spectrum.noise;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let top = 0;
  for (let bin = count - 1; bin >= 0; bin--) {
    const deviation = amplitudes[bin] - mean;
    const square = deviation * deviation;
    second += square;
    third += square * deviation;
    fourth += square * square;
    // Without a branch, which the processor could not predict.
    top += (bin - top) * +(amplitudes[bin] >= nearlyHighest);
  }
  const spread = Math.sqrt(second / count);
  if (low >= nearlyHighest) second = NaN;
  results[at] = sum;
  results[at + stride] = high;
  results[at + 2 * stride] = low;
  results[at + 3 * stride] = mean;
  results[at + 4 * stride] = (amplitudes[order[(count - 1) >> 1]] + amplitudes[order[count >> 1]]) / 2;
  results[at + 5 * stride] = spread;
  results[at + 6 * stride] = third / (second * spread);
  results[at + 7 * stride] = (fourth * count) / (second * second) - 3;
  results[at + 8 * stride] = frequencies[top];
}

/** NaN counts as 0. So does an infinite value, which would spoil every window after it. */
export function windowSpectra(series: Series, windows: Windows): void {
  const { centers, radius, scratch: values } = windows;
  for (let j = 0; j < series.length; j++) values[j] = Number.isFinite(series[j]) ? series[j] : 0;
  const spectrum = new SlidingSpectrum(radius);
  const bins = binsOf(radius);
  for (let i = 0; i < centers.length; i++) {
    spectrum.moveTo(values, centers[i] - radius);
    spectrum.measure();
    summarize(spectrum, bins, windows, i);
  }
}
