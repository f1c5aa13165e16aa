import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { ModelInfo } from '../../core/learn/model.ts';
import { simulate } from '../../demo/simulate.ts';
import { writeJabsPose } from '../../formats/jabs/pose-writer.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { estimateCosts } from './estimate.ts';
import { inputsOf } from './inputs.ts';
import { planJobs } from './plan.ts';
import { arrayLimit } from './slurm.ts';

const alike = (count: number, seconds: number) => Array.from({ length: count }, () => ({ seconds, megabytes: 500 }));

test('long recordings get a task each, and short or many ones are packed', () => {
  expect(planJobs(alike(7, 600), 1000).tasks).toBe(7);
  expect(planJobs(alike(300, 4), 1000).tasks).toBe(10);
  expect(planJobs(alike(3, 1), 1000).tasks).toBe(1);
  expect(planJobs(alike(5000, 600), 1000).tasks).toBe(1000);
  expect(planJobs(alike(3, 1), 1000, 8).tasks).toBe(3);
  expect(() => planJobs(alike(9, 1), 4, 5)).toThrow(/allows 4 tasks/);
});

test('the request covers the busiest task and the largest recording', () => {
  const costs = [3600, 1, 3600, 1].map((seconds) => ({ seconds, megabytes: seconds }));
  expect(planJobs(costs, 2).task).toEqual({ minutes: 485, megabytes: 5632 });
});

test("the array limit is the lower of the site's two", () => {
  expect(arrayLimit('')).toBe(1000);
  expect(arrayLimit('MaxArraySize            = 201\n')).toBe(200);
  expect(arrayLimit('MaxArraySize = 10001\nSchedulerParameters = defer,max_array_tasks=500\n')).toBe(500);
});

test('costs grow with the recording and the model, and a bad file does not stop the estimate', async () => {
  const directory = tempDirectory();
  const paths = ['short.h5', 'long.h5', 'bad.csv', 'gone.h5'].map((name) => join(directory, name));
  for (const [i, frames] of [300, 3000].entries())
    writeFileSync(paths[i], await writeJabsPose(simulate({ seed: 1, frames, animals: 3 }).pose));
  writeFileSync(paths[2], 'no poses');
  const costsFor = async (subjects: string) =>
    estimateCosts(await inputsOf(paths), { keypoints: ['nose'], behaviors: [{ subjects }] } as ModelInfo, {});
  const [short, long, bad, gone] = await costsFor('animal');
  expect(long.seconds).toBeGreaterThan(short.seconds);
  expect(long.megabytes).toBeGreaterThan(short.megabytes);
  expect(Math.max(bad.seconds, gone.seconds)).toBeLessThan(short.seconds);
  expect((await costsFor('pair'))[1].seconds).toBeGreaterThan(long.seconds);
});
