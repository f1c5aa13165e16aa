import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from './support/browser-test.ts';
import { dropFolder, launchBrowser, makeProfile } from './support/browser.ts';
import * as user from './support/labeling.ts';
import { button } from './support/learning.ts';

const RECORDING = 'simulated-4';
const FILE = `jabs/annotations/${RECORDING}.json`;
const blocks = (folder) => user.blocksOnDisk(folder, RECORDING, 'Grooming');

async function labelOnce(page) {
  await user.showRecording(page, RECORDING);
  await user.labelFrames(page, 10, 19);
  await user.saved(page);
}

const rescued = async (page) =>
  JSON.parse(new TextDecoder().decode(unzipSync(await user.downloadOf(page, 'Download edits'))[FILE])).labels[0]
    .Grooming;

test('with the folder gone, edits survive a reload, can be downloaded, and are saved when it is back', async ({
  page,
  tempProject,
}) => {
  const folder = tempProject();
  await user.openForLabeling(page, folder);
  await labelOnce(page);
  renameSync(folder, `${folder}-away`);
  await user.press(page, 'ArrowUp', 'c', 'ArrowUp', 'c');
  await expect(user.saveStatus(page)).toHaveText('Save failed');
  await expect(page.getByRole('alert').filter({ hasText: '1 edit not saved' })).toContainText('folder is gone');
  await button(page, 'Retry').click();
  await expect(user.saveStatus(page)).toHaveText('Save failed');
  const both = [
    { start: 10, end: 19, present: true },
    { start: 29, end: 39, present: false },
  ];
  expect(await rescued(page)).toEqual(both);

  page.once('dialog', (dialog) => dialog.accept());
  await page.reload();
  await expect(page.getByText('sample has 1 unsaved edit')).toBeVisible();
  expect(await rescued(page)).toEqual(both);

  renameSync(`${folder}-away`, folder);
  await page
    .getByRole('region', { name: 'Recent projects' })
    .getByRole('button', { name: /^sample/ })
    .click();
  await user.expectCounts(page, [1, 10, 1, 11]);
  await user.saved(page);
  expect(blocks(folder)).toEqual([
    [10, 19, true],
    [29, 39, false],
  ]);
});

test('a folder that may only be read is refused before any label can be lost', async ({ appUrl, tempProject }) => {
  const profile = makeProfile('read');
  const { page, close } = await launchBrowser({ profile, baseURL: appUrl });
  try {
    await page.goto('/');
    await page.getByRole('button', { name: /sample/ }).waitFor();
    await dropFolder(page, tempProject());
    await expect(page.getByRole('alert')).toContainText('needs permission to edit it');
  } finally {
    await close();
    profile.remove();
  }
});

test('through boutline open: a second tab is merged, and a clash waits for a choice', async ({
  page,
  context,
  tempProject,
  boutlineOpen,
}) => {
  const folder = tempProject();
  const { url } = await boutlineOpen(folder);
  await page.goto(url);
  await labelOnce(page);
  const second = await context.newPage();
  await second.goto(url);
  await user.showRecording(second, RECORDING);
  await user.labelFrames(second, 100, 109, 'c');
  await user.saved(second);
  await second.close();
  await user.expectCounts(page, [1, 10, 1, 10]);

  // Held back, so that the other tool's change is still unseen when the edit is made.
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await user.goToFrame(page, 200);
  await context.route(/annotations/, (route) => held.then(() => route.continue()));
  await user.press(page, 'z', 'ArrowUp', 'z');
  const theirs = user.readJson(folder, FILE);
  theirs.unfragmented_labels[0].Grooming.push({ start: 205, end: 220, present: false });
  writeFileSync(join(folder, FILE), JSON.stringify({ ...theirs, unknown: 'kept' }));
  release();
  await expect(user.saveStatus(page)).toHaveText('Conflict');
  expect(blocks(folder).at(-1)).toEqual([205, 220, false]);
  await button(page, 'Compare and choose').click();
  await expect(page.getByRole('dialog').getByRole('cell')).toHaveText([
    'Animal 0, frames 205–210',
    'Grooming',
    'Not Grooming',
  ]);
  await button(page, 'Keep mine').click();
  await user.saved(page);
  expect(blocks(folder).slice(2)).toEqual([
    [200, 210, true],
    [211, 220, false],
  ]);
  expect(user.readJson(folder, FILE).unknown).toBe('kept');
});

test('a damaged file is restored, and the history brings back an earlier state after a reload', async ({
  page,
  tempProject,
}) => {
  const folder = tempProject();
  await user.openForLabeling(page, folder);
  await user.press(page, 'Shift+H');
  await page.getByRole('textbox', { name: 'Your name' }).fill('Tester');
  await user.press(page, 'Escape');
  await labelOnce(page);
  await user.labelFrames(page, 0, 50, 'c');
  await user.saved(page);
  writeFileSync(join(folder, FILE), '{"version": 1, "lab');
  await expect(page.getByRole('alert')).toContainText(/simulated-4\.json.*restored from the history/);
  expect(blocks(folder)).toEqual([[0, 50, false]]);
  const aside = join(folder, 'boutline', 'damaged', 'jabs', 'annotations');
  expect(readFileSync(join(aside, readdirSync(aside)[0]), 'utf8')).toBe('{"version": 1, "lab');

  await page.reload();
  await user.showsFrame(page, 50);
  await user.press(page, 'Shift+H');
  const row = page.getByRole('row').filter({ hasText: 'Grooming, Animal 0, frames 10–19' });
  await expect(row).toContainText('Tester');
  await row.getByRole('button', { name: 'Restore' }).click();
  await user.expectCounts(page, [1, 10, 0, 0]);
  await user.saved(page);
  expect(blocks(folder)).toEqual([[10, 19, true]]);
});
