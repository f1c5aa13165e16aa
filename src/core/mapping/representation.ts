import type { Job } from '../job.ts';
import type { Features } from './features.ts';
import { firstAtLeast } from './filters.ts';
import { postureWidth, writePosture } from './posture.ts';
import { emptyRows, rowAt, type Rows } from './rows.ts';
import type { RepresentationSettings, SpectraSettings } from './settings.ts';
import { visitSpectra } from './spectra.ts';

type Settings = Pick<SpectraSettings, 'wavelets' | 'representation'>;

/** Less than this is the transform's rounding, which must not be scaled up into a spectrum. */
const NOTHING = 1e-18;

/** Each feature's place within a channel. A part's coordinates may share one. */
function placesOf(names: readonly string[], { averageAxes }: RepresentationSettings) {
  const keys = names.map((name, i) => (averageAxes && /^pose\..*_[xyz]$/s.test(name) ? name.slice(0, -2) : String(i)));
  const distinct = [...new Set(keys)];
  const weights = keys.map((key) => 1 / keys.filter((other) => other === key).length);
  return { count: distinct.length, places: keys.map((key) => distinct.indexOf(key)), weights };
}

export function rowWidth(names: readonly string[], { wavelets, representation }: Settings): number {
  const posture = representation.postureShare > 0 ? postureWidth(names.length) : 0;
  return wavelets.channels * placesOf(names, representation).count + posture;
}

/** In place, to a size of `to`. */
function normalize(row: Float32Array, norm: RepresentationSettings['norm'], to: number): void {
  let size = 0;
  if (norm === 'l1') for (let i = 0; i < row.length; i++) size += Math.abs(row[i]);
  else if (norm === 'l2') size = Math.sqrt(row.reduce((sum, value) => sum + value * value, 0));
  else size = row.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const factor = size > NOTHING ? to / size : 0;
  for (let i = 0; i < row.length; i++) row[i] *= factor;
}

/** A row for each of the ascending `frames`, laid out `channel * features + feature`, and then any posture. */
export async function representationRows(
  features: Features,
  known: Uint8Array,
  fps: number,
  settings: Settings,
  frames: ArrayLike<number>,
  job: Job = {},
): Promise<Rows> {
  const { norm, postureShare } = settings.representation;
  const { count, places, weights } = placesOf(features.names, settings.representation);
  const rows = emptyRows(frames.length, rowWidth(features.names, settings));
  const { width, values: cells } = rows;
  await visitSpectra(
    features.columns,
    fps,
    settings.wavelets,
    (frame) => frames[firstAtLeast(frames, frame)] ?? Infinity,
    (feature, channel, start, values, lane) => {
      const [place, weight] = [channel * count + places[feature], weights[feature]];
      const end = firstAtLeast(frames, start + values.length / 2);
      for (let row = firstAtLeast(frames, start); row < end; row++) {
        cells[row * width + place] += weight * values[2 * (frames[row] - start) + lane];
      }
    },
    job,
  );
  const spectral = count * settings.wavelets.channels;
  if (postureShare > 0) {
    for (let row = 0; row < rows.count; row++)
      normalize(rowAt(rows, row).subarray(0, spectral), 'l1', 1 - postureShare);
    writePosture(features, known, fps, frames, postureShare, rows);
  }
  for (let row = 0; row < rows.count; row++) normalize(rowAt(rows, row), norm, 1);
  return rows;
}
