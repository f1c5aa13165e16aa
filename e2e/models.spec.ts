import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulate } from '../src/demo/simulate.ts';
import { parseModel } from '../src/formats/onnx/model-file.ts';
import { expect, test } from './support/browser-test.ts';
import { button, jobDone, openInApp, savedPrediction, trainAndWait } from './support/learning.ts';

/** A DeepLabCut table of one mouse whose keypoints are in lower case, and whose nose is "p0". */
function otherSkeleton(): string {
  const { pose } = simulate({ seed: 3, frames: 300, animals: 1 });
  const names = pose.keypoints.map((name) => (name === 'NOSE' ? 'p0' : name.toLowerCase()));
  const { coordinates } = pose.animals[0];
  const point = (k, frame) => [0, 1].map((axis) => coordinates[(2 * k + axis) * pose.frames + frame] || '');
  return [
    ['scorer', ...names.flatMap(() => ['net', 'net', 'net'])],
    ['bodyparts', ...names.flatMap((name) => [name, name, name])],
    ['coords', ...names.flatMap(() => ['x', 'y', 'likelihood'])],
    ...Array.from({ length: pose.frames }, (_, frame) => [frame, ...names.flatMap((_, k) => [...point(k, frame), 1])]),
  ].join('\n');
}

test('judge a model, move its threshold, go back, and use it in another project', async ({ page, tempProject }) => {
  const folder = tempProject();
  const positives = async () =>
    (await savedPrediction(folder, 'simulated-4', 'Grooming')).predictedClass.filter((state) => state === 1).length;
  const showModels = () => page.getByRole('navigation').getByText('Models').click();
  const card = (name) => page.getByRole('region', { name });
  const versions = page.getByRole('list', { name: 'Versions' }).getByRole('button');
  await openInApp(page, folder);
  await showModels();
  await expect(page.getByText('No model for Grooming yet')).toBeVisible();
  await trainAndWait(page);
  const before = await positives();

  await test.step('curves', async () => {
    await expect(card('Calibration').getByRole('img')).toBeVisible();
    await expect(card('What the model relies on').getByRole('listitem').first()).toContainText('%');
    await button(page, 'Find out').click();
    await expect(card('Will more labels help?')).toContainText(/half of the labels/, { timeout: 180_000 });
  });

  await test.step('a lower threshold predicts more, and the version before can be taken back', async () => {
    await page.getByRole('slider', { name: 'Threshold' }).fill('1');
    await button(page, 'Apply').click();
    await expect(versions.first()).toContainText(/Version 2\s*in use/);
    await jobDone(page);
    expect(await positives()).toBeGreaterThan(before);
    await versions.last().click();
    await button(page, 'Use this version').click();
    await button(page, 'Classify 4 recordings').click();
    await expect(versions.last()).toContainText('in use');
    await jobDone(page);
    expect(await positives()).toBe(before);
  });

  const model = join(folder, '..', 'shared.onnx');
  await test.step('download, and open a recording from its row', async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download .onnx').click()]);
    await download.saveAs(model);
    expect(parseModel(readFileSync(model), model).behaviors[0].name).toBe('Grooming');
    await card(/^By recording/)
      .getByText('simulated-2')
      .click();
    await expect(page.getByRole('img', { name: 'Video' })).toBeVisible();
  });

  await test.step('import it for another skeleton, with a keypoint mapping', async () => {
    const other = tempProject(null);
    writeFileSync(join(other, 'arena.csv'), otherSkeleton());
    await page.evaluate(() => sessionStorage.clear());
    await openInApp(page, other);
    await showModels();
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Import a model').click()]);
    await chooser.setFiles(model);
    await expect(page.getByRole('dialog').getByRole('alert')).toHaveText('Choose a keypoint for NOSE.');
    await page.getByLabel('NOSE', { exact: true }).selectOption('p0');
    await button(page, 'Classify 1 recording').click();
    await expect(versions.first()).toContainText('in use');
    await jobDone(page);
    expect((await savedPrediction(other, 'arena', 'Grooming')).predictedClass).toHaveLength(300);
  });
});
