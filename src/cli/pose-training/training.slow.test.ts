import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { saveAsCvat } from '../../demo/labeled-frames.fixtures.ts';
import { simulatedFrames } from '../../demo/labeled-frames.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { runPoseTest } from './test.ts';
import { runPoseTrain } from './train.ts';

const MINUTES = 60_000;

/** Trains on some simulated scenes and tests on others. */
async function scoresOf(task, size, steps) {
  const folder = tempDirectory();
  const save = (seed, count) => saveAsCvat(simulatedFrames({ task, count, seed, size }), join(folder, `${seed}`));
  const model = join(folder, 'network.onnx');
  const trained = await runPoseTrain(await save(1, 100), model, { steps, holdout: 0 }, {});
  expect(trained.json.task).toBe(task);
  const { json } = await runPoseTest(await save(2, 30), { model, outDir: folder }, {});
  expect([json.seenInTraining, existsSync(join(folder, 'worst-frames.png'))]).toEqual([0, true]);
  return json;
}

it('finds two mice', { timeout: 15 * MINUTES }, async () => {
  // A mouse that is missed, split or made up counts as 15 px.
  expect((await scoresOf('multi', 192, 450)).meanErrorPx).toBeLessThan(4);
});

it("finds the arena's corners", { timeout: 5 * MINUTES }, async () => {
  expect((await scoresOf('corners', 256, 150)).meanErrorPx).toBeLessThan(2);
});

it('finds boli', { timeout: 5 * MINUTES }, async () => {
  const { precision, recall } = await scoresOf('boli', 384, 300);
  expect(precision).toBeGreaterThan(0.9);
  expect(recall).toBeGreaterThan(0.9);
});
