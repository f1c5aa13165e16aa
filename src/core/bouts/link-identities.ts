import { median } from '../stats/quantile.ts';
import { assignRows } from '../tracking/assignment.ts';

export const UNLINKED = -1;

type Center = ArrayLike<number>;

export interface VideoAnimals {
  count: number;
  /** For each animal, the center of the tracker's embeddings of how it looks. */
  centers?: readonly Center[];
}

function cosineDistance(a: Center, b: Center): number {
  let [ab, aa, bb] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    ab += a[i] * b[i];
    aa += a[i] * a[i];
    bb += b[i] * b[i];
  }
  const distance = 1 - ab / Math.sqrt(aa * bb);
  return Number.isFinite(distance) ? distance : 1;
}

/** How well a video tells its animals apart. */
function separation(centers: readonly Center[]): number {
  const distances = centers.flatMap((a, i) => centers.slice(i + 1).map((b) => cosineDistance(a, b)));
  return distances.reduce((sum, distance) => sum + distance, 0) / Math.max(1, distances.length);
}

/** The identity of each animal, at the least total distance. */
function match(gathered: readonly Center[][], centers: readonly Center[]): number[] {
  const cost = (known: readonly Center[], center: Center) =>
    known.reduce((least, other) => Math.min(least, cosineDistance(other, center)), Infinity);
  if (centers.length <= gathered.length) {
    const costs = centers.flatMap((center) => gathered.map((known) => cost(known, center)));
    return assignRows(costs, centers.length, gathered.length);
  }
  const costs = gathered.flatMap((known) => centers.map((center) => cost(known, center)));
  const animalOfIdentity = assignRows(costs, gathered.length, centers.length);
  return centers.map((_, animal) => animalOfIdentity.indexOf(animal));
}

/** For each video of an experiment, the identity of each of its animals, from 0, or UNLINKED. */
export function linkIdentities(videos: readonly VideoAnimals[]): number[][] {
  const alone = videos.every(({ count }) => count <= 1);
  const identities = videos.map(({ count }) => new Array<number>(count).fill(alone ? 0 : UNLINKED));
  if (alone) return identities;

  const usualCount = Math.ceil(median(videos.map(({ count }) => count)));
  const [seed, ...others] = videos
    .flatMap(({ count, centers }, video) =>
      centers?.length ? { video, centers, quality: separation(centers) - Number(count !== usualCount) } : [],
    )
    .sort((a, b) => b.quality - a.quality);
  if (!seed) return identities.map((animals) => (usualCount === 1 && animals.length === 1 ? [0] : animals));

  const gathered = seed.centers.map((center) => [center]);
  identities[seed.video] = identities[seed.video].map((_, animal) => (animal < gathered.length ? animal : UNLINKED));
  for (const { video, centers } of others) {
    // Embeddings of another length come from another network, and cannot be compared.
    if (centers[0].length !== seed.centers[0].length) continue;
    const found = match(gathered, centers);
    found.forEach((identity, animal) => gathered[identity]?.push(centers[animal]));
    identities[video] = identities[video].map((_, animal) => found[animal] ?? UNLINKED);
  }
  return identities;
}
