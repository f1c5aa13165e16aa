import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { workerClient } from './worker-client.ts';

/** Never answers. */
class SilentWorker extends EventTarget {
  postMessage() {}
  terminate() {}
}

test('a worker that fails costs the calls under way, and the next call gets a new one', async () => {
  const workers = [];
  const client = workerClient(() => workers[workers.push(new SilentWorker()) - 1]);
  const fail = (worker, message) => worker.onerror({ message, preventDefault() {} });
  const first = client.call((api) => api.work());
  fail(workers[0], 'first');
  await expect(first).rejects.toThrow('stopped (first)');
  const second = client.call((api) => api.work());
  fail(workers[0], 'late');
  fail(workers[1], 'second');
  await expect(second).rejects.toThrow('stopped (second)');
});

test('an ended worker is let go, with what its unanswered calls hold', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const watched = [];
  const watch = (object) => (watched.push(new WeakRef(object)), object);
  const client = workerClient(() => watch(new SilentWorker()));
  const callWith = (input) => client.call((api) => api.work(input).then(() => [api, input]));
  const outcome = callWith(watch(new Float32Array(1000))).catch(({ name }) => name);
  client.stop();
  expect(await outcome).toBe('AbortError');
  await sleep(0);
  collect();
  expect(watched.map((one) => one.deref() === undefined)).toEqual([true, true]);
});
