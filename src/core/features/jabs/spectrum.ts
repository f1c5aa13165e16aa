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

  get isStale(): boolean {
    return this.totals[MAGNITUDE] * LARGEST_DROP < this.totals[PEAK];
  }

  get noise(): number {
    return NOISE * this.gain * this.totals[PEAK];
  }

  restart(values: Series, first: number): void {
    this.real.fill(0);
    this.imaginary.fill(0);
    this.totals.fill(0);
    for (let at = first; at < first + this.size; at++)
      if (values[at] !== 0 || this.totals[PEAK] > 0) this.slide(0, values[at]);
  }

  slide(leaving: number, entering: number): void {
    const { real, imaginary, cosines, sines, totals, radius } = this;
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

/** NaN counts as 0. So does an infinite value, which would spoil every window after it. */
export function windowSpectra(series: Series, { centers, radius, results, stride }: Windows): void {
  const size = 2 * radius + 1;
  const bins = radius + 1;
  const values = new Float64Array(series.length);
  for (let j = 0; j < values.length; j++) if (Number.isFinite(series[j])) values[j] = series[j];
  // Spelled as in JABS, since the last digit decides the band of a bin that lies on an edge.
  const frequencies = new Float64Array(bins).map((_, bin) => bin * (1 / (size * (1 / FPS))));
  const edges = Int32Array.from(BAND_EDGES, (edge) => frequencies.filter((frequency) => frequency < edge).length);
  const order = new Int32Array(bins).map((_, bin) => bin);
  const spectrum = new SlidingSpectrum(radius);
  const { amplitudes } = spectrum;
  let start = -size;
  let restartAt = 0;
  for (let i = 0; i < centers.length; i++) {
    const first = centers[i] - radius;
    const isNear = first - start < size && first < restartAt;
    if (isNear) for (; start < first; start++) spectrum.slide(values[start], values[start + size]);
    if (!isNear || spectrum.isStale) {
      spectrum.restart(values, first);
      start = first;
      restartAt = first + 256 + 8 * size;
    }
    spectrum.measure();
    reorder(order, amplitudes);

    for (let band = 0; band < BANDS.length; band++) {
      let total = 0;
      for (let bin = edges[band]; bin < edges[band + 1]; bin++) total += amplitudes[bin];
      results[band * stride + i] = total / (edges[band + 1] - edges[band]);
    }
    let sum = 0;
    for (let bin = 0; bin < bins; bin++) sum += amplitudes[bin];
    const mean = sum / bins;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let bin = 0; bin < bins; bin++) {
      const deviation = amplitudes[bin] - mean;
      const square = deviation * deviation;
      second += square;
      third += square * deviation;
      fourth += square * square;
    }
    const low = amplitudes[order[0]];
    const high = amplitudes[order[radius]];
    const nearlyHighest = high - spectrum.noise;
    let top = 0;
    while (top < radius && amplitudes[top] < nearlyHighest) top++;
    const spread = Math.sqrt(second / bins);
    const isFlat = low >= nearlyHighest;
    const at = BANDS.length * stride + i;
    results[at] = sum;
    results[at + stride] = high;
    results[at + 2 * stride] = low;
    results[at + 3 * stride] = mean;
    results[at + 4 * stride] = (amplitudes[order[radius >> 1]] + amplitudes[order[bins >> 1]]) / 2;
    results[at + 5 * stride] = spread;
    results[at + 6 * stride] = isFlat ? NaN : third / (second * spread);
    results[at + 7 * stride] = isFlat ? NaN : (fourth * bins) / (second * second) - 3;
    results[at + 8 * stride] = frequencies[top];
  }
}
