import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { saveAsCvat } from '../../demo/labeled-frames.fixtures.ts';
import { simulatedFrames } from '../../demo/labeled-frames.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { runPoseTest } from './test.ts';
import { runPoseTrain } from './train.ts';

it('writes a network that can be tested, and nothing when cancelled', { timeout: 60_000 }, async () => {
  const [folder, out] = [tempDirectory(), tempDirectory()];
  const labels = await saveAsCvat(simulatedFrames({ task: 'single', count: 4, seed: 1, size: 64 }), folder);
  const model = join(out, 'mouse.onnx');
  const flags = { steps: 1, holdout: 0.25, threads: 1 };
  await expect(runPoseTrain(labels, model, flags, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  await expect(runPoseTrain(labels, labels, flags, {})).rejects.toThrow('must end in .onnx');
  expect(readdirSync(out)).toEqual([]);

  const trained = (await runPoseTrain(folder, model, flags, {})).json;
  expect(trained).toMatchObject({ task: 'single', frames: 3, heldOut: { frames: 1, count: 12 }, files: [model] });
  const unseen = (await runPoseTest(labels, { model, frames: 'unseen' }, {})).json;
  expect([unseen.meanErrorPx, unseen.meanErrorCm]).toEqual([trained.heldOut.meanErrorPx, undefined]);

  const categories = join(out, 'categories.csv');
  writeFileSync(categories, 'Name;Category\nimg0.png;first\nscene1000;later\n');
  const all = (await runPoseTest(labels, { model, categories, cmPerPixel: 0.5, outDir: out, worst: 0 }, {})).json;
  expect(all).toMatchObject({ seenInTraining: 3, meanErrorCm: all.meanErrorPx / 2 });
  expect(all.categories.map(({ name, count }) => `${name} ${count}`)).toEqual(['first 12', 'later 36']);
  expect(readFileSync(join(out, 'errors.csv'), 'utf8').trim().split('\n')).toHaveLength(5);
});
