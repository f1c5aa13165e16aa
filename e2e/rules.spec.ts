import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeJabsPredictions } from '../src/formats/jabs/predictions.ts';
import { readPoseFile } from '../src/formats/registry.ts';
import { withSource } from '../src/project/files.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { button, openInApp, savedPrediction } from './support/learning.ts';
import { runCli } from './support/server.ts';

/** In every 100 frames: a bout of 20, a gap of 4, a bout of 20, and a flicker of 2. */
async function writeChoppyPredictions(path) {
  const folder = nodeFolder(path);
  const { pose } = await withSource(folder, 'simulated-1_pose_est_v5.h5', readPoseFile);
  const [animals, frames] = [pose.animals.length, pose.frames];
  const isOn = (at) => (at >= 10 && at < 30) || (at >= 34 && at < 54) || at === 80 || at === 81;
  const predictedClass = new Int8Array(animals * frames).map((_, i) => +isOn((i % frames) % 100));
  const probabilities = new Float32Array(predictedClass.length).fill(0.9);
  const behaviors = new Map([['Grooming', { predictedClass, probabilities, appVersion: '', date: '' }]]);
  const file = { poseFile: '', poseHash: '', animals, frames, behaviors };
  await folder.write('jabs/predictions/simulated-1.h5', await writeJabsPredictions(file));
}

test('filter predicted bouts, then find a behavior by a rule', async ({ page, tempProject }) => {
  const folder = tempProject();
  await writeChoppyPredictions(folder);
  await openInApp(page, folder);
  const lanes = page.getByRole('list', { name: 'Lanes' });
  const saved = () => expect(page.getByRole('status', { name: 'Save status' })).toHaveText('Saved');
  const field = (name) => page.getByRole('spinbutton', { name });
  const filteredFrames = async () =>
    (await savedPrediction(folder, 'simulated-1', 'Grooming')).postprocessed?.slice(0, 100).filter(Boolean).length;

  await test.step('the filter shows at once, reaches the prediction file, and can be undone', async () => {
    await page.getByText('Grooming', { exact: true }).first().click();
    await button(page, 'Bout filter').click();
    await field('Stitch, frames').fill('5');
    await saved();
    expect(await filteredFrames()).toBe(46);
    await field('Minimum length, seconds').fill('0.2');
    await expect(field('Minimum length, frames')).toHaveValue('6');
    await expect(lanes).toContainText(/Raw Grooming.*Filtered Grooming/);
    await saved();
    expect(await filteredFrames()).toBe(44);
    await button(page, 'Close the panel').click();
    await page.keyboard.press('ControlOrMeta+z');
    await expect.poll(filteredFrames).toBe(46);
  });

  const found = page.getByRole('status', { name: 'What the rule finds' });
  await test.step('a rule is previewed as it is built', async () => {
    await button(page, 'Rules').click();
    await button(page, /^Signal: speed/).click();
    await page.keyboard.type('speed of NOSE cm/s');
    await page.keyboard.press('Enter');
    await field('Threshold').fill('100000');
    await expect(found).toContainText(': 0 bouts');
    await field('Threshold').fill('8');
    await expect(lanes).toContainText(/speed of NOSE \(cm\/s\).*line at 8/);
    await expect(found).not.toContainText(': 0 bouts');
  });

  await test.step('a mistake in the YAML gives its line', async () => {
    await button(page, 'YAML').click();
    const yaml = page.getByRole('textbox', { name: 'The rule as YAML' });
    const text = await yaml.inputValue();
    await yaml.fill(text.replace('greater', 'grater'));
    await expect(page.getByRole('alert')).toContainText('line 6: “grater than” is not an operator');
    await expect(button(page, 'Save rule')).toBeDisabled();
    await yaml.fill(text);
  });

  await test.step('the saved rule has a lane, and the command line finds the same bouts', async () => {
    await button(page, 'Save rule').click();
    await expect(lanes).toContainText('by rule');
    await saved();
    const prefix = join(folder, '..', 'out');
    const flags = ['--project_folder', folder, '--rule', 'Moving', '--out-prefix', prefix, '--json'];
    const { files } = JSON.parse((await runCli(['postprocess', 'heuristic-classify', ...flags])).stdout);
    const bouts = readFileSync(files[0], 'utf8').match(/^0,\d+,\d+,1,simulated-1,/gm);
    await expect(found).toContainText(`Animal 0: ${bouts.length} bout`);
  });
});
