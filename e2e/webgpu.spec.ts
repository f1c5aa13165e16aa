import { simulatedProject } from '../src/project/learning/project.fixtures.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { webGpuFlags } from './support/browser.ts';
import { button, jobDone, openInApp, savedPrediction, trainAndWait } from './support/learning.ts';
import { countDispatches } from './support/webgpu.ts';

test.use({ chromiumFlags: webGpuFlags });

test("the saved model runs on the WebGPU provider, and gives the CPU's labels", async ({ page, tempProject }) => {
  const folder = tempProject(null);
  await simulatedProject(nodeFolder(folder), { recordings: 2, frames: 400, animals: 1 });
  const panel = page.getByRole('region', { name: 'Model' });
  const pool = () => page.workers().filter((worker) => /\/fit-/.test(worker.url()));
  await openInApp(page, folder);
  await trainAndWait(page);
  const runOn = async (backend) => {
    await button(page, 'Classifier settings').click();
    await page.getByLabel('Run models on').selectOption({ label: backend });
    await button(page, 'Save').click();
    for (const worker of pool()) await worker.evaluate(countDispatches);
    await button(page, 'Classify').click();
    await button(page, 'Only the one on screen').click();
    await button(page, 'Classify 1 recording').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    await jobDone(page);
    await expect(panel).toContainText(`ran on ${backend}`);
    const counts = await Promise.all(pool().map((worker) => worker.evaluate(() => globalThis.dispatches ?? 0)));
    return { dispatches: Math.max(...counts), ...(await savedPrediction(folder, 'cage-0', 'Locomotion')) };
  };

  const cpu = await runOn('CPU');
  const gpu = await runOn('WebGPU');
  expect(cpu.dispatches).toBe(0);
  expect(gpu.dispatches).toBeGreaterThan(10);
  expect(gpu.date).not.toBe(cpu.date);
  expect([0, 1].map((state) => cpu.predictedClass.includes(state))).toEqual([true, true]);
  expect(gpu.predictedClass.join()).toBe(cpu.predictedClass.join());
  expect(Math.max(...gpu.probabilities.map((p, i) => Math.abs(p - cpu.probabilities[i])))).toBeLessThan(1e-3);
});
