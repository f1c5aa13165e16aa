// Long jobs show their progress, stop at Cancel, and leave nothing half done.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { readJabsPredictions } from '../src/formats/jabs/predictions.ts';
import { play } from '../src/media/clips/played.fixtures.ts';
import { writeRecording } from '../src/project/clips/study.fixtures.ts';
import { withSource } from '../src/project/files.ts';
import { writeJson } from '../src/project/labels/store.fixtures.ts';
import { writeLabels } from '../src/project/learning/project.fixtures.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { answerFolderPicker, dropFolder } from './support/browser.ts';
import { blocksOnDisk, downloadOf, saved } from './support/labeling.ts';
import { button, openInApp } from './support/learning.ts';

const IDS = [...'abcdefgh'];
const BEHAVIOR = 'Self groom';
const AS_THEY_WERE = 'Cancelled. The labels are as they were.';

async function labeledFrom(path: string, start: number): Promise<string> {
  const tracks = new Map([[BEHAVIOR, new Map([['0', [{ start, end: start + 5, present: true }]]])]]);
  for (const id of IDS) await writeLabels(nodeFolder(path), id, 72, { tracks });
  return path;
}

async function makeProject(path: string): Promise<string> {
  const folder = nodeFolder(path);
  for (const id of IDS) await writeRecording(folder, id, `jabs/predictions/${id}.h5`);
  await writeJson(folder, 'jabs/project.json', { behavior: { [BEHAVIOR]: {} } });
  return labeledFrom(path, 0);
}

/** Returns what makes the workers open each file late, as on a slow network drive. */
function slowDrive(page: Page): (ms: number) => Promise<unknown> {
  let delay = 0;
  const apply = (worker) =>
    worker
      .evaluate((ms) => {
        const { prototype } = FileSystemFileHandle;
        const getFile = (globalThis.realGetFile ??= prototype.getFile);
        prototype.getFile = async function () {
          await new Promise((resolve) => setTimeout(resolve, ms));
          return getFile.call(this);
        };
      }, delay)
      // It may have been ended meanwhile.
      .catch(() => undefined);
  page.on('worker', apply);
  return (ms) => ((delay = ms), Promise.all(page.workers().map(apply)));
}

async function runCommand(page: Page, name: string): Promise<void> {
  await page.keyboard.press('Control+k');
  await page.getByRole('dialog').locator('input').fill(name);
  await page.getByRole('dialog').getByText(name, { exact: true }).click();
}

const bar = (page: Page, name: string | RegExp) => page.getByRole('progressbar', { name });

async function cancel(page: Page, stage: string | RegExp): Promise<void> {
  await expect(bar(page, stage)).toBeVisible();
  await button(page, 'Cancel').click();
}

const labelsIn = (folder: string, name = BEHAVIOR) => IDS.map((id) => blocksOnDisk(folder, id, name));
const UNCHANGED = IDS.map(() => [[0, 4, true]]);

test('changes to labels are taken back', async ({ page, tempProject }) => {
  const folder = await makeProject(tempProject(null));
  const other = await labeledFrom(tempProject(folder), 30);
  const slow = slowDrive(page);
  const begun = () => expect.poll(() => labelsIn(folder), { intervals: [20] }).not.toEqual(UNCHANGED);
  async function expectUnchanged(): Promise<void> {
    await slow(0);
    await expect(page.getByText(AS_THEY_WERE)).toBeVisible();
    await saved(page);
    expect(labelsIn(folder)).toEqual(UNCHANGED);
    await expect(page.getByRole('alert')).toBeHidden();
  }
  await openInApp(page, folder);

  await test.step('renaming', async () => {
    await button(page, `Edit ${BEHAVIOR}`).click();
    await page.getByRole('textbox', { name: 'Behavior name' }).fill('Wash');
    await slow(60);
    await button(page, 'Save').click();
    await begun();
    await cancel(page, `Renaming ${BEHAVIOR}`);
    await expectUnchanged();
    expect(labelsIn(folder, 'Wash').flat()).toEqual([]);
  });

  await test.step('renaming, once the labels have moved and the predictions are moving', async () => {
    const predicted = async (id) => [
      ...(await withSource(nodeFolder(folder), `jabs/predictions/${id}.h5`, readJabsPredictions)).behaviors.keys(),
    ];
    const before = await Promise.all(IDS.map(predicted));
    await slow(100);
    await button(page, 'Save').click();
    await expect.poll(() => predicted('a'), { intervals: [20], timeout: 60_000 }).toContain('Wash');
    await cancel(page, 'Renaming predictions');
    await expect(page.getByRole('progressbar')).toHaveCount(0, { timeout: 60_000 });
    await expectUnchanged();
    expect(labelsIn(folder, 'Wash').flat()).toEqual([]);
    expect(await Promise.all(IDS.map(predicted))).toEqual(before);
  });

  await test.step('archiving', async () => {
    await slow(60);
    await button(page, 'Archive').click();
    await begun();
    await cancel(page, `Archiving ${BEHAVIOR}`);
    await expectUnchanged();
    expect(readdirSync(join(folder, 'jabs/archive'))).toEqual([]);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('region', { name: 'Behaviors' }).getByRole('listitem')).toHaveText([/Self groom\s*8/]);
    await expect(button(page, 'Undo')).toBeDisabled();
  });

  await test.step('merging', async () => {
    await answerFolderPicker(page, other);
    await slow(200);
    await runCommand(page, 'Merge another project…');
    await cancel(page, /Comparing/);
    await expect(page.getByRole('dialog')).toBeHidden();

    await slow(0);
    await runCommand(page, 'Merge another project…');
    await expect(button(page, 'Merge')).toBeEnabled();
    await slow(60);
    await button(page, 'Merge').click();
    await begun();
    await cancel(page, 'Merging labels');
    await expectUnchanged();
    await button(page, 'Merge').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    expect(labelsIn(folder).flat()).toHaveLength(2 * IDS.length);
  });
});

test('opening, exporting, filtering and clips stop, and can be done again', async ({ page, tempProject }) => {
  const folder = await makeProject(tempProject(null));
  const slow = slowDrive(page);
  const downloads = [];
  page.on('download', (download) => downloads.push(download));

  await test.step('opening', async () => {
    await page.goto('/');
    await button(page, /^Try the sample/).waitFor();
    await slow(5000);
    await dropFolder(page, folder, 1500);
    await cancel(page, 'Opening project');
    await expect(button(page, /^Try the sample/)).toBeEnabled();
    await slow(300);
    await dropFolder(page, folder, 1500);
    await expect(button(page, BEHAVIOR)).toContainText('…');
    await slow(0);
    await expect(button(page, BEHAVIOR)).toContainText('8');
  });

  await test.step('exporting', async () => {
    await slow(300);
    await button(page, 'Export labels').click();
    await cancel(page, 'Collecting labels');
    await expect(page.getByRole('progressbar')).toBeHidden();
    await runCommand(page, 'Export in another format…');
    await cancel(page, 'Collecting labels');
    await expect(button(page, 'Export')).toBeDisabled();
    await slow(0);
    await button(page, 'Try again').click();
    await expect(page.getByRole('status', { name: 'Export' })).toContainText('8 bouts');
    await page.keyboard.press('Escape');
    expect(downloads).toEqual([]);
    expect(JSON.parse(String(await downloadOf(page, 'Export labels'))).recordings).toHaveLength(IDS.length);
  });

  await test.step('filtering', async () => {
    const isFiltered = async (id) => {
      const { behaviors } = await withSource(nodeFolder(folder), `jabs/predictions/${id}.h5`, readJabsPredictions);
      return behaviors.get('Self_groom').postprocessed?.includes(1) === false;
    };
    await slow(300);
    await runCommand(page, 'Set the bout filter');
    await page.getByRole('region', { name: 'Bout filter' }).getByRole('spinbutton').last().fill('50');
    await cancel(page, 'Filtering predictions');
    await expect(page.getByRole('alert')).toContainText('Filter the prediction files again');
    await saved(page);
    expect(await isFiltered('h')).toBe(false);
    await slow(0);
    await button(page, 'Dismiss').click();
    await runCommand(page, 'Filter the prediction files again');
    await expect.poll(() => isFiltered('h')).toBe(true);
    await button(page, 'Undo').click();
    await expect.poll(() => isFiltered('h')).toBe(false);
  });

  await test.step('clips', async () => {
    const clips = (name) => (existsSync(join(folder, name)) ? readdirSync(join(folder, name)) : []);
    const written = () => clips(`boutline/clips/${BEHAVIOR} bouts`);
    await button(page, 'Results').click();
    await button(page, 'Clips').click();
    await expect(button(page, /^Save \d+ clips/)).toBeEnabled();
    await slow(300);
    await button(page, /^Save \d+ clips/).click();
    await expect.poll(written, { timeout: 60_000 }).not.toEqual([]);
    await cancel(page, /./);
    await expect(button(page, /^Save \d+ clips/)).toBeEnabled();
    await page.waitForTimeout(2000);
    const kept = written();
    expect(kept.length).toBeLessThan(IDS.length);
    for (const name of kept)
      expect(play(join(folder, `boutline/clips/${BEHAVIOR} bouts`, name)).frames).not.toEqual([]);
  });
});
