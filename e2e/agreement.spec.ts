import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addSimulatedRaters } from '../src/project/agreement/team.fixtures.ts';
import { readLabels } from '../src/project/labels/recovery.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { dropFolder } from './support/browser.ts';
import { button, openInApp } from './support/learning.ts';
import { runCli } from './support/server.ts';

test('compare annotators, play what they dispute, and compare dropped files', async ({ page, tempProject }) => {
  const path = tempProject();
  const folder = nodeFolder(path);
  const card = (name) => page.getByRole('region', { name, exact: true });
  await openInApp(page, path);
  await page.keyboard.press('Alt+4');
  await button(page, 'Agreement').click();
  await expect(page.getByText('Agreement takes two annotators')).toBeVisible();

  await test.step('the numbers are those of the command line', async () => {
    const { tracks } = await readLabels(folder, 'simulated-1');
    await addSimulatedRaters(folder, new Map(['simulated-1', 'simulated-3'].map((id) => [id, tracks])), 1800);
    await page.keyboard.press('Alt+1');
    await page.keyboard.press('Alt+4');
    const { krippendorffAlpha } = JSON.parse((await runCli(['agreement', path, '--json'])).stdout);
    await expect(card('Overall agreement')).toContainText(`Krippendorff's alpha${krippendorffAlpha.toFixed(2)}`);
    await expect(card('Each pair of annotators')).toContainText('Rater B and Rater C');
  });

  await test.step("a number plays its frames, under each rater's lane", async () => {
    await button(page, /^Krippendorff's alpha \d/).click();
    await expect(page.getByRole('group', { name: 'List of bouts' })).toContainText('In dispute');
    await expect(page.getByText('Rater C', { exact: true })).toBeVisible();
    await page.getByRole('button', { name: /^Back/ }).click();
  });

  await test.step('dropped files stand in for the annotators', async () => {
    const file = join(path, '..', 'raters.csv');
    writeFileSync(file, 'video,frame,A,B\nv.mp4,0,rear,rear\nv.mp4,1,rear,NA\nv.mp4,2,groom,groom\nv.mp4,3,NA,NA\n');
    await expect(card('Overall agreement')).toBeVisible();
    await dropFolder(page, file);
    await expect(card('Overall agreement')).toContainText("Fleiss' kappa0.62");
    await page.getByLabel('An unlabeled frame is').selectOption('missing');
    await expect(card('Overall agreement')).toContainText("Fleiss' kappa1.00");
    const [saved] = await Promise.all([page.waitForEvent('download'), button(page, 'Save per-frame CSV').click()]);
    expect(readFileSync(await saved.path(), 'utf8')).toContain('v,1,rear,NA\n');
    await button(page, 'Video and label lengths').click();
    await expect(card('Total per recording, in frames')).toContainText('groom');
  });
});
