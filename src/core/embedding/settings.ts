import { InputError } from '../errors.ts';

export interface UmapSettings {
  /** Counting the frame itself. */
  neighbors: number;
  /** How closely points may pack, from 0 to `spread`. */
  minDist: number;
  spread: number;
  seed: number;
  /** Of more frames than these, a sample is fitted and the rest are placed. */
  sampleSize: number;
  /** Unless set, 500 for small maps and 200 for large ones. */
  epochs?: number;
}

export const DEFAULT_UMAP: UmapSettings = { neighbors: 75, minDist: 0, spread: 1, seed: 0, sampleSize: 15_000 };

/** Fitted frames times neighbors. Each takes about 50 bytes. */
const MOST_LINKS = 20_000_000;

export function checkWhole(name: string, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new InputError(`The ${name} must be a whole number of at least ${least}, not ${value}.`);
}

/** The defaults, overridden by whatever `given` defines. */
export function withDefaults<T extends object>(defaults: T, given: Partial<T>): T {
  return { ...defaults, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

export function umapSettings(given: Partial<UmapSettings>): UmapSettings {
  const { neighbors, minDist, spread, seed, sampleSize, epochs } = withDefaults(DEFAULT_UMAP, given);
  checkWhole('number of neighbors', neighbors, 2);
  checkWhole('sample size', sampleSize, 3);
  if (epochs !== undefined) checkWhole('number of epochs', epochs, 1);
  if (!(spread >= 0.01 && spread <= 100)) throw new InputError(`The spread must be from 0.01 to 100, not ${spread}.`);
  if (!(minDist >= 0 && minDist <= spread)) {
    throw new InputError(`The minimum distance must be from 0 to the spread (${spread}), not ${minDist}.`);
  }
  return { neighbors, minDist, spread, seed, sampleSize, epochs };
}

export function checkMapSize(frames: number, neighbors: number): void {
  if (frames < 3) throw new InputError(`A map needs at least 3 frames with a pose, and there are ${frames}.`);
  if (frames * Math.min(frames, neighbors) <= MOST_LINKS) return;
  throw new InputError(
    `${frames} frames with ${neighbors} neighbors each are too many to fit. Lower the sample size or the neighbors.`,
  );
}
