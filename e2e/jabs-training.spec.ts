import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { memorySource } from '../src/core/bytes.ts';
import { readJabsPredictions } from '../src/formats/jabs/predictions.ts';
import { readTrainingExport } from '../src/formats/jabs/training-reader.ts';
import { parseModel } from '../src/formats/onnx/model-file.ts';
import {
  bytesOf,
  isPuffed,
  layoutWithH5py,
  PUFFING_FRAMES,
  writePuffingProject,
} from '../src/project/jabs-features/files.fixtures.ts';
import { hasSharedData, sharedPath } from '../src/shared-data.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { button, jobDone, openInApp, savedPrediction, trainAndWait } from './support/learning.ts';
import { runCli } from './support/server.ts';

const sourceOf = (path) => memorySource(path, bytesOf(path));
const modelIn = (path) => parseModel(bytesOf(path), path);
const jsonIn = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const classesIn = async (path) => [...(await readJabsPredictions(sourceOf(path))).behaviors.values()][0].predictedClass;

async function cli(...args) {
  const { code, stdout, stderr } = await runCli([...args, '--json']);
  expect(code, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

function expectPuffing(classes) {
  const answered = [...classes.keys()].filter((at) => classes[at] >= 0);
  const right = answered.filter(
    (at) => classes[at] === +isPuffed(Math.floor(at / PUFFING_FRAMES), at % PUFFING_FRAMES),
  );
  expect(right.length).toBeGreaterThan(0.97 * answered.length);
}

async function openOptions(page) {
  await button(page, 'Classifier settings').click();
  await page.getByText('Features and JABS options').click();
  await expect(page.getByLabel('Feature set')).toBeVisible();
}

test("JABS's command lines train and classify, with segmentation", async ({ tempProject }) => {
  const folder = tempProject(null);
  await writePuffingProject(folder, { Puffing: { window_size: 2, fft: false, social: false, cm_units: 0 } });
  const [model, exported, out, cache] = ['m.onnx', 'e.h5', 'out', 'cache'].map((name) => join(folder, '..', name));
  const pose = join(folder, 'b_pose_est_v6.h5');
  const where = ['--input-pose', pose, '--out-dir', out];

  await test.step('from a project, then in a batch', async () => {
    await cli('train', folder, model, '--features', 'jabs', '--xgboost');
    expect(modelIn(model).features).toMatchObject({ windowSize: 2, fft: false, extras: ['corners', 'segmentation'] });
    writeFileSync(join(folder, 'list.txt'), `${pose}\n`);
    await cli('batch', '--classifier', model, '--list', join(folder, 'list.txt'), '--out-dir', `${out}-batch`);
    expectPuffing(await classesIn(join(`${out}-batch`, 'b_behavior.h5')));
  });

  await test.step('the feature cache is written once', async () => {
    const classify = (...more) => cli('classify', '--classifier', model, ...where, '--feature-dir', cache, ...more);
    const groupsIn = (file) => new Set(Object.keys(layoutWithH5py(bytesOf(file))).map((key) => key.split('/')[1]));
    const { featureFiles, stderr } = await classify('--skip-window-cache', '--use-pose-hash', '--catboost');
    expect(stderr).toContain('ignored');
    expect(featureFiles[1]).toMatch(/cache.b.[0-9a-f]{40}.1.features\.h5$/);
    expect(groupsIn(featureFiles[1])).not.toContain('window_features_2');
    const file = join(cache, 'b', '0', 'features.h5');
    await classify();
    expect(groupsIn(file)).toContain('window_features_2');
    const { mtimeMs } = statSync(file);
    await classify();
    expect(statSync(file).mtimeMs).toBe(mtimeMs);
  });

  await test.step('from an export, into the old layout', async () => {
    await cli('project', 'export-training', folder, '--behavior', 'Puffing', '--outfile', exported);
    const { behaviors } = await cli('train', exported, model, '--gradient-boosting');
    expect(behaviors).toMatchObject([{ name: 'Puffing', folds: 4, foldsBy: 'group', f1: 1 }]);
    const { files } = await cli('classify', '--training', exported, ...where, '--old-layout', '--fps', '30');
    expect(files).toEqual([join(out, 'Puffing', 'b.h5')]);
    expect(layoutWithH5py(bytesOf(files[0]))).toEqual({
      '@version': 'int64 1',
      '@source_pose_major_version': 'int64 6',
      'predictions/predicted_class': 'int8 (2, 120)',
      'predictions/probabilities': 'float32 (2, 120)',
    });
    expectPuffing(await classesIn(files[0]));
  });

  await test.step('a pickle is refused, and so are flags that make no sense', async () => {
    const pickle = join(folder, 'Puffing.pickle');
    writeFileSync(pickle, Uint8Array.of(0x80, 4, 0x4e, 0x2e));
    const refusal = (code, words) => ({ code, stderr: expect.stringContaining(words) });
    expect(await runCli(['classify', '--classifier', pickle, ...where])).toMatchObject(refusal(1, 'training export'));
    expect(await runCli(['classify', ...where])).toMatchObject(refusal(2, '--training'));
    expect(await runCli(['train', exported, model, '--folds-by', 'animal'])).toMatchObject(refusal(2, '--folds-by'));
  });
});

test("classifying with JABS's own export gives its layout, and the classes that it is sure of", async ({
  tempProject,
}) => {
  test.skip(!hasSharedData, "JABS's files are not here.");
  const project = sharedPath('jabs', 'project');
  const exported = join(
    project,
    readdirSync(project).find((name) => name.includes('_training_')),
  );
  const pose = sharedPath('jabs', 'poses', 'sample_pose_est_v7.h5');
  const { files } = await cli('classify', '--training', exported, '--input-pose', pose, '--out-dir', tempProject(null));
  const theirs = sharedPath('jabs', 'expected', 'sample_behavior.h5');
  expect(layoutWithH5py(bytesOf(files[0]))).toEqual(layoutWithH5py(bytesOf(theirs)));
  const [own, expected] = [await classesIn(files[0]), await classesIn(theirs)];
  expect(own.map((state) => +(state < 0))).toEqual(expected.map((state) => +(state < 0)));
  // The votes of two forests of 100 trees differ by about 0.07, so closer calls are a matter of the seed.
  const { probabilities } = (await readJabsPredictions(sourceOf(theirs))).behaviors.get('Locomotion');
  const sure = [...own.keys()].filter((at) => probabilities[at] >= 0.7);
  expect(sure.filter((at) => own[at] === expected[at]).length).toBeGreaterThan(0.98 * sure.length);
});

test("the app keeps JABS's options where JABS does, and trains, explains and exports with them", async ({
  page,
  tempProject,
}) => {
  const folder = tempProject(null);
  const stored = { fft: false, postprocessing: [{ stage_name: 'Stitch' }] };
  await writePuffingProject(folder, { Puffing: stored }, { window_sizes: [5] });
  const panel = page.getByRole('region', { name: 'Model' });
  const exported = join(folder, '..', 'exported.h5');
  await openInApp(page, folder);

  await test.step('options', async () => {
    await openOptions(page);
    await page.getByLabel('classifier type').selectOption({ label: "Boosting, XGBoost's defaults" });
    await page.getByLabel('Feature set').selectOption('jabs');
    await expect(page.getByLabel('Lixit')).toBeDisabled();
    await expect(page.getByLabel('Lixit')).toHaveAccessibleDescription('No lixit in the pose files');
    await page.getByLabel('Window size').selectOption({ label: 'Add a size…' });
    await page.getByLabel('Frames on each side').fill('2');
    await page.getByLabel('Leave-one-out iterations').fill('3');
    await page.getByLabel('Social').uncheck();
    await page.getByLabel('Symmetric behavior').check();
    await button(page, 'Save').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    const { behavior, window_sizes } = jsonIn(folder, 'jabs', 'project.json');
    expect(behavior.Puffing).toEqual({ ...stored, window_size: 2, social: false, symmetric_behavior: true });
    expect(window_sizes).toEqual([2, 5]);
  });

  await test.step('training gives the model of the command line', async () => {
    await trainAndWait(page);
    await expect(panel).toContainText('3 folds by animal');
    expectPuffing((await savedPrediction(folder, 'b', 'Puffing')).predictedClass);
    await page.keyboard.press('w');
    await expect(page.getByRole('region', { name: 'Why this frame?' })).toContainText('of the silhouette');
    await cli('train', folder, join(folder, '..', 'cli.onnx'));
    expect(bytesOf(join(folder, '..', 'cli.onnx'))).toEqual(bytesOf(join(folder, 'boutline/models/model-1.onnx')));
  });

  await test.step('export', async () => {
    await openOptions(page);
    const download = page.waitForEvent('download');
    await button(page, 'Save and export training data').click();
    expect((await download).suggestedFilename()).toMatch(/^Puffing_training_\d{8}_\d{6}\.h5$/);
    await (await download).saveAs(exported);
    const { settings, classifier } = await readTrainingExport(sourceOf(exported));
    expect({ ...settings, classifier }).toMatchObject({ windowSize: 2, symmetric: true, classifier: 'xgboost' });
  });

  await test.step('another project trains from the export', async () => {
    const other = tempProject(null);
    await writePuffingProject(other, {});
    await page.keyboard.press('ControlOrMeta+k');
    await page.keyboard.type('Close the project');
    await page.keyboard.press('Enter');
    await button(page, /^Try the sample/).waitFor();
    await openInApp(page, other);
    await openOptions(page);
    const chooser = page.waitForEvent('filechooser');
    await button(page, 'Train from an export…').click();
    await (await chooser).setFiles(exported);
    await button(page, 'Classify 2 recordings').click({ timeout: 120_000 });
    await expect.poll(() => existsSync(join(other, 'jabs/predictions/b.h5'))).toBe(true);
    await jobDone(page);
    expectPuffing((await savedPrediction(other, 'b', 'Puffing')).predictedClass);
  });
});
