import FFT from 'fft.js';
import { InputError } from '../errors.ts';
import type { Series } from './filters.ts';
import type { WaveletSettings } from './settings.ts';

const CENTER_FREQUENCY = 0.8125;
const POINTS = 1024;
const SUPPORT = 16;
const MAX_SCALE = 2 ** 14;

/** In Hz, a channel each. */
export function frequenciesOf(
  { channels, lowFrequency: low, highFrequency, spacing }: WaveletSettings,
  fps: number,
): number[] {
  const high = Math.min(highFrequency, fps / 2);
  const lowest = (CENTER_FREQUENCY * fps) / MAX_SCALE;
  if (!(low >= lowest && low <= high)) {
    throw new InputError(
      `The lowest frequency is ${low} Hz. At ${fps} frames a second it must be from ${lowest.toPrecision(2)} to ${high} Hz.`,
    );
  }
  return Array.from({ length: channels }, (_, i) => {
    const along = i / Math.max(1, channels - 1);
    return spacing === 'linear' ? low + (high - low) * along : high * (low / high) ** along;
  });
}

export const scalesOf = (settings: WaveletSettings, fps: number): number[] =>
  frequenciesOf(settings, fps).map((frequency) => (CENTER_FREQUENCY * fps) / frequency);

/**
 * The Morlet wavelet at one scale, sampled as PyWavelets does: differences of its running integral. So the taps add up
 * to zero. Frame t's coefficient is the sum of `taps[j] * x[t + ((taps.length - 1) >> 1) - j]`.
 */
function morletTaps(scale: number, wave: (angle: number) => number): Float64Array {
  const step = -SUPPORT / 2 + SUPPORT / (POINTS - 1) + SUPPORT / 2;
  let sum = 0;
  const integral = new Float64Array(POINTS).map((_, i) => {
    const u = -SUPPORT / 2 + i * step;
    return (sum += Math.exp((-u * u) / 2) * wave(5 * u)) * step;
  });
  const places = Array.from({ length: Math.ceil(SUPPORT * scale + 1) }, (_, j) => Math.floor(j / (scale * step)));
  const kernel = places
    .filter((place) => place < POINTS)
    .map((place) => integral[place])
    .reverse();
  return new Float64Array(kernel.length + 1).map(
    (_, j) => -Math.sqrt(scale) * ((kernel[j] ?? 0) - (kernel[j - 1] ?? 0)),
  );
}

/** Channels whose wavelets suit one size of Fourier transform, and so share the transform of each block. */
interface Tier {
  fft: FFT;
  /** Frames needed on each side of those computed. */
  margin: number;
  channels: { index: number; scale: number; responses: Float64Array[] }[];
}

function planTiers(settings: WaveletSettings, fps: number): Tier[] {
  const tiers = new Map<number, Tier>();
  scalesOf(settings, fps).forEach((scale, index) => {
    const filters = (settings.envelope ? [Math.cos, Math.sin] : [Math.cos]).map((wave) => morletTaps(scale, wave));
    const { length } = filters[0];
    const size = 4 ** Math.max(5, Math.ceil(Math.log2(3.5 * length) / 2));
    const tier = tiers.get(size) ?? { fft: new FFT(size), margin: 0, channels: [] };
    tiers.set(size, tier);
    tier.margin = Math.max(tier.margin, Math.ceil(length / 2));
    const responses = filters.map((taps) => {
      const [centered, response] = [new Float64Array(2 * size), new Float64Array(2 * size)];
      taps.forEach((tap, j) => (centered[2 * ((j - ((length - 1) >> 1) + size) % size)] = tap / size));
      tier.fft.transform(response, centered);
      return response;
    });
    tier.channels.push({ index, scale, responses });
  });
  return [...tiers.values()];
}

/** Frames from `first` into every second place of `block`: mirrored once past each end (c b | a b c), then zero. */
function readPadded(values: Series | undefined, first: number, size: number, block: Float64Array, lane: number): void {
  if (!values || Number.isNaN(values[0])) {
    for (let i = 0; i < size; i++) block[2 * i + lane] = 0;
    return;
  }
  const { length } = values;
  const period = Math.max(1, 2 * length - 2);
  // The taps ignore a constant, so taking one off changes nothing but the rounding.
  const level = values[Math.max(0, Math.min(length - 1, first))];
  for (let i = 0; i < size; i++) {
    const at = first + i;
    let value = 0;
    if (at >= 0 && at < length) value = values[at];
    else if (at >= -length && at < 2 * length) {
      const folded = Math.abs(at) % period;
      value = values[folded < length ? folded : period - folded];
    }
    block[2 * i + lane] = value - level;
  }
}

/** Multiplies, and reverses the order: a forward transform of that is the inverse, without its pass of divisions. */
function multiplyReversed(a: Float64Array, b: Float64Array, out: Float64Array, size: number): void {
  for (let i = 0, end = 2 * size; i < end; i += 2) {
    const to = (end - i) & (end - 1);
    out[to] = a[i] * b[i] - a[i + 1] * b[i + 1];
    out[to + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
}

const AMPLITUDE_FACTOR = Math.PI ** -0.25 * Math.exp((5 - Math.sqrt(27)) ** 2 / 4);

/** In place, from `from` to `to`. */
function toOutput(
  output: WaveletSettings['output'],
  scale: number,
  cosines: Float64Array,
  sines: Float64Array | undefined,
  from: number,
  to: number,
): void {
  if (output === 'coefficient') return;
  const factor = output === 'power' ? 1 / scale : (2 * scale) / AMPLITUDE_FACTOR ** 2;
  if (sines)
    for (let i = from; i < to; i++) cosines[i] = 0.5 * factor * (cosines[i] * cosines[i] + sines[i] * sines[i]);
  else for (let i = from; i < to; i++) cosines[i] *= factor * cosines[i];
  if (output === 'amplitude') for (let i = from; i < to; i++) cosines[i] = Math.sqrt(cosines[i]);
}

/** One channel from frame `start` on: the first series' values at even places, the second's at odd. Valid in the call. */
export type BlockVisitor = (channel: number, start: number, values: Float64Array) => void;

/**
 * Convolves block by block (overlap-save), two series at a time as the real and imaginary parts of one.
 * `next` gives the first wanted frame at or after the one it is given, so blocks that nobody wants are skipped.
 * A block may reach past the last wanted frame, but never past the series' end.
 */
export function waveletTransform(settings: WaveletSettings, fps: number) {
  const tiers = planTiers({ ...settings, envelope: settings.envelope && settings.output !== 'coefficient' }, fps).map(
    (tier) => ({ ...tier, buffers: Array.from({ length: 4 }, () => new Float64Array(2 * tier.fft.size)) }),
  );
  return (first: Series, second: Series | undefined, next: (frame: number) => number, visit: BlockVisitor): void => {
    for (const { fft, margin, channels, buffers } of tiers) {
      const [block, spectrum, ...results] = buffers;
      const hop = fft.size - 2 * margin;
      for (let start = next(0); start < first.length; start = next(start + hop)) {
        readPadded(first, start - margin, fft.size, block, 0);
        readPadded(second, start - margin, fft.size, block, 1);
        fft.transform(spectrum, block);
        const [from, to] = [2 * margin, 2 * (margin + Math.min(hop, first.length - start))];
        for (const { index, scale, responses } of channels) {
          responses.forEach((response, i) => {
            multiplyReversed(spectrum, response, block, fft.size);
            fft.transform(results[i], block);
          });
          toOutput(settings.output, scale, results[0], responses.length > 1 ? results[1] : undefined, from, to);
          visit(index, start, results[0].subarray(from, to));
        }
      }
    }
  };
}
