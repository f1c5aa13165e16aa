import { existsSync, readdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { writeJabsPredictions } from '../src/formats/jabs/predictions.ts';
import { readLabels } from '../src/project/labels/recovery.ts';
import { spansOf } from '../src/project/labels/store.fixtures.ts';
import { addAnnotator, annotatorDirectory, annotatorFolder } from '../src/project/team/annotators.ts';
import { updateTeam } from '../src/project/team/team-files.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { dropFolder } from './support/browser.ts';
import * as user from './support/labeling.ts';
import { button } from './support/learning.ts';

const RECORDING = 'simulated-1';

const whose = (page) => page.getByRole('group', { name: 'Whose labels' });
const lanes = (page) => page.getByRole('list', { name: 'Lanes' });

async function grooming(path, annotator, recording = RECORDING) {
  const folder = annotator ? annotatorFolder(nodeFolder(path), annotator) : nodeFolder(path);
  const spans = spansOf(await readLabels(folder, recording), 'Grooming');
  return spans.filter(([, , present]) => present).map(([start, end]) => [start, end]);
}

async function chooseLabels(page, name) {
  await page.getByRole('radio', { name }).check();
  await page.keyboard.press('Enter');
  await expect(whose(page).locator('strong')).toContainText(name);
  await expect(user.picture(page)).toHaveAttribute('data-frame', /\d/);
}

async function switchTo(page, name) {
  await whose(page).getByRole('button', { name: 'Switch…' }).click();
  await chooseLabels(page, name);
}

/** The files that `work` adds or changes. */
async function filesWritten(folder, work) {
  const stamps = () =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((path) => {
      const stat = statSync(join(folder, path), { throwIfNoEntry: false });
      return stat?.isFile() ? `${path.replaceAll('\\', '/')} ${stat.mtimeMs}` : [];
    });
  const before = new Set(stamps());
  await work();
  return stamps().filter((stamp) => !before.has(stamp));
}

async function writePredictions(path) {
  const [animals, frames] = [3, 1800];
  const predictedClass = new Int8Array(animals * frames).map((_, i) => +(i % 100 < 30));
  const probabilities = new Float32Array(predictedClass.length).fill(0.9);
  const behaviors = new Map([['Grooming', { predictedClass, probabilities, appVersion: '', date: '' }]]);
  const file = await writeJabsPredictions({ poseFile: '', poseHash: '', animals, frames, behaviors });
  await nodeFolder(path).write(`jabs/predictions/${RECORDING}.h5`, file);
}

test('two annotators label blind, then their labels are compared and adjudicated', async ({
  page,
  context,
  tempProject,
  boutlineOpen,
}) => {
  const folder = tempProject();
  await writePredictions(folder);
  const original = await grooming(folder);
  await user.openForLabeling(page, folder);

  await test.step('someone starts a team and assigns one recording to both', async () => {
    await expect(lanes(page)).toContainText('predicted');
    await expect(whose(page)).toBeHidden();
    await button(page, 'sample').click();
    await page.getByRole('menuitem', { name: 'Work as a team…' }).click();
    await button(page, 'Start a team').click();
    await button(page, 'Assign…').waitFor();
    await user.press(page, 'Escape');
    await page.getByRole('searchbox', { name: 'Search recordings' }).fill(RECORDING);
    await button(page, 'Team…').click();
    await button(page, 'Assign…').click();
    await page.getByRole('textbox', { name: 'Annotators' }).fill('Rater A\nRater B');
    await page.getByRole('checkbox', { name: /^Only the 1 recording/ }).check();
    await expect(page.getByRole('dialog')).toContainText('1 item, 1 of them shared');
    await button(page, 'Assign').click();
    await expect(page.getByRole('table', { name: 'Progress' })).toContainText('Rater B0 of 1');
    await user.press(page, 'Escape');
  });

  async function labelBlind(tab, name, choose, bouts) {
    const written = await filesWritten(folder, async () => {
      await choose(tab, name);
      await expect(whose(tab)).toContainText('Blind');
      await user.expectCounts(tab, [0, 0, 0, 0]);
      for (const [first, last] of bouts) await user.labelFrames(tab, first, last);
      await user.press(tab, 'd');
      await expect(tab.getByRole('region', { name: 'Your list' })).toContainText('1 of 1 done');
      await expect(lanes(tab)).not.toContainText(/predicted|Rater/);
      await user.press(tab, 'g', 'Alt+4');
      await expect(tab.getByRole('navigation', { name: 'Screens' })).toBeHidden();
      await expect(tab.getByRole('region', { name: 'Your list' })).toBeVisible();
    });
    expect(written.length).toBeGreaterThan(3);
    expect(written.filter((path) => !path.startsWith(`${annotatorDirectory(name)}/`))).toEqual([]);
  }

  await test.step('each labels into files of their own, one of them through boutline open', async () => {
    // The project's own session caches what it reads ahead of training, and that is none of the annotator's writing.
    await page.waitForFunction(() => performance.getEntriesByName('boutline:warm').length > 0);
    await labelBlind(page, 'Rater A', switchTo, [
      [100, 159],
      [300, 339],
    ]);
    const tab = await context.newPage();
    await tab.goto((await boutlineOpen(folder)).url);
    await labelBlind(tab, 'Rater B', chooseLabels, [
      [103, 159],
      [400, 449],
    ]);
    await tab.close();
    expect(await grooming(folder, 'Rater B')).toEqual([
      [103, 160],
      [400, 450],
    ]);
    expect(await grooming(folder)).toEqual(original);
  });

  await test.step('their agreement is in Results', async () => {
    await switchTo(page, 'The project’s labels');
    await button(page, 'Results').click();
    await button(page, 'Agreement').click();
    await expect(page.getByRole('region', { name: 'Each pair of annotators' })).toContainText(/Rater A.*Rater B/s);
    await expect(page.getByRole('region', { name: 'Overall agreement' })).toContainText('0.52');
  });

  const panel = page.getByRole('region', { name: 'Adjudication' });
  const adjudicate = async () => {
    await button(page, 'Team…').click();
    await expect(page.getByRole('table', { name: 'Progress' })).toContainText('Rater B1 of 1');
    await page.getByRole('dialog').getByRole('button', { name: 'Adjudicate' }).click();
  };
  await test.step('one key takes a side, and the queue is resumed after a reload', async () => {
    await adjudicate();
    await expect(panel).toContainText('0 of 2 settled');
    await expect(lanes(page)).toContainText(/Rater A.*Rater B/);
    await user.press(page, '2');
    await expect(panel).toContainText('1 of 2 settled');
    await user.press(page, 'ControlOrMeta+z');
    await expect(panel).toContainText(/frames 300–339.*0 of 2 settled/);
    await user.press(page, '1');
    await expect(panel).toContainText('1 of 2 settled');
    await user.saved(page);
    await page.reload();
    await adjudicate();
    await expect(panel).toContainText(/frames 400–449.*1 of 2 settled/);
    await user.press(page, 'k', 'Escape', 'Escape');
    await user.labelFrames(page, 400, 449, 'x');
    await user.labelFrames(page, 410, 439);
    await user.press(page, 'Enter');
    await expect(panel).toContainText('2 of 2 settled');
  });

  await test.step('the consensus says what it replaces, and is undone in one step', async () => {
    await user.saved(page);
    const adjudicated = await grooming(folder);
    await button(page, 'Consensus…').click();
    await page.getByRole('combobox', { name: 'Rule' }).selectOption('union');
    await expect(page.getByRole('dialog')).toContainText(
      /replaces the project’s labels on [\d,]+ frames, in simulated-1\./,
    );
    await button(page, 'Make it the project’s labels').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    await user.saved(page);
    expect(await grooming(folder)).toEqual([
      [100, 160],
      [300, 340],
      [410, 440],
    ]);
    await user.press(page, 'ControlOrMeta+z');
    await expect.poll(() => grooming(folder)).toEqual(adjudicated);
  });
});

test('unsaved edits, undo steps and places stay with their own set of labels', async ({
  page,
  context,
  tempProject,
}) => {
  const folder = tempProject();
  const stretch = { start: 600, end: 900 };
  await updateTeam(nodeFolder(folder), (team) => ({
    ...team,
    blind: false,
    assignments: [{ annotator: 'Rater A', recording: 'simulated-4', stretch }],
  }));
  await addAnnotator(nodeFolder(folder), 'Rater B');
  await page.goto('/');
  await page.getByRole('button', { name: /^Try the sample/ }).waitFor();
  await dropFolder(page, folder);
  await chooseLabels(page, 'Rater A');
  await user.showsFrame(page, 600);
  await expect(lanes(page)).toContainText('Your stretches');
  await user.labelFrames(page, 610, 619);
  await user.saved(page);

  await test.step('another tab is another annotator, and a reload keeps each as it was', async () => {
    const tab = await context.newPage();
    await user.openForLabeling(tab, folder);
    await switchTo(tab, 'Rater B');
    await user.showsFrame(tab, 0);
    await tab.close();
    await page.reload();
    await expect(whose(page)).toContainText('Labels by Rater A');
    await user.showsFrame(page, 619);
  });

  await test.step('an edit that could not be saved waits for its annotator', async () => {
    renameSync(folder, `${folder}-away`);
    await user.press(page, 'ArrowUp', 'z', 'ArrowUp', 'z');
    await expect(user.saveStatus(page)).toHaveText('Save failed');
    const rescued = Object.keys(unzipSync(await user.downloadOf(page, 'Download edits')));
    expect(rescued).toContain(`${annotatorDirectory('Rater A')}/annotations/simulated-4.json`);
    await button(page, 'sample').click();
    await page.getByRole('menuitem', { name: 'Close the project' }).click();
    await expect(page.getByText('sample has 1 unsaved edit by Rater A')).toBeVisible();
    renameSync(`${folder}-away`, folder);

    const tab = await context.newPage();
    await page.close();
    await tab.goto('/');
    await tab.evaluate(() =>
      Object.keys(localStorage)
        .filter((key) => key.includes('label-set'))
        .forEach((key) => localStorage.removeItem(key)),
    );
    await tab.getByRole('button', { name: /^Try the sample/ }).waitFor();
    await dropFolder(tab, folder);
    await chooseLabels(tab, 'Rater B');
    await user.showRecording(tab, 'simulated-4');
    await user.expectCounts(tab, [0, 0, 0, 0]);
    await expect(lanes(tab)).toContainText('Rater A');
    await user.labelFrames(tab, 5, 9);
    await switchTo(tab, 'Rater A');
    await user.expectCounts(tab, [2, 21, 0, 0]);
    await expect(button(tab, 'Undo')).toBeDisabled();
    await user.saved(tab);
  });
  expect(await grooming(folder, 'Rater A', 'simulated-4')).toEqual([
    [610, 620],
    [629, 640],
  ]);
  expect(await grooming(folder, 'Rater B', 'simulated-4')).toEqual([[5, 10]]);
  expect(existsSync(join(folder, 'jabs/annotations/simulated-4.json'))).toBe(false);
});
