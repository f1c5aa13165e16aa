import { median } from '../stats/quantile.ts';
import { sum } from '../collections.ts';
import { InputError } from '../errors.ts';
import type { Job } from '../job.ts';
import { seededRandom, shuffle } from '../random.ts';
import { type Chunk, chunkOf, chunkStarts } from './chunk.ts';
import {
  type ClusterModel,
  type ClusterOptions,
  type Columns,
  DEFAULT_CLUSTERING,
  type FeatureSource,
} from './model.ts';
import { completeOptions, weightsOf } from './options.ts';
import { scalingOf } from './scaling.ts';
import { seedCenters } from './seeding.ts';
import { BLOCK, openSpace, type Space } from './space.ts';
import { startSurvey } from './survey.ts';

/** Rows drawn from all recordings to place the first centroids. */
const SAMPLE_ROWS = 3072;

/**
 * What the centroids weigh at the start of an epoch, as a share of all rows. Recordings come one at a time, so
 * without this weight the first would pull every centroid to itself.
 */
const MEMORY = 0.25;

function checkColumns(columns: Columns, features: readonly string[], owner: string): Columns {
  if (columns.length === features.length && columns.every(({ length }) => length === columns[0].length)) return columns;
  throw new InputError(`${owner}: k-means needs ${features.length} features, all with the same number of frames.`);
}

/** `row` is where the frame's row is in `space` during the call. */
function eachFrame(
  space: Space,
  chunk: Chunk,
  frames: Int32Array,
  visit: (frame: number, center: number, row: number) => void,
): void {
  for (let start = 0; start < frames.length; start += BLOCK) {
    const count = Math.min(BLOCK, frames.length - start);
    for (let row = 0; row < count; row++) chunk.write(frames[start + row], space.rows, row * space.stride);
    space.eachNearest(count, (row, center) => visit(frames[start + row], center, row));
  }
}

/** Mini-batch k-means on the pooled rows of all recordings, holding one at a time. Cluster 0 is the largest. */
export async function fitClusters(
  sources: readonly FeatureSource[],
  features: readonly string[],
  given: Partial<ClusterOptions> = {},
  job: Job = {},
): Promise<ClusterModel> {
  const options = completeOptions(features, given);
  const { clusters, offsets, normalize, missing, batchSize, chunkSize, epochs } = options;
  const weights = weightsOf(features, options);
  const random = seededRandom(options.seed);
  const space = openSpace(features.length * offsets.length, SAMPLE_ROWS, clusters);
  let loads = 0;
  const load = async (source: FeatureSource) => {
    job.progress?.(loads++ / ((epochs + 1) * sources.length), 'Finding clusters');
    // A cancellation arrives only in a pause.
    if (job.signal) await new Promise((resolve) => setTimeout(resolve));
    job.signal?.throwIfAborted();
    return checkColumns(await source.load(), features, source.handle);
  };

  const survey = startSurvey(features, options, { space, sampleSize: SAMPLE_ROWS, random });
  for (const source of sources) survey.add(await load(source));
  const { sds, medians, rowCount, rowWeights } = survey.finish(weights);
  const scaled = { features, offsets, normalize, missing, sds, weights, medians };
  const masses = seedCenters(space, rowWeights, random);

  for (let epoch = 0; epoch < epochs; epoch++) {
    const factor = (MEMORY * rowCount) / sum([...masses]);
    masses.set(masses.map((mass) => mass * factor));
    for (const source of shuffle([...sources], random)) {
      const columns = await load(source);
      const scaling = scalingOf(scaled, columns, medians);
      for (const start of shuffle(chunkStarts(columns, chunkSize), random)) {
        const chunk = chunkOf(columns, start, chunkSize, options, scaling);
        const frames = shuffle(chunk.usable, random);
        for (let at = 0; at < frames.length; at += batchSize) {
          const batch = frames.subarray(at, at + batchSize);
          eachFrame(space, chunk, batch, (frame, center, row) => space.add(row, center, chunk.shares[frame]));
          space.move(masses);
        }
      }
    }
  }

  const bySize = [...masses.keys()].sort((a, b) => masses[b] - masses[a]).map((center) => space.center(center));
  const centroids = bySize.map((center) =>
    medians.flatMap((origin, feature) => offsets.map((_, place) => center[place * features.length + feature] + origin)),
  );
  return { ...scaled, centroids };
}

/** Each frame's nearest centroid, or -1; and the sum of the labeled rows' squared distances from theirs. */
export function labelFrames(model: ClusterModel, columns: Columns): { labels: Int16Array; inertia: number } {
  const { features, offsets, centroids } = model;
  const { chunkSize } = DEFAULT_CLUSTERING;
  checkColumns(columns, features, 'The recording');
  const origins = features.map((_, feature) => median(centroids.map((values) => values[feature * offsets.length])));
  const space = openSpace(features.length * offsets.length, BLOCK, centroids.length);
  centroids.forEach((values, center) => {
    const row = values.map((_, at) => {
      const feature = at % features.length;
      return values[feature * offsets.length + Math.floor(at / features.length)] - origins[feature];
    });
    space.setCenter(center, row);
  });
  const scaling = scalingOf(model, columns, origins);
  const labels = new Int16Array(columns[0].length).fill(-1);
  let inertia = 0;
  for (const start of chunkStarts(columns, chunkSize)) {
    const chunk = chunkOf(columns, start, chunkSize, model, scaling);
    eachFrame(space, chunk, chunk.usable, (frame, center, row) => {
      labels[start + frame] = center;
      inertia += chunk.shares[frame] * space.squaredDistance(row, center);
    });
  }
  return { labels, inertia };
}
