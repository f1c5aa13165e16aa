import { InputError } from '../errors.ts';
import type { Series } from './filters.ts';
import { filterBank } from './fourier/filter-bank.ts';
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
  // The gap between the first two points, rounded as it is there.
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

const AMPLITUDE_FACTOR = Math.PI ** -0.25 * Math.exp((5 - Math.sqrt(27)) ** 2 / 4);

/** Channels whose wavelets suit one size of block form a tier, and share that block's Fourier transform. */
function planTiers(settings: WaveletSettings, fps: number) {
  const { output } = settings;
  const waves = settings.envelope && output !== 'coefficient' ? [Math.cos, Math.sin] : [Math.cos];
  const channels = scalesOf(settings, fps).map((scale, index) => {
    const ofSquare = { coefficient: 1, power: 1 / scale, amplitude: (2 * scale) / AMPLITUDE_FACTOR ** 2 }[output];
    const gain = Math.sqrt(ofSquare / waves.length);
    const filters = waves.map((wave) => morletTaps(scale, wave).map((tap) => gain * tap));
    return { index, filters, size: 4 ** Math.max(5, Math.ceil(Math.log2(2.5 * filters[0].length) / 2)) };
  });
  const outcome = output === 'coefficient' ? 'values' : waves.length > 1 ? 'summed squares' : 'squares';
  return [...new Set(channels.map(({ size }) => size))].map((size) => {
    const own = channels.filter((channel) => channel.size === size);
    const filters = own.flatMap((channel) => channel.filters);
    return {
      size,
      indexes: own.map(({ index }) => index),
      /** Frames needed on each side of those computed. */
      margin: Math.ceil(Math.max(...filters.map(({ length }) => length)) / 2),
      convolve: filterBank(size, filters, outcome),
      blocks: [new Float64Array(size), new Float64Array(size)],
    };
  });
}

/** Fills `block` with the frames from `first`: mirrored once past each end (c b | a b c), then zero. */
function readPadded(values: Series | undefined, first: number, block: Float64Array): Float64Array {
  if (!values || Number.isNaN(values[0])) return block.fill(0);
  const { length } = values;
  const period = Math.max(1, 2 * length - 2);
  // The taps ignore a constant, so taking one off changes nothing but the rounding.
  const level = values[Math.max(0, Math.min(length - 1, first))];
  for (let i = 0; i < block.length; i++) {
    const at = first + i;
    let value = 0;
    if (at >= 0 && at < length) value = values[at];
    else if (at >= -length && at < 2 * length) {
      const folded = Math.abs(at) % period;
      value = values[folded < length ? folded : period - folded];
    }
    block[i] = value - level;
  }
  return block;
}

/** One channel from frame `start` on: the first series' values at even places, the second's at odd. Valid in the call. */
export type BlockVisitor = (channel: number, start: number, values: Float64Array) => void;

/**
 * Convolves block by block (overlap-save), two series at a time as the real and imaginary parts of one.
 * `next` gives the first wanted frame at or after the one it is given, so blocks that nobody wants are skipped.
 * A block may reach past the last wanted frame, but never past the series' end.
 */
export function waveletTransform(settings: WaveletSettings, fps: number) {
  const tiers = planTiers(settings, fps);
  return (first: Series, second: Series | undefined, next: (frame: number) => number, visit: BlockVisitor): void => {
    for (const { size, indexes, margin, convolve, blocks } of tiers) {
      const hop = size - 2 * margin;
      for (let start = next(0); start < first.length; start = next(start + hop)) {
        const [a, b] = [first, second].map((values, i) => readPadded(values, start - margin, blocks[i]));
        convolve(a, b, margin, Math.min(hop, first.length - start), (index, values) => {
          if (settings.output === 'amplitude') for (let i = 0; i < values.length; i++) values[i] = Math.sqrt(values[i]);
          visit(indexes[index], start, values);
        });
      }
    }
  };
}
