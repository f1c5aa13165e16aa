import { InputError } from '../errors.ts';
import { firstAtLeast, sortedSample } from './filters.ts';
import type { MixtureSettings } from './settings.ts';

export interface Component {
  weight: number;
  mean: number;
  variance: number;
}

const MAX_ROUNDS = 100;
/** Even steps through sorted values keep their distribution, so few are needed. */
const MOST_FITTED = 5000;

/** Each component's log density at a value, apart from a constant. */
function scorer(components: readonly Component[]) {
  const peaks = components.map(({ weight, variance }) => Math.log(weight / Math.sqrt(variance)));
  return (k: number, value: number) => peaks[k] - (value - components[k].mean) ** 2 / (2 * components[k].variance);
}

/** Where k-means cuts sorted values, starting from centers spread evenly over their range. */
function kMeansCuts(sorted: Float64Array, count: number): number[] {
  const sums = new Float64Array(sorted.length + 1);
  sorted.forEach((value, i) => (sums[i + 1] = sums[i] + value));
  const [low, high] = [0.001, 0.999].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  let centers = Array.from({ length: count }, (_, k) => low + ((high - low) * k) / Math.max(1, count - 1));
  let cuts: number[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = cuts.join();
    const middles = centers.slice(1).map((center, k) => (center + centers[k]) / 2);
    cuts = [0, ...middles.map((middle) => firstAtLeast(sorted, middle)), sorted.length];
    if (cuts.join() === before) break;
    const at = cuts;
    centers = centers.map((center, k) =>
      at[k + 1] > at[k] ? (sums[at[k + 1]] - sums[at[k]]) / (at[k + 1] - at[k]) : center,
    );
  }
  return cuts;
}

/** A Gaussian mixture by expectation–maximization, in order of mean. It has fewer components if the values allow no more. */
export function fitMixture(sorted: Float64Array, count: number): Component[] {
  if (sorted.length === 0) return [];
  const least = 1e-10 * (sorted[sorted.length - 1] - sorted[0]) ** 2 || 1;
  const componentOf = (mass: number, sum: number, squares: number): Component => ({
    weight: mass / sorted.length,
    mean: sum / mass,
    variance: Math.max(0, squares / mass - (sum / mass) ** 2) + least,
  });
  const cuts = kMeansCuts(sorted, count);
  let components = cuts.slice(1).map((end, k) => {
    const own = sorted.subarray(cuts[k], end);
    return componentOf(
      own.length,
      own.reduce((sum, value) => sum + value, 0),
      own.reduce((sum, value) => sum + value * value, 0),
    );
  });
  const isUsed = ({ weight }: Component) => weight > 1e-12;
  components = components.filter(isUsed);
  for (let round = 0, before = -Infinity; round < MAX_ROUNDS; round++) {
    const score = scorer(components);
    const { length } = components;
    const [shares, masses, sums, squares] = Array.from({ length: 4 }, () => new Float64Array(length));
    let likelihood = 0;
    for (const value of sorted) {
      let [top, total] = [-Infinity, 0];
      for (let k = 0; k < length; k++) top = Math.max(top, (shares[k] = score(k, value)));
      for (let k = 0; k < length; k++) total += shares[k] = Math.exp(shares[k] - top);
      likelihood += (top + Math.log(total)) / sorted.length;
      for (let k = 0; k < length; k++) {
        const share = shares[k] / total;
        masses[k] += share;
        sums[k] += share * value;
        squares[k] += share * value * value;
      }
    }
    components = components.map((_, k) => componentOf(masses[k], sums[k], squares[k])).filter(isUsed);
    if (likelihood - before < 1e-3) break;
    before = likelihood;
  }
  return components.sort((a, b) => a.mean - b.mean);
}

/** Infinity when the values are all alike, so that none is above it. */
export function mixtureThreshold(
  sorted: Float64Array,
  { components, threshold, thresholdIndex }: MixtureSettings,
): number {
  const spare = threshold === 'local_max' ? 1 : 2;
  if (thresholdIndex > components - spare) {
    throw new InputError(
      `With ${components} components and ${threshold}, the threshold's index must be from 0 to ${components - spare}.`,
    );
  }
  const fitted = fitMixture(sortedSample(sorted, undefined, MOST_FITTED), components);
  if (fitted.length < 2) return Infinity;
  const index = Math.min(thresholdIndex, fitted.length - spare);
  if (threshold === 'local_max') return fitted[index].mean;
  // A wide component is also the likeliest far below a narrow one, which is no boundary between them.
  const score = scorer(fitted);
  const likeliest = (value: number) =>
    fitted.reduce((best, _, k) => (score(k, value) > score(best, value) ? k : best), 0);
  const above = sorted.findIndex((value) => value > fitted[index].mean && likeliest(value) > index);
  return above < 1 ? Infinity : (sorted[above - 1] + sorted[above]) / 2;
}
