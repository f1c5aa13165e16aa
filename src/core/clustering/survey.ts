import { median } from '../stats/quantile.ts';
import { InputError } from '../errors.ts';
import type { Random } from '../random.ts';
import { formatCount, plural } from '../words.ts';
import { chunkOf, chunkStarts } from './chunk.ts';
import type { ClusterOptions, Columns } from './model.ts';
import { divisorOf, joinMoments, type Moments, momentsOf } from './scaling.ts';
import type { Space } from './space.ts';

/** Medians that fill gaps are exact up to this many frames, and from a sample of this size beyond. */
const MEDIAN_FRAMES = 100_000;
/** Medians that only center the rows need far fewer. */
const CENTERING_FRAMES = 1000;

/** Keeps an even sample of items that come one by one: `place` says where the next goes, or -1. */
function reservoir(size: number, random: Random) {
  let seen = 0;
  const place = () => {
    const at = seen++ < size ? seen - 1 : Math.floor(random() * seen);
    return at < size ? at : -1;
  };
  return { place, seen: () => seen, kept: () => Math.min(seen, size) };
}

/** A first look at all recordings. It finds how to scale the features, and leaves a scaled sample of rows in `space`. */
export function startSurvey(
  features: readonly string[],
  options: ClusterOptions,
  { space, sampleSize, random }: { space: Space; sampleSize: number; random: Random },
) {
  const { normalize, chunkSize, clusters, missing } = options;
  const frameCount = missing === 'drop' ? CENTERING_FRAMES : MEDIAN_FRAMES;
  const [rows, frames] = [reservoir(sampleSize, random), reservoir(frameCount, random)];
  const rowWeights = new Float64Array(sampleSize);
  const values = features.map(() => new Float32Array(frameCount));
  let moments = features.map((): Moments => ({ count: 0, mean: 0, squares: 0 }));

  function add(columns: Columns) {
    const own = columns.map(momentsOf);
    moments = moments.map((all, feature) => joinMoments(all, own[feature]));
    const factors = own.map((one) => (normalize === 'recording' ? 1 / divisorOf(one) : 1));
    for (let frame = 0; frame < columns[0].length; frame++) {
      const at = frames.place();
      for (let i = 0; at >= 0 && i < columns.length; i++) values[i][at] = columns[i][frame] * factors[i];
    }
    const scaling = { factors, origins: features.map(() => 0), fills: features.map(() => NaN) };
    for (const start of chunkStarts(columns, chunkSize)) {
      const chunk = chunkOf(columns, start, chunkSize, options, scaling);
      for (const frame of chunk.usable) {
        const at = rows.place();
        if (at < 0) continue;
        chunk.write(frame, space.rows, at * space.stride);
        rowWeights[at] = chunk.shares[frame];
      }
    }
  }

  function check() {
    const counts = moments.map(({ count }) => count);
    const sparsest = counts.indexOf(Math.min(...counts));
    if (counts[sparsest] === 0) {
      throw new InputError(`The feature “${features[sparsest]}” has no value in any recording. Cluster without it.`);
    }
    if (rows.seen() >= clusters) return;
    const advice =
      missing === 'drop'
        ? ` A frame needs every feature at every offset, and “${features[sparsest]}” is missing most often. ` +
          'Use fewer clusters, features or offsets, or let impute_weight fill the gaps.'
        : ' Use fewer clusters.';
    throw new InputError(
      `Only ${plural(rows.seen(), 'frame')} can be clustered, too few for ${formatCount(clusters)} clusters.${advice}`,
    );
  }

  function finish(weights: readonly number[]) {
    check();
    const sds = moments.map((all) => (normalize === 'global' ? divisorOf(all) : 1));
    const factors = weights.map((weight, feature) => weight / sds[feature]);
    const medians = values.map(
      (own, i) => factors[i] * median(own.subarray(0, frames.kept()).filter(Number.isFinite)) || 0,
    );
    for (let row = 0; row < rows.kept(); row++) {
      const cells = space.row(row);
      for (let at = 0; at < cells.length;) {
        for (let i = 0; i < factors.length; i++, at++) {
          cells[at] = Number.isNaN(cells[at]) ? 0 : cells[at] * factors[i] - medians[i];
        }
      }
    }
    return { sds, medians, rowCount: rows.seen(), rowWeights: rowWeights.subarray(0, rows.kept()) };
  }

  return { add, finish };
}
