import type { Job } from '../job.ts';
import { pacer } from '../learn/learner.ts';
import { emptyRows, type Rows } from '../mapping/rows.ts';
import { seededRandom } from '../random.ts';
import { DROPPED_BITS, forceTables, type Curve } from './forces.ts';
import type { Graph } from './graph.ts';
import { principalAxes } from './principal-axes.ts';

const START_SIZE = 10;
const PUSHES_PER_PULL = 5;
const LONGEST_STEP = 4;

/** The first two principal components, which keep the broad arrangement. A little noise parts equal rows. */
export function startingPoints(vectors: Rows, seed: number): Rows {
  const { count, width, values } = vectors;
  const { axes } = principalAxes(vectors, 2, seed);
  const random = seededRandom(seed);
  const points = emptyRows(count, 2);
  for (const axis of [0, 1]) {
    const along = new Float64Array(count);
    for (let row = 0; row < count; row++) {
      for (let i = 0; i < width; i++) along[row] += values[row * width + i] * axes.values[axis * width + i];
    }
    const low = along.reduce((a, b) => Math.min(a, b));
    const range = along.reduce((a, b) => Math.max(a, b)) - low || 1;
    along.forEach((at, row) => (points.values[2 * row + axis] = START_SIZE * ((at - low) / range + 1e-3 * random())));
  }
  return points;
}

/** Both directions of every link that is strong enough to be used once, grouped by the point that they start from. */
function linksByPoint({ from, to, weights }: Graph, count: number, epochs: number) {
  const isUsed = (link: number) => weights[link] * epochs >= 1;
  const starts = new Int32Array(count + 1);
  for (let link = 0; link < from.length; link++) {
    if (!isUsed(link)) continue;
    starts[from[link] + 1]++;
    starts[to[link] + 1]++;
  }
  for (let point = 0; point < count; point++) starts[point + 1] += starts[point];
  const [others, periods] = [new Int32Array(starts[count]), new Float32Array(starts[count])];
  const free = starts.slice();
  const add = (point: number, other: number, weight: number) => {
    others[free[point]] = other;
    periods[free[point]++] = 1 / weight;
  };
  for (let link = 0; link < from.length; link++) {
    if (!isUsed(link)) continue;
    add(from[link], to[link], weights[link]);
    add(to[link], from[link], weights[link]);
  }
  return { starts, others, periods, due: periods.slice() };
}

type Links = ReturnType<typeof linksByPoint>;
type Forces = ReturnType<typeof forceTables>;

const square = new Float32Array(1);
const squareBits = new Uint32Array(square.buffer);

const clip = (step: number) => (step > LONGEST_STEP ? LONGEST_STEP : step < -LONGEST_STEP ? -LONGEST_STEP : step);

/** Each link that is due pulls its ends together, and a few random points push the first end away. */
function runEpoch(xy: Float32Array, links: Links, forces: Forces, epoch: number, rate: number, seed: number): void {
  const { starts, others, periods, due } = links;
  const { pulls, pushes } = forces;
  const count = xy.length / 2;
  const toPoint = count / 2 ** 32;
  let state = seed | 0;
  for (let point = 0; point < count; point++) {
    let x = xy[2 * point];
    let y = xy[2 * point + 1];
    for (let link = starts[point], end = starts[point + 1]; link < end; link++) {
      if (due[link] > epoch) continue;
      due[link] += periods[link];
      const near = 2 * others[link];
      const dx = x - xy[near];
      const dy = y - xy[near + 1];
      square[0] = dx * dx + dy * dy;
      const pull = pulls[squareBits[0] >>> DROPPED_BITS];
      const stepX = rate * clip(pull * dx);
      const stepY = rate * clip(pull * dy);
      x += stepX;
      y += stepY;
      xy[near] -= stepX;
      xy[near + 1] -= stepY;

      // Summing the pushes before moving lets the processor work on all of them at once.
      let pushX = 0;
      let pushY = 0;
      for (let i = 0; i < PUSHES_PER_PULL; i++) {
        state = (Math.imul(state, 1664525) + 1013904223) | 0;
        const far = ((state >>> 0) * toPoint) | 0;
        if (far === point) continue;
        const awayX = x - xy[2 * far];
        const awayY = y - xy[2 * far + 1];
        square[0] = awayX * awayX + awayY * awayY;
        const push = pushes[squareBits[0] >>> DROPPED_BITS];
        pushX += clip(push * awayX);
        pushY += clip(push * awayY);
      }
      x += rate * pushX;
      y += rate * pushY;
    }
    xy[2 * point] = x;
    xy[2 * point + 1] = y;
  }
}

/** Moves `points` by stochastic gradient descent until their neighbors are those of `graph`. */
export async function layOut(
  points: Rows,
  graph: Graph,
  { curve, epochs, seed }: { curve: Curve; epochs: number; seed: number },
  job: Job,
): Promise<void> {
  const links = linksByPoint(graph, points.count, epochs);
  const forces = forceTables(curve);
  const random = seededRandom(seed);
  const pace = pacer(job, 'Laying out the map');
  for (let done = 0; done < epochs; done++) {
    await pace(done / epochs);
    runEpoch(points.values, links, forces, done + 1, 1 - done / epochs, random() * 2 ** 32);
  }
}
