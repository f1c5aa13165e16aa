import { framesOf } from '../learn/subjects.ts';
import { quantile } from '../stats/quantile.ts';
import { isKnownRow } from '../embedding/sample.ts';
import { InputError } from '../errors.ts';
import type { Interval } from '../tracks/interval.ts';
import { rowAt, type Rows } from './rows.ts';

export interface SimilarStretch<Key> extends Interval {
  key: Key;
  /** Of the stretch's best window. It only orders the results of one search. */
  distance: number;
}

/** Long enough to average out the ripple of the wavelets, and short enough to fit inside a brief bout. */
const WINDOW_SECONDS = 0.5;

/**
 * Vectors are measured from the average frame, and most windows lie near that, so those nearest to a bout's own mean are
 * bland. Aiming so many times as far out finds clear cases of what sets the bout apart.
 */
const EMPHASIS = 2;

/** A brief or faint bout shows best in how it differs from this long before and after it. */
const AROUND_SECONDS = 1;
/** Shares of the way from a stretch's best distance to the recording's median. */
const [ALIKE, FAIRLY_ALIKE] = [0.15, 0.3];

function meanOf(vectors: Rows, stretches: readonly Interval[]): Float64Array | undefined {
  const inside = stretches.map(({ start, end }) => ({ start: Math.max(0, start), end: Math.min(vectors.count, end) }));
  const known = framesOf(inside.filter(({ start, end }) => end > start)).filter((row) => isKnownRow(vectors, row));
  if (known.length === 0) return undefined;
  const mean = new Float64Array(vectors.width);
  for (const row of known) rowAt(vectors, row).forEach((value, i) => (mean[i] += value / known.length));
  return mean;
}

function targetOf(vectors: Rows, { start, end }: Interval, fps: number): Float64Array {
  const own = meanOf(vectors, [{ start, end }]);
  if (!own) throw new InputError('This bout has no pose to compare. Choose another.');
  const reach = Math.round(AROUND_SECONDS * fps);
  const around =
    meanOf(vectors, [
      { start: start - reach, end: start },
      { start: end, end: end + reach },
    ]) ?? own;
  return own.map((value, i) => EMPHASIS * (value + (value - around[i])));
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

/** The first and last window: all that are alike, and the fairly alike until the stretch is as long as the bout. */
function valleyAround(distances: Float32Array, bottom: number, usual: number, boutFrames: number): [number, number] {
  const depth = Math.max(0, usual - distances[bottom]);
  let [first, last] = [bottom, bottom];
  for (;;) {
    const [before, after] = [distances[first - 1] ?? Infinity, distances[last + 1] ?? Infinity];
    const share = last - first + 1 < boutFrames ? FAIRLY_ALIKE : ALIKE;
    if (Math.min(before, after) > distances[bottom] + share * depth) return [first, last];
    if (before < after) first--;
    else last++;
  }
}

/** The deepest valleys of `distances`, each from the middle of its first window to that of its last. */
function bestStretches(distances: Float32Array, window: number, boutFrames: number, limit: number) {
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
    const isTaken = (start: number, end: number) =>
      found.some((own) => start < own.end + window && own.start < end + window);
    if (isTaken(bottom, bottom + window)) continue;
    const distance = distances[bottom];
    const [first, last] = valleyAround(distances, bottom, usual, boutFrames);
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

/** Finds stretches like `bout` of the vectors `query`. Add one recording at a time; only the best are kept. */
export function similarSearch<Key = string>(
  query: Rows,
  bout: Interval,
  { fps, limit = 50 }: { fps: number; limit?: number },
) {
  const target = targetOf(query, bout, fps);
  let best: SimilarStretch<Key>[] = [];
  return {
    /** `vectors` has a row per frame. No result touches a frame with a NaN, or one in `exclude`, such as the bout's own. */
    add(key: Key, vectors: Rows, own: { exclude?: readonly Interval[]; fps?: number } = {}): void {
      if (vectors.width !== target.length)
        throw new InputError('These recordings were not mapped with the same features.');
      const usable = new Uint8Array(vectors.count).map((_, frame) => Number(isKnownRow(vectors, frame)));
      for (const { start, end } of own.exclude ?? []) usable.fill(0, Math.max(0, start), Math.max(0, end));
      const rate = own.fps ?? fps;
      const boutFrames = ((bout.end - bout.start) * rate) / fps;
      const window = Math.max(1, Math.round(Math.min(boutFrames, WINDOW_SECONDS * rate)));
      const found = bestStretches(windowDistances(vectors, usable, target, window), window, boutFrames, limit);
      best = [...best, ...found.map((stretch) => ({ key, ...stretch }))];
      best = best.sort((a, b) => a.distance - b.distance).slice(0, limit);
    },

    /** The most alike first. None overlaps another. */
    results: (): SimilarStretch<Key>[] => best,
  };
}
