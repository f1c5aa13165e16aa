import { InputError } from '../errors.ts';
import { emptyRows, rowAt, type Rows } from '../mapping/rows.ts';
import { openPanel, type Panel } from './panel.ts';
import { principalAxes, type Projection } from './principal-axes.ts';
import { knownRows, pickRows, sampleIndices } from './sample.ts';

export type { Projection };

export const DEFAULT_DIMENSIONS = 32;

/** More rows than these hardly turn the axes. */
const MOST_ROWS = 5000;

/**
 * Writes √(p / 2Σp), between which Euclidean distance is Hellinger distance. A spectrum of zeros stays zero. Raw wavelet
 * coefficients have signs, so sizes are taken.
 */
function writeRoots({ width, values }: Rows, row: number, target: Float32Array): void {
  const first = row * width;
  let sum = 0;
  for (let i = 0; i < width; i++) sum += Math.abs(values[first + i]);
  const scale = sum === 0 ? 0 : 0.5 / sum;
  for (let i = 0; i < width; i++) target[i] = Math.sqrt(Math.abs(values[first + i]) * scale);
}

/** Every column kept: distances between these rows are exactly the spectra's Hellinger distances. */
export function hellingerRoots(spectra: Rows): Rows {
  const roots = emptyRows(spectra.count, spectra.width);
  for (let row = 0; row < spectra.count; row++) writeRoots(spectra, row, rowAt(roots, row));
  return roots;
}

/** Learns from a few thousand spectra how to shorten any other to a vector of `dimensions` numbers. */
export function fitProjection(sample: Rows, { dimensions = DEFAULT_DIMENSIONS, seed = 0 } = {}): Projection {
  const known = knownRows(sample);
  if (known.length === 0) throw new InputError('No frame has a pose to map.');
  const chosen = sampleIndices(known.length, MOST_ROWS, seed).map((i) => known[i]);
  return principalAxes(hellingerRoots(pickRows(sample, chosen)), Math.min(dimensions, sample.width), seed);
}

const panels = new WeakMap<Rows, Panel>();

/** Vectors whose distances are close to the spectra's Hellinger distances. A spectrum with a NaN gives NaNs. */
export const project = (projection: Projection, spectra: Rows): Rows => projectRows(projection, spectra, writeRoots);

/** `write` gives a row as the axes were fitted on it. */
export function projectRows({ mean, axes }: Projection, rows: Rows, write: typeof writeRoots): Rows {
  if (rows.width !== axes.width) {
    throw new InputError(`The map was made from ${axes.width} values per frame, but these frames have ${rows.width}.`);
  }
  const panel = panels.get(axes) ?? openPanel(axes);
  panels.set(axes, panel);
  const { vector, results } = panel;
  const vectors = emptyRows(rows.count, axes.count);
  for (let row = 0; row < rows.count; row++) {
    write(rows, row, vector);
    for (let i = 0; i < vector.length; i++) vector[i] -= mean[i];
    panel.multiply();
    vectors.values.set(results, row * axes.count);
  }
  return vectors;
}
