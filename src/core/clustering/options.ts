import { InputError } from '../errors.ts';
import { suggestName } from '../expressions/nearest-name.ts';
import { formatCount } from '../words.ts';
import { CLUSTER_LIMITS, type ClusterOptions, DEFAULT_CLUSTERING } from './model.ts';

function checkCount(name: string, value: number, most = Infinity): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  const range = most === Infinity ? 'above 0' : `from 1 to ${formatCount(most)}`;
  throw new InputError(`For k-means, ${name} must be a whole number ${range}, not ${value}.`);
}

export function completeOptions(features: readonly string[], given: Partial<ClusterOptions>): ClusterOptions {
  const stated = Object.entries<unknown>(given).filter(([, value]) => value !== undefined);
  const options: ClusterOptions = { ...DEFAULT_CLUSTERING, ...Object.fromEntries(stated) };
  checkCount('the number of clusters', options.clusters, CLUSTER_LIMITS.clusters);
  checkCount('the number of features times offsets', features.length * options.offsets.length, CLUSTER_LIMITS.columns);
  checkCount('the batch size', options.batchSize);
  checkCount('the chunk size', options.chunkSize);
  checkCount('the number of epochs', options.epochs);
  const odd = options.offsets.find((offset) => !Number.isInteger(offset) || Math.abs(offset) > CLUSTER_LIMITS.offset);
  if (odd !== undefined) {
    throw new InputError(
      `An offset is a whole number of frames within ±${formatCount(CLUSTER_LIMITS.offset)}, not ${odd}.`,
    );
  }
  return options;
}

/** Each feature's factor. Where several keys are in its name, their factors multiply. */
export function weightsOf(features: readonly string[], { featureWeights }: ClusterOptions): number[] {
  const rules = Object.entries(featureWeights);
  for (const [part, factor] of rules) {
    if (!features.some((name) => name.includes(part))) {
      throw new InputError(
        `A weight is given for “${part}”, which is in no feature's name.${suggestName(part, features)}`,
      );
    }
    if (!(factor >= 0 && Number.isFinite(factor))) throw new InputError(`The weight of “${part}” must be 0 or more.`);
  }
  return features.map((name) =>
    rules.reduce((weight, [part, factor]) => weight * (name.includes(part) ? factor : 1), 1),
  );
}
