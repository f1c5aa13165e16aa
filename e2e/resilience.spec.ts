// A worker that dies, or a graphics card that is lost, costs only the job under way.
import type { Page } from '@playwright/test';
import { simulatedProject } from '../src/project/learning/project.fixtures.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { webGpuFlags } from './support/browser.ts';
import * as user from './support/labeling.ts';
import { button, jobDone, openInApp, savedPrediction, trainAndWait } from './support/learning.ts';

const STOPPED = 'A background task stopped, perhaps for want of memory. Try again.';

const workersOf = (page: Page, kind: string) => page.workers().filter((worker) => worker.url().includes(`/${kind}-`));

/** They end without a word, as when the browser ends them, once they have begun on a message that holds this word. */
async function doom(page: Page, kind: string, word: string): Promise<void> {
  await expect.poll(() => workersOf(page, kind)).not.toEqual([]);
  for (const worker of workersOf(page, kind)) {
    await worker.evaluate((word) => {
      const short = (_key, value) => (ArrayBuffer.isView(value) ? undefined : value);
      addEventListener(
        'message',
        ({ data }) => new RegExp(`"${word}"(?!:)`).test(JSON.stringify(data, short)) && close(),
      );
    }, word);
  }
}

test('saving, reading and results go on after their workers die', async ({ page, tempProject }) => {
  const folder = tempProject();
  const blocks = () => user.blocksOnDisk(folder, 'simulated-4', 'Grooming');
  await user.openForLabeling(page, folder);

  await test.step('reading poses', async () => {
    await doom(page, 'project', 'pose');
    await user.showRecording(page, 'simulated-4');
    await expect(page.getByRole('alert')).toContainText(STOPPED);
    await user.labelFrames(page, 10, 20);
    await user.showRecording(page, 'simulated-3');
    await user.showRecording(page, 'simulated-4');
    await expect(page.getByRole('combobox', { name: 'Subject' }).getByRole('option')).toHaveCount(2);
    await expect(page.getByRole('alert')).toBeHidden();
  });

  await test.step('saving, which is tried again unasked', async () => {
    await user.saved(page);
    const banners = await page.evaluateHandle(() => {
      const seen: string[] = [];
      const look = () => seen.push(document.querySelector('.banner')?.textContent ?? '');
      new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
      return seen;
    });
    await doom(page, 'labels', 'commit');
    await user.labelFrames(page, 30, 40);
    await expect.poll(async () => (await banners.jsonValue()).join()).toContain(`1 edit not saved. ${STOPPED}`);
    await user.saved(page);
    expect(blocks()).toEqual([
      [10, 20, true],
      [30, 40, true],
    ]);
  });

  await test.step('a task', async () => {
    await button(page, 'Export in another format…').click();
    await expect(page.getByRole('dialog')).toContainText('Grooming');
    await doom(page, 'tasks', 'packLabels');
    await page.getByRole('dialog').getByRole('radio', { checked: false }).first().check();
    await expect(page.getByRole('alert')).toContainText(STOPPED);
    await button(page, 'Try again').click();
    await expect(page.getByRole('status', { name: 'Export' })).toContainText('of 4 recordings');
    await expect(page.getByRole('alert')).toBeHidden();
  });
});

test('video and learning go on after their workers die', { tag: '@slow' }, async ({ page, tempProject }) => {
  const folder = tempProject();
  const outdated = page.getByRole('status', { name: 'Outdated predictions' });
  const modelOf = async (recording) => (await savedPrediction(folder, recording, 'Grooming')).classifierFile;
  await user.openForLabeling(page, folder);
  await user.showRecording(page, 'simulated-4');

  await test.step('decoding, in the middle of a label', async () => {
    await user.press(page, 'z');
    const [decoder] = workersOf(page, 'video');
    await doom(page, 'video', 'wish');
    await user.goToFrame(page, 900);
    expect(page.workers()).not.toContain(decoder);
    await user.press(page, 'c');
    await user.saved(page);
    expect(user.blocksOnDisk(folder, 'simulated-4', 'Grooming')).toEqual([[0, 900, false]]);
    await user.press(page, 'Control+z');
  });

  await test.step('fitting', async () => {
    await doom(page, 'fit', 'fit');
    await button(page, 'Train').click();
    await expect(page.getByRole('alert')).toContainText(STOPPED);
    await button(page, 'Dismiss').click();
    await jobDone(page);
    // Those of the pool that had no turn would die at the next try. The dead may still be listed.
    for (const worker of workersOf(page, 'fit'))
      await worker.evaluate(() => void (self.close = () => {})).catch(() => {});
    await trainAndWait(page);
    expect(await modelOf('simulated-2')).toBe('model-1.onnx');
  });

  await test.step('classifying: what it did not reach is known, even after a reload', async () => {
    await user.labelFrames(page, 10, 60, 'c');
    await doom(page, 'learn', 'classify');
    await button(page, 'Train').click();
    await expect(page.getByRole('alert')).toContainText(STOPPED);
    await page.reload();
    await expect(outdated).toContainText('Predictions in 4 recordings are from another model.');
    await button(page, 'Update').click();
    await expect.poll(() => modelOf('simulated-2')).toBe('model-2.onnx');
    await jobDone(page);
    expect(user.blocksOnDisk(folder, 'simulated-4', 'Grooming')).toEqual([[10, 60, false]]);
  });
});

test.describe(() => {
  test.use({ chromiumFlags: webGpuFlags });

  test('the CPU takes over from a graphics card that is lost', { tag: '@slow' }, async ({ page, tempProject }) => {
    const folder = tempProject(null);
    await simulatedProject(nodeFolder(folder), { recordings: 2, frames: 400, animals: 1 });
    await openInApp(page, folder);
    await trainAndWait(page);
    const before = await savedPrediction(folder, 'cage-0', 'Locomotion');
    // New workers have no model open yet. In them, the software adapter passes for a card, and fails at work.
    await page.reload();
    await button(page, 'Classify').click();
    await expect(button(page, 'Classify 2 recordings')).toBeEnabled();
    const pool = workersOf(page, 'fit');
    for (const worker of pool) {
      await worker.evaluate(() => {
        Object.defineProperty(GPUAdapterInfo.prototype, 'isFallbackAdapter', { value: false });
        const create = GPUDevice.prototype.createBindGroup;
        GPUDevice.prototype.createBindGroup = function (...args) {
          if ((globalThis.calls = (globalThis.calls ?? 0) + 1) === 5) this.destroy();
          return create.apply(this, args);
        };
      });
    }
    await button(page, 'Classify 2 recordings').click();
    await expect(page.getByRole('region', { name: 'Model' })).toContainText('ran on CPU');
    await jobDone(page);
    const calls = await Promise.all(pool.map((worker) => worker.evaluate(() => globalThis.calls ?? 0)));
    expect(Math.max(...calls)).toBeGreaterThanOrEqual(5);
    await expect(page.getByRole('alert')).toBeHidden();
    const after = await savedPrediction(folder, 'cage-0', 'Locomotion');
    expect(after.date).not.toBe(before.date);
    expect(after.probabilities).toEqual(before.probabilities);
  });
});
