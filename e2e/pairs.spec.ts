import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLValidator } from 'fast-xml-parser';
import { exportLabels } from '../src/project/export-labels.ts';
import { addPairBehaviors, addPairRecording } from '../src/project/pairs/pairs.fixtures.ts';
import { openProject } from '../src/project/project.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { expectCounts, labelFrames, openForLabeling, press, saved } from './support/labeling.ts';
import { button, trainAndWait } from './support/learning.ts';
import { runCli } from './support/server.ts';

test('choose a pair, label it, train, review, and open its bouts from the matrix', async ({ page, tempProject }) => {
  const path = tempProject(null);
  const folder = nodeFolder(path);
  await addPairBehaviors(folder);
  await addPairRecording(folder, 'cage-a', { seed: 22, animals: 3, frames: 600 });
  await addPairRecording(folder, 'cage-b', { seed: 21, animals: 3, frames: 900, labeled: true });
  const card = (name) => page.getByRole('region', { name, exact: true });
  const choice = (name) => page.getByRole('combobox', { name, exact: true });
  const isFull = page.getByRole('checkbox', { name: 'Fully labeled' });
  async function boutsOnDisk() {
    await saved(page);
    const { labels } = await exportLabels(await openProject(folder), { recordings: ['cage-a'] });
    return labels.recordings[0].bouts.filter(({ present }) => present);
  }
  await openForLabeling(page, path);

  await test.step('keys choose the agent and the target', async () => {
    await press(page, 'Shift+T', 'Shift+R');
    await expect(choice('Subject')).toHaveValue('2');
    await expect(choice('Target')).toHaveValue('0');
    await labelFrames(page, 30, 59);
  });

  await test.step('the rest of a fully labeled pair is negative, until that is undone', async () => {
    await press(page, 'Shift+F');
    await expectCounts(page, [1, 30, 2, 570]);
    await press(page, 'Control+z');
    await expect(isFull).not.toBeChecked();
    await expectCounts(page, [1, 30, 0, 0]);
  });

  await test.step('a symmetric bout is labeled once for both', async () => {
    await button(page, 'Contact').click();
    await labelFrames(page, 100, 159);
    await press(page, 'Shift+R');
    await expectCounts(page, [1, 60, 0, 0]);
    await button(page, 'What is fully labeled in this recording').click();
    await page.getByRole('checkbox', { name: 'Contact, all' }).check();
    await button(page, 'Done').click();
    await expect(isFull).toBeChecked();
    expect(await boutsOnDisk()).toMatchObject([
      { behavior: 'Sniffing', subject: 2, target: 0, start: 30, end: 60 },
      { behavior: 'Contact', subject: 0, target: 2, start: 100, end: 160 },
    ]);
  });

  await test.step('a cell and a line open their bouts, and the command line writes the same table', async () => {
    await press(page, 'Alt+4');
    await button(page, 'Who to whom').click();
    await expect(card('Sniffing: matrix').getByText('?', { exact: true })).toHaveCount(5);
    await expect(card('Contact: matrix').getByText('0', { exact: true })).toHaveCount(4);
    const bar = page.getByRole('group', { name: 'List of bouts' });
    await card('Sniffing: matrix').locator('.pickable').click();
    await expect(bar).toContainText('frames 30–59');
    await expect(choice('Subject')).toHaveValue('2');
    await press(page, 'Alt+Backspace');
    await card('Contact: network').locator('.pickable').click();
    await expect(bar).toContainText('frames 100–159');
    await press(page, 'Alt+Backspace');

    const download = page.waitForEvent('download');
    await card('Each pair').getByRole('button', { name: 'Save as CSV' }).click();
    const table = readFileSync(await (await download).path(), 'utf8');
    const out = join(path, '..', 'results');
    await runCli(['results', path, '--out-dir', out, '--formats', 'csv,svg', '--pair-measure', 'bouts']);
    const written = (name) => readFileSync(join(out, name), 'utf8');
    expect(table).toContain('cage-a,false,Contact,Animal 0,Animal 2,true,1,2,2,10,3,20,0');
    expect(written('who_to_whom.csv').replace(/^cage-b.*\r?\n/gm, '')).toBe(table);
    for (const kind of ['matrix', 'network'])
      expect(XMLValidator.validate(written(`figures/${kind}_Sniffing_cage-a_bouts.svg`))).toBe(true);
  });

  await test.step('a predicted bout can be accepted the other way round', async () => {
    await press(page, 'Alt+1');
    await button(page, 'Sniffing').click();
    await trainAndWait(page);
    await press(page, 'Alt+3');
    const picture = page.getByRole('img', { name: 'Bout', exact: true });
    await expect(picture).toHaveAttribute('data-bout', /cage-a.*Sniffing/);
    const [agent, target] = /(\d)>(\d)/.exec(await picture.getAttribute('data-bout')).slice(1);
    const before = await page.getByRole('status', { name: 'Review progress' }).textContent();
    await press(page, 'Shift+R');
    await expect(page.getByRole('status', { name: 'Review progress' })).not.toHaveText(before);
    expect(await boutsOnDisk()).toContainEqual(
      expect.objectContaining({ behavior: 'Sniffing', subject: +target, target: +agent, review: 'changed' }),
    );
  });
});
