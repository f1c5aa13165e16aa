import type { Job } from '../job.ts';
import { pacer } from '../learn/learner.ts';
import type { Interval } from '../tracks/interval.ts';
import type { Features } from './features.ts';
import { emptyRows, type Rows } from './rows.ts';
import type { WaveletSettings } from './settings.ts';
import { waveletTransform } from './wavelets.ts';

/** Takes a block of one feature's channel: frame `start + i` is at `values[2 * i + lane]`. */
type FeatureVisitor = (feature: number, channel: number, start: number, values: Float64Array, lane: number) => void;

/** Hands the spectra of all columns to `visit`, piece by piece. See `waveletTransform` for `next`. */
export async function visitSpectra(
  columns: readonly Float32Array[],
  fps: number,
  settings: WaveletSettings,
  next: (frame: number) => number,
  visit: FeatureVisitor,
  job: Job,
): Promise<void> {
  const pace = pacer(job, 'Computing spectra');
  const transform = waveletTransform(settings, fps);
  for (let feature = 0; feature < columns.length; feature += 2) {
    const second = columns.at(feature + 1);
    transform(columns[feature], second, next, (channel, start, values) => {
      visit(feature, channel, start, values, 0);
      if (second) visit(feature + 1, channel, start, values, 1);
    });
    await pace(Math.min(1, (feature + 2) / columns.length));
  }
}

/** For each feature, its power in each frame over all channels. Coefficients count by their size. */
export async function summedPower(
  { columns }: Features,
  fps: number,
  settings: WaveletSettings,
  over: 'sum' | 'max',
  job: Job = {},
): Promise<Float32Array[]> {
  const totals = columns.map(({ length }) => new Float32Array(length));
  const add: FeatureVisitor = (feature, _, start, values, lane) => {
    const total = totals[feature];
    if (over === 'sum') for (let i = lane, at = start; i < values.length; i += 2) total[at++] += Math.abs(values[i]);
    else
      for (let i = lane, at = start; i < values.length; i += 2, at++)
        total[at] = Math.max(total[at], Math.abs(values[i]));
  };
  await visitSpectra(columns, fps, settings, (frame) => frame, add, job);
  return totals;
}

/** A row of channels for every `binFrames` frames of `range`: the mean over the bin of the sum over the columns. */
export async function spectrogram(
  columns: readonly Float32Array[],
  fps: number,
  settings: WaveletSettings,
  range: Interval,
  binFrames = 1,
  job: Job = {},
): Promise<Rows> {
  const [first, end] = [Math.max(0, range.start), Math.min(range.end, columns[0]?.length ?? 0)];
  const rows = emptyRows(Math.max(0, Math.ceil((end - first) / binFrames)), settings.channels);
  const add: FeatureVisitor = (_, channel, start, values, lane) => {
    const stop = Math.min(end, start + values.length / 2);
    for (let frame = start; frame < stop; frame++) {
      const bin = Math.floor((frame - first) / binFrames);
      const size = Math.min(binFrames, end - first - bin * binFrames);
      rows.values[bin * rows.width + channel] += Math.abs(values[2 * (frame - start) + lane]) / size;
    }
  };
  const next = (frame: number) => (Math.max(frame, first) < end ? Math.max(frame, first) : Infinity);
  await visitSpectra(columns, fps, settings, next, add, job);
  return rows;
}
