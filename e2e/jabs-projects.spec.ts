import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Page } from '@playwright/test';
import { writeMice } from '../src/project/jabs-features/files.fixtures.ts';
import { hasSharedData, sharedPath } from '../src/shared-data.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { answerFolderPicker } from './support/browser.ts';
import { addBehavior, blocksOnDisk, goToFrame, openForLabeling, picture } from './support/labeling.ts';
import { readJson, saved, showRecording } from './support/labeling.ts';
import { button } from './support/learning.ts';

function write(folder: string, path: string, value: unknown): void {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), JSON.stringify(value));
}

const labeled = (id: string, behavior: string, start: number, end: number, present = true) => ({
  file: `${id}.mp4`,
  num_frames: 40,
  labels: { 0: { [behavior]: [{ start, end, present }] } },
});

async function projectMenu(page: Page, item: string): Promise<void> {
  await button(page, 'project').click();
  await page.getByRole('menuitem', { name: item }).click();
}

test('an old project is copied forward, and its classifiers are not opened', async ({ page, tempProject }) => {
  const folder = tempProject(null);
  await writeMice(folder, 'a');
  write(folder, 'rotta/annotations/a.json', labeled('a', 'Groom', 2, 9));
  write(folder, 'rotta/classifiers/Groom.pickle', 'never read');
  await openForLabeling(page, folder);
  await expect(page.getByText('was copied from rotta/ into jabs/')).toBeVisible();
  expect(blocksOnDisk(folder, 'a', 'Groom')).toEqual([[2, 9, true]]);

  const note = page.getByRole('note').filter({ hasText: 'pickles' });
  await expect(note.getByRole('button', { name: 'Train from the labels' })).toBeVisible();
  await note.getByRole('button', { name: 'Dismiss' }).click();
  await page.reload();
  await expect(picture(page)).toHaveAttribute('data-frame', /\d/);

  await button(page, 'Settings of this recording').click();
  await page.getByRole('checkbox', { name: 'Exclude from training' }).check();
  await button(page, 'Save').click();
  await expect(page.getByRole('img', { name: 'Excluded from training' })).toBeVisible();
  await addBehavior(page, 'Rear');
  expect(readJson(folder, 'jabs', 'project.json')).toMatchObject({
    behavior: { Rear: { social: true, static_objects: { corners: true } } },
    video_files: { 'a.mp4': { identities: 2, metadata: { exclude_from_training: true } } },
  });
  await expect(note).toBeHidden();
  await expect(page.getByText('was copied from rotta/')).toBeHidden();
});

test('a merge shows its conflicts first, and is undone in one step', async ({ page, tempProject }) => {
  const [folder, other] = [tempProject(null), tempProject(null)];
  copyFileSync(await writeMice(folder, 'a'), join(other, 'a_pose_est_v5.h5'));
  await writeMice(other, 'b', { seed: 2 });
  await writeMice(folder, 'c', { seed: 3 });
  await writeMice(other, 'c', { seed: 4 });
  write(folder, 'jabs/annotations/a.json', labeled('a', 'Groom', 2, 9, false));
  write(other, 'jabs/annotations/a.json', labeled('a', 'Groom', 5, 12));
  write(other, 'jabs/annotations/b.json', labeled('b', 'Rear', 0, 3));
  await openForLabeling(page, folder);

  await answerFolderPicker(page, other);
  await projectMenu(page, 'Merge another project…');
  await expect(page.getByRole('region', { name: 'Conflicts' })).toContainText('a, animal 0, frames 5–9');
  await expect(page.getByRole('region', { name: 'Left out' })).toContainText('the two pose files differ');
  await expect(button(page, 'Merge')).toBeDisabled();
  await page.getByLabel('Where the labels disagree').selectOption('behavior-wins');
  await button(page, 'Merge').click();
  await expect(page.getByRole('dialog')).toBeHidden();

  const rows = page.getByRole('navigation', { name: 'Recordings' }).getByRole('listitem');
  async function expectMerged() {
    await expect(rows).toHaveCount(3);
    await expect(button(page, 'Rear')).toBeVisible();
    await saved(page);
    expect(blocksOnDisk(folder, 'a', 'Groom')).toEqual([
      [2, 4, false],
      [5, 12, true],
    ]);
    expect(blocksOnDisk(folder, 'b', 'Rear')).toEqual([[0, 3, true]]);
  }
  await expectMerged();
  await button(page, 'Undo').click();
  await expect(page.getByText('Undone: Merged project')).toBeVisible();
  await expect(rows).toHaveCount(2);
  await expect(button(page, 'Rear')).toBeHidden();
  expect(blocksOnDisk(folder, 'a', 'Groom')).toEqual([[2, 9, false]]);
  await button(page, 'Redo').click();
  await expectMerged();
  expect(existsSync(join(other, 'boutline'))).toBe(false);
});

test('each pose version offers its own overlays, and draws them', async ({ page, tempProject }) => {
  test.skip(!hasSharedData, "JABS's pose files are not here.");
  const folder = tempProject(null);
  const offered = {
    v2: [],
    v3: ['Track numbers'],
    v5: ['Scale bar'],
    v6: ['Segmentation'],
    v7: ['Dynamic objects'],
    v8: ['Bounding boxes'],
  };
  for (const version of Object.keys(offered)) {
    const name = `_pose_est_${version}.h5`;
    copyFileSync(sharedPath('jabs', 'poses', `sample${name}`), join(folder, `cage-${version}${name}`));
  }
  await openForLabeling(page, folder);
  const pixels = () => picture(page).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  for (const [version, overlays] of Object.entries(offered)) {
    await showRecording(page, `cage-${version}`);
    await goToFrame(page, 150);
    await button(page, 'Overlays').click();
    await expect(page.getByRole('menuitem', { name: 'Segmentation' })).toBeEnabled({ enabled: version === 'v6' });
    await page.keyboard.press('Escape');
    for (const name of overlays) {
      const before = await pixels();
      await button(page, 'Overlays').click();
      await page.getByRole('menuitem', { name }).click();
      await expect.poll(async () => (await pixels()) === before).toBe(false);
    }
  }
});
