import { readFileSync } from 'node:fs';
import { currentVersion, listVersions } from '../src/project/learning/model-index.ts';
import { simulatedProject } from '../src/project/learning/project.fixtures.ts';
import { updateSettings } from '../src/project/project.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { button, jobDone, openInApp } from './support/learning.ts';

const TABLE =
  'second,gt,predicted,rest,walk\n0,rest,rest,0.9,0.1\n1,rest,rest,0.9,0.1\n2,rest,walk,0.4,0.6\n3,rest,rest,1,0\n4,walk,walk,0,1\n';

test('evaluate a group, adopt smoothing, and score dropped tables', async ({ page, tempProject }) => {
  const path = tempProject(null);
  const folder = nodeFolder(path);
  await simulatedProject(folder, { frames: 700, behaviors: { Locomotion: 'animal', Rearing: 'animal' } });
  await updateSettings(folder, (settings) => ({
    ...settings,
    learning: { learner: 'forest' },
    behaviors: settings.behaviors.map((own) => ({ ...own, group: 'Posture' })),
  }));
  const card = (name) => page.getByRole('region', { name, exact: true });
  const showModels = () => page.getByRole('navigation').getByText('Models').click();
  await openInApp(page, path);
  await showModels();
  await button(page, 'Train').click();
  await button(page, 'Evaluation').click({ timeout: 120_000 });

  await test.step('a cell opens its frames', async () => {
    await expect(page.getByRole('list', { name: 'How it was scored' })).toContainText('2 recordings by the fold', {
      timeout: 60_000,
    });
    await expect(card('Per class')).toContainText('None of these');
    await card('Confusion by recall').locator('.pickable').first().click();
    await expect(page.getByText('Locomotion, predicted as Locomotion')).toBeVisible();
    await showModels();
  });

  await test.step('smoothing goes into the next version', async () => {
    await expect(card('Smoothing compared').getByRole('row')).toHaveCount(5);
    await page.getByLabel('HMM smoothing').selectOption('Viterbi');
    await button(page, 'Train with this smoothing').click();
    await expect(page.getByText('HMM smoothing: Viterbi.')).toBeVisible({ timeout: 120_000 });
    await expect(card('Per class')).toBeVisible({ timeout: 60_000 });
    await jobDone(page);
    expect(currentVersion(await listVersions(folder), 'Rearing').behaviors[1].hmm).toMatchObject({
      method: 'viterbi',
      stay: 0.99,
    });
  });

  await test.step('dropped tables', async () => {
    const dataTransfer = await page.evaluateHandle((text) => {
      const dropped = new DataTransfer();
      for (const name of ['cage-1.csv', 'elsewhere.csv']) dropped.items.add(new File([text], name));
      return dropped;
    }, TABLE);
    await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
    await page.getByLabel('Side by side with').selectOption('elsewhere');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      card('Per class').getByLabel('Save as CSV').click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('rest,1,0.75,0.857,0.8');
    const [figure] = await Promise.all([
      page.waitForEvent('download'),
      card('Fingerprint').getByLabel('Save as PNG').click(),
    ]);
    expect(figure.suggestedFilename()).toBe('cage-1_elsewhere_fingerprint.png');
    await card('Confusion counts')
      .getByRole('row', { name: /^walk rest/ })
      .getByRole('button')
      .click();
    await expect(page.getByText('rest, predicted as walk')).toBeVisible();
  });
});
