import type { PoseWorker } from '../../../workers/pose.ts';
import { workerClient } from '../session/worker-client.ts';

/** An idle worker is ended after this long, which gives back the network's memory. */
const IDLE_MS = 60_000;

export const poseWorker = workerClient<PoseWorker>(
  () => new Worker(new URL('../../../workers/pose.ts', import.meta.url), { type: 'module' }),
  IDLE_MS,
);
