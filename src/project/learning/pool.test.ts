import { expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { ByteCache } from './byte-cache.ts';
import { Pool } from './pool.ts';
import { coreCount } from './threads.node.ts';

function manualPool(size: number) {
  const workers = [];
  const pool = new Pool(size, (events) => {
    const worker = { ...events, tasks: [], cancelled: [], ended: false };
    workers.push(worker);
    return {
      run: (id, _, input) => new Promise((resolve, reject) => worker.tasks.push({ id, input, resolve, reject })),
      cancel: (id) => worker.cancelled.push(id),
      end: () => (worker.ended = true),
    };
  });
  const run = (input, options?) => pool.run('fit', input, options).catch((error) => error.name);
  return { pool, workers, run, inputs: () => workers.map(({ tasks }) => tasks.map(({ input }) => input).join('')) };
}

const settled = () => new Promise((resume) => setTimeout(resume));

test('a worker that dies fails only its own task, and another takes its place', async () => {
  const { workers, run, inputs } = manualPool(2);
  const results = ['a', 'b', 'c'].map((input) => run(input));
  expect(inputs()).toEqual(['a', 'b']);
  workers[0].onDeath(new RangeError('out of memory'));
  expect(inputs()).toEqual(['a', 'b', 'c']);
  workers[1].tasks[0].resolve('B');
  workers[2].tasks[0].resolve('C');
  expect(await Promise.all(results)).toEqual(['RangeError', 'B', 'C']);
});

test('bad input keeps a worker, and a failure of its own ends it', async () => {
  const { workers, run } = manualPool(1);
  const results = [run('a'), run('b')];
  workers[0].tasks[0].reject(new InputError('bad'));
  await settled();
  expect(workers[0].ended).toBe(false);
  workers[0].tasks[1].reject(new Error('the device was lost'));
  expect(await Promise.all(results)).toEqual(['InputError', 'Error']);
  expect(workers[0].ended).toBe(true);
});

test('cancelling answers at once, drops what waits and tells what runs', async () => {
  const { workers, run, inputs } = manualPool(1);
  const controller = new AbortController();
  const job = { signal: controller.signal };
  const results = [run('a', { job }), run('b', { job })];
  void run('c');
  controller.abort();
  expect(await Promise.all(results)).toEqual(['AbortError', 'AbortError']);
  expect(workers[0].cancelled).toEqual([workers[0].tasks[0].id]);
  workers[0].tasks[0].resolve();
  await settled();
  expect(inputs()).toEqual(['ac']);
});

test('a limit holds tasks back, except urgent ones', async () => {
  const { pool, run, inputs } = manualPool(3);
  pool.limitTo(1);
  void [run('a'), run('b'), run('u', { urgent: true })];
  expect(inputs()).toEqual(['a', 'u']);
  pool.limitTo(3);
  expect(inputs()).toEqual(['a', 'u', 'b']);
});

test('a task goes to the worker that has its recording', async () => {
  const { workers, run, inputs } = manualPool(2);
  void [run('a', { near: 'x' }), run('b', { near: 'y' }), run('c', { near: 'x' }), run('d', { near: 'y' })];
  workers[1].tasks[0].resolve();
  await settled();
  expect(inputs()).toEqual(['a', 'bd']);
});

test("a cluster job uses the cores that it was given, not the machine's", () => {
  expect(coreCount({ SLURM_CPUS_PER_TASK: '77' })).toBe(77);
  expect(coreCount({ SLURM_CPUS_PER_TASK: '' })).toBe(coreCount({}));
});

test('the cache drops what was used longest ago', async () => {
  const cache = new ByteCache<number>(10, (size) => size);
  const made = [];
  for (const key of 'abacab') await cache.get(key, async () => (made.push(key), 5));
  expect(made.join('')).toBe('abcb');
});
