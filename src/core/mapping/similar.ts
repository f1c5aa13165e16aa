import { quantile } from '../stats/quantile.ts';
import { isKnownRow, knownRows } from '../embedding/sample.ts';
import { InputError } from '../errors.ts';
import type { Interval } from '../tracks/interval.ts';
import type { Rows } from './rows.ts';

export interface SimilarStretch<Key> extends Interval {
  key: Key;
  /** From the bout's mean vector to that of the stretch's best window. */
  distance: number;
}

/** A window is as long as the bout, within these bounds. Shorter ones would follow the ripple of the wavelets. */
const [SHORTEST_SECONDS, LONGEST_SECONDS] = [0.3, 2];

function meanOf(query: Rows): Float64Array {
  const known = knownRows(query);
  if (known.length === 0) throw new InputError('This bout has no pose to compare. Choose another.');
  const mean = new Float64Array(query.width);
  for (const row of known) mean.forEach((_, i) => (mean[i] += query.values[row * query.width + i] / known.length));
  return mean;
}

/** By its first frame, the distance of each window's mean from `target`; Infinity if one of its frames is not usable. */
function windowDistances({ count, width, values }: Rows, usable: Uint8Array, target: Float64Array, window: number) {
  const distances = new Float32Array(Math.max(0, count - window + 1)).fill(Infinity);
  const sums = new Float64Array(width);
  for (let frame = 0, run = 0; frame < count; frame++) {
    run = usable[frame] ? run + 1 : 0;
    if (run === 0) continue;
    if (run === 1) sums.fill(0);
    let square = 0;
    for (let i = 0, at = frame * width; i < width; i++, at++) {
      sums[i] += run > window ? values[at] - values[at - window * width] : values[at];
      const gap = sums[i] / window - target[i];
      square += gap * gap;
    }
    if (run >= window) distances[frame - window + 1] = Math.sqrt(square);
  }
  return distances;
}

/**
 * The deepest valleys of `distances`. A window that is half in a match is about halfway from the match's distance to the
 * usual one, so the stretch runs between the middles of the windows at that height.
 */
function bestStretches(distances: Float32Array, window: number, limit: number) {
  const usual = quantile(distances.filter(Number.isFinite).sort(), 0.5);
  const bottoms: number[] = [];
  distances.forEach((distance, at) => {
    if (distance < (distances[at - 1] ?? Infinity) && distance <= (distances[at + 1] ?? Infinity)) bottoms.push(at);
  });
  bottoms.sort((a, b) => distances[a] - distances[b]);

  const found: (Interval & { distance: number })[] = [];
  const half = Math.floor(window / 2);
  for (const bottom of bottoms) {
    if (found.length >= limit) break;
    const isTaken = (start: number, end: number) => found.some((own) => start <= own.end && own.start <= end);
    if (isTaken(bottom, bottom + window)) continue;
    const distance = distances[bottom];
    const height = Math.max(distance, (distance + usual) / 2);
    let [first, last] = [bottom, bottom];
    while (distances[first - 1] <= height) first--;
    while (distances[last + 1] <= height) last++;
    // A valley that ends at missing frames or at the recording's edge reaches all the way there.
    let start = Math.min(bottom, Number.isFinite(distances[first - 1]) ? first + half : first);
    let end = Math.max(bottom + window, Number.isFinite(distances[last + 1]) ? last + half + 1 : last + window);
    for (const own of found) {
      if (own.start < bottom) start = Math.max(start, own.end + 1);
      else end = Math.min(end, own.start - 1);
    }
    found.push({ start, end, distance });
  }
  return found;
}

/** Finds stretches like the bout whose vectors are `query`. Add one recording at a time; only the best are kept. */
export function similarSearch<Key = string>(query: Rows, { fps, limit = 50 }: { fps: number; limit?: number }) {
  const target = meanOf(query);
  const seconds = Math.max(SHORTEST_SECONDS, Math.min(LONGEST_SECONDS, query.count / fps));
  let best: SimilarStretch<Key>[] = [];
  return {
    /** `vectors` has a row per frame. No result touches a frame with a NaN, or one in `exclude`, such as the bout's own. */
    add(key: Key, vectors: Rows, own: { exclude?: readonly Interval[]; fps?: number } = {}): void {
      if (vectors.width !== query.width)
        throw new InputError('These recordings were not mapped with the same features.');
      const usable = new Uint8Array(vectors.count).map((_, frame) => Number(isKnownRow(vectors, frame)));
      for (const { start, end } of own.exclude ?? []) usable.fill(0, Math.max(0, start), Math.max(0, end));
      const window = Math.max(1, Math.round(seconds * (own.fps ?? fps)));
      const found = bestStretches(windowDistances(vectors, usable, target, window), window, limit);
      best = [...best, ...found.map((stretch) => ({ key, ...stretch }))];
      best = best.sort((a, b) => a.distance - b.distance).slice(0, limit);
    },

    /** The most alike first. None overlaps another. */
    results: (): SimilarStretch<Key>[] => best,
  };
}
