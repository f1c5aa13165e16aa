import { seededRandom } from '../random.ts';
import type { Example } from './augment.ts';
import { initialNetwork, type Network } from './layers.ts';
import { openOptimizer } from './optimizer.ts';
import type { Stage } from './plan.ts';
import { PARTS, type Shard } from './shard.ts';

export interface FitOptions {
  seed: number;
  /** One, two or four. */
  shards: Shard[];
  /** Where the steps would take longer, fewer are made. */
  seconds: number;
  signal?: AbortSignal;
  onStep?: (done: number, loss: number) => void;
}

export interface Fitted {
  network: Network;
  steps: number;
}

const WARM_UP = 0.03;
/** The clock has no say during this share of the time, so that a slow start does not change a run that is in time. */
const GRACE = 0.1;

function paceAt(done: number): number {
  return Math.min(0.1 + done / WARM_UP, 1, (1 - done) / 0.7);
}

export async function fitStage(stage: Stage, examples: Example[], options: FitOptions): Promise<Fitted> {
  const { seed, shards, signal } = options;
  const started = performance.now();
  const network = initialNetwork(stage.layers, stage.heatMaps, seededRandom(seed));
  const optimizer = await openOptimizer(network);
  const each = PARTS / shards.length;
  const partsOf = (shard: number) => Array.from({ length: each }, (_, i) => shard * each + i);
  const draw = (step: number) => Promise.all(shards.map((shard) => shard.draw(step)));
  let steps = 0;
  try {
    await Promise.all(shards.map((shard, i) => shard.open(stage, examples, seed, partsOf(i))));
    await draw(0);
    for (let done = 0; done < 1;) {
      const [total, ...others] = (await Promise.all(shards.map((shard) => shard.gradients(network.parameters)))).flat();
      const drawn = draw(++steps);
      for (const { loss, slopes } of others) {
        total.loss += loss;
        slopes.forEach((slope, p) => {
          const sum = total.slopes[p];
          for (let i = 0; i < sum.length; i++) sum[i] += slope[i];
        });
      }
      optimizer.step(total.slopes, paceAt(done));
      // A turn of the event loop lets a cancellation in.
      await Promise.all([drawn, new Promise((resume) => setTimeout(resume))]);
      if (!Number.isFinite(total.loss)) throw new Error('Training went astray. Try another --seed.');
      signal?.throwIfAborted();
      const spent = (performance.now() - started) / 1000 / options.seconds;
      done = Math.max(steps / stage.steps, (spent - GRACE) / (1 - GRACE));
      options.onStep?.(Math.min(1, done), total.loss / PARTS);
    }
    await Promise.all(shards.map((shard) => shard.close()));
  } finally {
    optimizer.dispose();
  }
  return { network, steps };
}
