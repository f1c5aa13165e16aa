import type { Random } from '../random.ts';
import type { Space } from './space.ts';

/** Small problems get several starts, as many as fit in this many products a round. */
const BUDGET = 1e8;
const MAX_STARTS = 10;
const ROUNDS = 6;

function draw(chances: Float64Array, random: Random): number {
  let left = random() * chances.reduce((sum, chance) => sum + chance, 0);
  const found = chances.findIndex((chance) => (left -= chance) < 0);
  return found >= 0 ? found : Math.floor(random() * chances.length);
}

/** Greedy k-means++: each center is the best of a few rows, drawn by their squared distance from the centers so far. */
function spreadCenters(space: Space, weights: Float64Array, random: Random): void {
  const tries = 2 + Math.floor(Math.log(space.clusters));
  let costs: Float64Array = weights.map(() => Infinity);
  for (let center = 0; center < space.clusters; center++) {
    let best = { row: 0, costs, total: Infinity };
    for (let attempt = 0; attempt < (center === 0 ? 1 : tries); attempt++) {
      const row = draw(center === 0 ? weights : costs, random);
      space.setCenter(center, space.row(row));
      const own = costs.map((cost, other) => Math.min(cost, weights[other] * space.squaredDistance(other, center)));
      const total = own.reduce((sum, cost) => sum + cost, 0);
      if (total < best.total) best = { row, costs: own, total };
    }
    space.setCenter(center, space.row(best.row));
    costs = best.costs;
  }
}

/** Lloyd's rounds. The inertia is from before the last move. */
function settle(space: Space, weights: Float64Array) {
  const masses = new Float64Array(space.clusters);
  let inertia = 0;
  for (let round = 1; round <= ROUNDS; round++) {
    space.eachNearest(weights.length, (row, center) => {
      space.add(row, center, weights[row]);
      if (round === ROUNDS) inertia += weights[row] * space.squaredDistance(row, center);
    });
    space.move(masses.fill(0));
  }
  return { masses, inertia, centers: Array.from(masses, (_, center) => space.center(center)) };
}

/** Clusters the sample of rows that is in `space`, and returns how much of it each center holds. */
export function seedCenters(space: Space, weights: Float64Array, random: Random): Float64Array {
  const affordable = Math.floor(BUDGET / (weights.length * space.stride * space.clusters));
  const starts = Array.from({ length: Math.max(1, Math.min(MAX_STARTS, affordable)) }, () => {
    spreadCenters(space, weights, random);
    return settle(space, weights);
  });
  const [best] = starts.sort((a, b) => a.inertia - b.inertia);
  best.centers.forEach((values, center) => space.setCenter(center, values));
  return best.masses;
}
