import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJabsPredictions } from '../src/formats/jabs/predictions.ts';
import { memorySource } from '../src/core/bytes.ts';
import { expect, test } from './support/browser-test.ts';
import { button, jobDone, openInApp, savedPrediction, trainAndWait } from './support/learning.ts';
import { runCli } from './support/server.ts';

test('train, ask why, find what to label, and get the same from the command line', async ({ page, tempProject }) => {
  const folder = tempProject();
  const panel = page.getByRole('region', { name: 'Model' });
  await openInApp(page, folder);

  await test.step('a behavior without labels says what it lacks', async () => {
    await page.getByText('Sniffing', { exact: true }).first().click();
    await expect(panel).toContainText('"Sniffing" has no labels');
    await expect(button(page, 'Train')).toBeDisabled();
    await page.getByText('Grooming', { exact: true }).first().click();
  });

  await test.step('a worker that dies costs only its job', async () => {
    await expect.poll(() => page.workers().some((worker) => /\/learn-/.test(worker.url()))).toBe(true);
    const worker = page.workers().find((own) => /\/learn-/.test(own.url()));
    await worker.evaluate(() =>
      addEventListener('message', ({ data }) => data.argumentList?.[0]?.value?.name === 'train' && close()),
    );
    await button(page, 'Train').click();
    await expect(page.getByRole('alert')).toContainText('A background task stopped');
    await button(page, 'Dismiss').click();
  });

  await test.step('training scores the model and classifies the project', async () => {
    await trainAndWait(page);
    await expect(panel).toContainText(/F1\s*[01]\.\d\d/);
    await expect(panel).toContainText('3 folds by recording');
    expect((await savedPrediction(folder, 'simulated-4', 'Grooming')).predictedClass).toContain(1);
  });

  await test.step('the next suggestion is selected, with its reason', async () => {
    await page.keyboard.press('u');
    await expect(panel).toContainText('The model is unsure here');
  });

  await test.step('predictions and their reasons are there after a reload', async () => {
    await page.reload();
    await expect(panel).toContainText('3 folds by recording');
    await page.keyboard.press('w');
    const why = page.getByRole('region', { name: 'Why this frame?' });
    await expect(why).toContainText(/(Yes|No): \d+% Grooming/);
    await expect(why.getByRole('listitem')).toHaveCount(5);
    const lane = why.getByRole('button', { name: /^Lane for/ }).first();
    await lane.click();
    await expect(lane).toHaveAttribute('aria-pressed', 'true');
  });

  await test.step('the command line makes the same model, and the same predictions', async () => {
    const [model, out] = [join(folder, '..', 'cli.onnx'), join(folder, '..', 'out')];
    const trained = await runCli(['train', folder, model, '--behavior', 'Grooming', '--json']);
    await expect(panel).toContainText(JSON.parse(trained.stdout).behaviors[0].f1.toFixed(2));
    expect(readFileSync(model).equals(readFileSync(join(folder, 'boutline/models/model-1.onnx')))).toBe(true);

    const classify = (pose) =>
      runCli(['classify', '--classifier', model, '--input-pose', pose, '--out-dir', out, '--json']);
    writeFileSync(join(folder, 'notes.csv'), 'a,b\n1,2\n');
    expect(await classify(join(folder, 'notes.csv'))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('notes.csv'),
    });
    expect(existsSync(out)).toBe(false);
    const [file] = JSON.parse((await classify(join(folder, 'simulated-4_pose_est_v5.h5'))).stdout).files;
    const { behaviors } = await readJabsPredictions(memorySource(file, readFileSync(file)));
    const inApp = await savedPrediction(folder, 'simulated-4', 'Grooming');
    expect(behaviors.get('Grooming').predictedClass.join()).toBe(inApp.predictedClass.join());
  });

  await test.step('cancelling keeps the model, and new labels retrain it in the background', async () => {
    await page.keyboard.press('g');
    await button(page, 'Cancel').click();
    await jobDone(page);
    expect(existsSync(join(folder, 'boutline/models/model-2.onnx'))).toBe(false);

    await button(page, 'Classifier settings').click();
    await page.getByLabel('Train again in the background').check();
    await button(page, 'Save').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    for (const key of ['c', 'ArrowUp', 'c']) await page.keyboard.press(key);
    await expect(panel).toContainText(/[+−±]0\.\d\d/, { timeout: 120_000 });
    expect(JSON.parse(readFileSync(join(folder, 'boutline/settings.json'), 'utf8')).learning.retrain).toBe(true);
  });
});
