import { numbersOf } from '../../core/arena/series.ts';
import { fitClusters, labelFrames } from '../../core/clustering/kmeans.ts';
import { type ClusterModel, type ClusterOptions, DEFAULT_CLUSTERING } from '../../core/clustering/model.ts';
import { digest, digestOfJson } from '../../core/digest.ts';
import { isInputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { encodeCentroids, parseCentroids } from '../../formats/boutline/centroids.ts';
import { PlanMistake } from '../../formats/plan/mistake.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { kept } from './cache.ts';
import { clustersOf, featureName } from './expand.ts';
import type { Member, Study } from './study.ts';
import type { Trial } from './trial.ts';

export interface Clusters {
  name: string;
  model: ClusterModel;
  /** Covers the model and the features that it is applied to. */
  key: string;
  bytes: Uint8Array;
}

function clusterOptions(clustering: NonNullable<Plan['clustering']>): ClusterOptions {
  const usual = DEFAULT_CLUSTERING;
  const {
    clusters = usual.clusters,
    seed = usual.seed,
    epochs = usual.epochs,
    offsets = [...usual.offsets],
  } = clustering;
  const { normalize = usual.normalize, missing = usual.missing, weights = [] } = clustering;
  const spread = ({ from, to, step = 1 }: Exclude<typeof offsets, number[]>) =>
    Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
  return {
    clusters,
    seed,
    epochs,
    normalize,
    missing,
    offsets: Array.isArray(offsets) ? offsets : spread(offsets),
    featureWeights: Object.fromEntries(weights.map(({ containing, factor }) => [containing, factor])),
    batchSize: clustering.batch_size ?? usual.batchSize,
    chunkSize: clustering.chunk_size ?? usual.chunkSize,
  };
}

const columnsOf = (trial: Trial) =>
  (trial.catalog.plan.clustering?.features ?? []).map((text) => numbersOf(trial.series(text)));

async function fit(study: Study, members: Member[], names: string[], options: ClusterOptions, job: Job) {
  const sources = [];
  for (const member of members) {
    job.signal?.throwIfAborted();
    const load = async () => columnsOf(await study.trialOf(member));
    if (await study.alone(member.handle, load)) sources.push({ handle: member.handle, load });
  }
  if (sources.length === 0) throw study.nothingLeft();
  try {
    return encodeCentroids(await fitClusters(sources, names, options, job));
  } catch (error) {
    throw isInputError(error) ? new PlanMistake(['clustering'], error.message) : error;
  }
}

/** The plan's clusters: given, fitted earlier, or else fitted now if `mayFit`. */
export async function clustersFor(study: Study, job: Job, mayFit = true): Promise<Clusters | undefined> {
  const { catalog, project } = study;
  const { plan } = catalog;
  const name = clustersOf(plan);
  if (!plan.clustering || !name) return undefined;
  const { features = [], centroids } = plan.clustering;
  const names = features.map((text) => featureName(text, plan));
  const featureKeys = features.map((text) => catalog.series(text).key);
  const options = clusterOptions(plan.clustering);
  const open = (bytes: Uint8Array, file: string) => ({
    name,
    bytes,
    model: parseCentroids(bytes, file),
    key: digestOfJson([digest([bytes]), featureKeys]),
  });

  if (centroids) {
    const path = ['clustering', 'centroids'];
    const saved = open(await study.readFile(centroids, path), centroids);
    if (String(saved.model.features) !== String(names))
      throw new PlanMistake(path, `the centroids are of other features: ${saved.model.features.join(', ')}.`);
    if (saved.model.centroids.length !== options.clusters)
      throw new PlanMistake(path, `there are ${saved.model.centroids.length} centroids. Set “clusters” to that.`);
    return saved;
  }

  const members: Member[] = [];
  for await (const member of study.members(partOf(job, 0, 0.2), 'Reading recordings')) members.push(member);
  const path = `boutline/cache/analyses/${digestOfJson([members.map(({ key }) => key), names, featureKeys, options])}.json`;
  // The cache is only a shortcut, so neither a bad entry nor a read-only folder is worth a message.
  const cached = await project.folder
    .read(path)
    .then((bytes) => bytes && open(bytes, path))
    .catch(() => null);
  if (cached || !mayFit) return cached ?? undefined;
  const bytes = await kept([path], () => fit(study, members, names, options, partOf(job, 0.2, 1)));
  await project.folder.write(path, bytes).catch(() => undefined);
  return open(bytes, path);
}

export const labelsOf = (clusters: Clusters, trial: Trial): Int16Array =>
  labelFrames(clusters.model, columnsOf(trial)).labels;

/** With the project's tracks and the clusters in place. */
export async function wholeTrial(study: Study, member: Member, clusters?: Clusters): Promise<Trial> {
  const trial = await study.trialOf(member, await study.tracksOf(member));
  if (clusters) trial.outside.set(clusters.name, labelsOf(clusters, trial));
  return trial;
}
