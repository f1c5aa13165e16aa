import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SIMULATED_LABS, writeSimulatedLabs } from '../src/demo/labs.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { openForLabeling, readJson } from './support/labeling.ts';
import { button, trainAndWait } from './support/learning.ts';
import { runCli } from './support/server.ts';

test('open a MABe folder, train a model for each lab, and score its submission', async ({ page, tempProject }) => {
  const path = tempProject(null);
  const labs = SIMULATED_LABS.slice(1).map((lab) => ({ ...lab, animals: 2, actions: ['chase'] }));
  await writeSimulatedLabs(nodeFolder(path), { labs, seconds: 40, train: 2 });
  await openForLabeling(page, path);
  await expect(page.getByText('Read 6 videos in the MABe layout')).toBeVisible();

  await test.step('the settings start with a model for each lab', async () => {
    await button(page, 'Classifier settings').click();
    await page.getByText('Pairs, labs and sampling: a model for each lab').click();
    await page.getByLabel('Features of a pair').selectOption('social (quickest)');
    await page.getByLabel('Lag in seconds').fill('0.2');
    await button(page, 'Save').click();
    await expect(page.getByRole('dialog')).toBeHidden();
  });

  await test.step('each lab is classified by its own model, and has its own scores', async () => {
    await trainAndWait(page);
    await expect(page.getByRole('status', { name: 'Score' })).toContainText('LabB');
    expect(existsSync(join(path, 'boutline/predictions/test_tracking/LabC/202.h5'))).toBe(true);
    await page.getByRole('navigation').getByText('Models').click();
    await page.getByRole('combobox', { name: 'Model of' }).selectOption('LabC');
    await expect(page.getByRole('region', { name: 'By recording' })).toContainText('LabC/200');
    expect(readJson(path, 'boutline', 'settings.json').learning.social).toEqual({ lagSeconds: 0.2 });
  });

  await test.step("the command line submits with the app's model", async () => {
    const [model, out] = [join(path, 'boutline/models/model-1.onnx'), join(path, '..', 'submission.csv')];
    expect((await runCli(['submit', path, '--classifier', model, '--out', out])).code).toBe(0);
    const { score, labs } = JSON.parse((await runCli(['score', join(path, 'solution.csv'), out, '--json'])).stdout);
    expect(labs.map(({ lab }) => lab)).toEqual(['LabB', 'LabC']);
    expect(score).toBeGreaterThan(0.6);
  });
});
