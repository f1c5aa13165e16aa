import { seededRandom } from '../random.ts';
import { drawSample, type Example } from './augment.ts';
import { type Batch, batchOf } from './batch.ts';
import { type Gradient, openGradients } from './gradients.ts';
import type { Stage } from './plan.ts';

/** A step's samples are always in this many parts, so that the network is the same with any number of threads. */
export const PARTS = 4;
export const SAMPLES_PER_PART = 3;

/** Works out the gradients of some of each step's parts, here or in a thread. */
export interface Shard {
  open(stage: Stage, examples: Example[], seed: number, parts: number[]): Promise<void>;
  /** Draws a step's samples, which can be done while the parameters are being updated. */
  draw(step: number): Promise<void>;
  /** Of the samples drawn last, for each part. */
  gradients(parameters: Float32Array[]): Promise<Gradient[]>;
  close(): Promise<void>;
}

export function localShard(): Shard {
  let work: { batchesOf: (step: number) => Batch[]; gradients: Awaited<ReturnType<typeof openGradients>> } | undefined;
  let batches: Batch[] = [];
  return {
    async open(stage, examples, seed, parts) {
      const batchesOf = (step: number) =>
        parts.map((part) => {
          const random = seededRandom(Math.imul(seed + 1, 0x9e3779b1) ^ Math.imul(step * PARTS + part, 0x85ebca6b));
          const draw = () => drawSample(examples[Math.floor(random() * examples.length)], stage, random);
          return batchOf(Array.from({ length: SAMPLES_PER_PART }, draw), stage);
        });
      work = { batchesOf, gradients: await openGradients(stage, SAMPLES_PER_PART) };
    },
    async draw(step) {
      batches = work?.batchesOf(step) ?? [];
    },
    async gradients(parameters) {
      return batches.flatMap((batch) => work?.gradients.of(parameters, batch) ?? []);
    },
    async close() {
      work?.gradients.dispose();
      work = undefined;
    },
  };
}
