import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { localShard, PARTS, type Shard } from '../../core/posenet/shard.ts';
import { coreCount, startThread } from '../learning/threads.node.ts';

function threadShard(): { shard: Shard; end: () => Promise<unknown> } {
  const thread = startThread('pose-train');
  const remote = wrap<Shard>(nodeEndpoint(thread));
  const death = new Promise<never>((_, reject) => {
    thread.on('error', reject).on('exit', () => reject(new Error('A worker thread stopped, perhaps out of memory.')));
  });
  // Racing a promise that never settles would keep every answer in memory, so each call has its own.
  let fail: (error: unknown) => void = () => {};
  let failure: unknown;
  death.catch((error: unknown) => fail((failure = error)));
  const answer = <T>(call: Promise<T>) =>
    new Promise<T>((resolve, reject) => {
      fail = reject;
      if (failure) fail(failure);
      call.then(resolve, reject);
    });
  const shard: Shard = {
    open: (...work) => answer(remote.open(...work)),
    draw: (step) => answer(remote.draw(step)),
    gradients: (parameters) => answer(remote.gradients(parameters)),
    close: () => answer(remote.close()),
  };
  return { shard, end: () => thread.terminate() };
}

/** Lends `use` as many threads as can share a step equally. */
export async function withShards<T>(threads: number | undefined, use: (shards: Shard[]) => Promise<T>): Promise<T> {
  const count = 2 ** Math.floor(Math.log2(Math.min(PARTS, threads ?? coreCount())));
  if (count <= 1) return use([localShard()]);
  const started = Array.from({ length: count }, threadShard);
  try {
    return await use(started.map(({ shard }) => shard));
  } finally {
    await Promise.all(started.map(({ end }) => end()));
  }
}
