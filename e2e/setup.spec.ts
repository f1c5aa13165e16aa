import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { readContent } from '../src/formats/pose-file.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { openForLabeling, readJson, saved } from './support/labeling.ts';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const tab = (page: Page, name: string) => page.getByRole('tab', { name }).click();
const lastChange = (page: Page, text: string) =>
  expect(page.getByRole('status', { name: 'Last change' })).toContainText(text);

test('a messy folder is set up, and its poses are exported', async ({ page, tempProject }) => {
  const folder = tempProject();
  mkdirSync(join(folder, 'Vidéos'));
  renameSync(join(folder, 'simulated-1.mp4'), join(folder, 'Vidéos', 'cage A.MP4'));
  writeFileSync(join(folder, 'Vidéos', '._cage A.MP4'), '');
  rmSync(join(folder, 'simulated-4.mp4'));
  const labelFile = join(folder, 'jabs', 'annotations', 'simulated-1.json');
  const labels = readFileSync(labelFile);
  const settingsFile = join(folder, 'boutline', 'settings.json');
  const settingsOf = (id: string) =>
    existsSync(settingsFile) && readJson(settingsFile).recordings.find((entry) => entry.id === id);
  await openForLabeling(page, folder);

  await expect(page.getByRole('region', { name: 'Set-up' })).toContainText('1 video and 2 pose files are not paired');
  await button(page, 'Pair them…').click();
  await page.getByLabel('Pose file of Vidéos/cage A.MP4').selectOption('simulated-1_pose_est_v5.h5');
  await expect(page.getByRole('dialog').getByRole('note')).toContainText('keeps the name simulated-1');
  await expect(page.getByRole('img', { name: 'They fit' })).toHaveCount(3);

  await tab(page, 'Rate');
  await page.getByLabel('Frames per second').fill('60');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row', { name: /simulated-4/ })).toContainText('0:30.0');

  await tab(page, 'Scale');
  const picture = page.getByRole('application', { name: 'Picture' });
  await picture.waitFor();
  const { width, height } = (await picture.boundingBox())!;
  const top = { x: width / 2, y: height / 4 };
  await picture.dragTo(picture, { sourcePosition: top, targetPosition: { ...top, y: 3 * top.y } });
  await page.getByLabel('Real length').fill('12');
  await button(page, 'Set the scale').click();
  await lastChange(page, 'Set the scale of simulated-1');
  const [videoWidth, videoHeight] = (await page.locator('.recording-header').textContent())!
    .match(/(\d+) × (\d+)/)!
    .slice(1)
    .map(Number);
  expect(settingsOf('simulated-1').cmPerPixel).toBeCloseTo(12 / (videoHeight / 2), 3);
  await button(page, 'Copy to all recordings').click();
  await lastChange(page, 'Copied the scale to 3 recordings');
  await page.getByRole('dialog').getByRole('button', { name: 'Undo' }).click();
  await expect.poll(() => settingsOf('simulated-2')).toBeUndefined();

  await tab(page, 'Landmarks');
  await page.getByLabel('Landmark', { exact: true }).fill('<img src=x>');
  await picture.press('Enter');
  await expect(page.getByRole('list', { name: 'Landmarks' })).toContainText('<img src=x>1 point');
  expect(settingsOf('simulated-1').landmarks[0].points).toEqual([[videoWidth / 2, videoHeight / 2]]);

  await tab(page, 'Skeleton');
  await button(page, 'Clear').click();
  await expect(page.getByRole('list', { name: 'Lines' })).toBeEmpty();
  await button(page, 'Join').click();
  await expect(page.getByRole('list', { name: 'Lines' })).toHaveText('NOSE – LEFT_EAR');

  await tab(page, 'Tags');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Import a table…').click()]);
  const buffer = Buffer.from('Video;Genotype\ncage a.mp4;=1+1\nsimulated-2;WT\nlost;KO\n');
  await chooser.setFiles({ name: 'mice.csv', mimeType: 'text/csv', buffer });
  await expect(page.getByRole('dialog')).toContainText('has rows for 2 of 4 recordings');
  await expect(page.getByRole('dialog')).toContainText('Line 4, “lost”: No recording has this name.');
  await button(page, 'Import tags').click();
  await expect(page.getByLabel('Genotype of simulated-1')).toHaveValue('=1+1');
  await button(page, 'Done').click();
  await saved(page);
  expect(readFileSync(labelFile)).toEqual(labels);

  await button(page, 'sample').click();
  await page.getByRole('menuitem', { name: 'Export poses' }).click();
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export').click()]);
  await expect(page.getByRole('status', { name: 'Export' })).toContainText("Left out: the skeleton's lines; the scale");
  const { pose } = await readContent(download.suggestedFilename(), readFileSync(await download.path()));
  expect([pose.frames, pose.landmarks.at(-1)?.name]).toEqual([1800, '<img src=x>']);
});
