import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { expect, test } from './support/browser-test.ts';
import { activate, tabTo } from './support/keyboard.ts';
import { expectCounts, openForLabeling, press, saved, showsFrame } from './support/labeling.ts';
import { button, jobDone } from './support/learning.ts';
import { runCommand } from './support/views.ts';

test('from Welcome to exported labels without a mouse', async ({ page }) => {
  await page.goto('/');
  await activate(page.getByRole('button', { name: /^Try the sample/ }));
  await showsFrame(page, 0);

  await test.step('add a behavior; the focus comes back from the dialog', async () => {
    await activate(button(page, 'Add behavior'));
    await expect(page.getByRole('textbox', { name: 'Behavior name' })).toBeFocused();
    await page.keyboard.type('Walking\n');
    await expect(page.getByRole('dialog')).toBeHidden();
    await expect(button(page, 'Add behavior')).toBeFocused();
  });

  await test.step('label and train', async () => {
    for (const key of 'zczczc') await press(page, key, 'ArrowUp', 'ArrowUp', key, 'ArrowUp');
    await expectCounts(page, [3, 63, 3, 63]);
    await press(page, 'Shift+ArrowLeft', 'Shift+ArrowLeft', 'g');
    await page.getByRole('progressbar').waitFor();
    await jobDone(page);
    await expect(page.getByRole('status', { name: 'Score' })).toContainText(/F1 [01]\.\d\d/);
  });

  await test.step('review', async () => {
    await activate(button(page, 'Review'));
    const bout = page.getByRole('img', { name: 'Bout', exact: true });
    for (const key of 'ar') {
      await expect(bout).toHaveAttribute('data-bout', /Rearing/);
      const shown = await bout.getAttribute('data-bout');
      await press(page, key);
      await expect(bout).not.toHaveAttribute('data-bout', shown);
    }
    await saved(page);
  });

  await test.step('a mark of a figure opens its bouts', async () => {
    await press(page, 'Alt+4');
    const lanes = page.getByRole('group', { name: 'Ethogram' }).getByRole('button');
    await tabTo(lanes.first());
    await press(page, 'ArrowDown');
    await expect(lanes.nth(1)).toBeFocused();
    await press(page, 'Enter');
    await expect(page.getByRole('group', { name: 'List of bouts' })).toContainText('Rearing');
  });

  const [download] = await Promise.all([page.waitForEvent('download'), activate(button(page, 'Export labels'))]);
  const bouts = JSON.parse(readFileSync(await download.path(), 'utf8')).recordings.flatMap(({ bouts }) => bouts);
  expect(bouts.filter(({ behavior }) => behavior === 'Walking')).toHaveLength(6);
  expect(new Set(bouts.flatMap(({ review }) => review ?? []))).toEqual(new Set(['accepted', 'rejected']));
});

test('points are placed and moved without a mouse', { tag: '@slow' }, async ({ page, tempProject }) => {
  const folder = tempProject();
  const picture = page.getByRole('application', { name: 'Picture' });
  const times = (count, key) => Array(count).fill(key);
  await openForLabeling(page, folder);

  await test.step('a scale', async () => {
    await runCommand(page, 'Set the scale');
    await tabTo(picture);
    await press(page, 'Enter', ...times(5, 'ArrowRight'), 'Enter');
    await expect(picture.locator('.marks circle')).toHaveCount(2);
    // The first Escape only puts the point back.
    await press(page, 'm', 'ArrowUp', 'Escape');
    await expect(picture).toBeFocused();
    await press(page, 'Escape');
    await expect(page.getByRole('dialog')).toBeHidden();
  });

  await test.step('a zone', async () => {
    const corners = async () => {
      await saved(page);
      return parse(readFileSync(join(folder, 'boutline/analyses/experiment.yaml'), 'utf8')).boundaries.at(-1).vertices;
    };
    await press(page, 'Alt+4');
    await activate(button(page, 'Zones to figures'));
    await tabTo(page.getByRole('tab', { name: 'Tracks' }));
    await press(page, 'ArrowRight');
    await activate(button(page, 'Rectangle'));
    await tabTo(picture);
    await press(page, 'Enter', ...times(5, 'ArrowRight'), ...times(5, 'ArrowDown'), 'Enter');
    await button(page, 'Remove zone_1').waitFor();
    const [first, second, [x, y], fourth] = await corners();
    await press(page, 'm', 'ArrowRight', 'Enter');
    await expect.poll(async () => (await corners())[2][0]).toBeGreaterThan(x + 5);
    expect(await corners()).toEqual([first, second, [expect.any(Number), expect.closeTo(y, 0)], fourth]);
  });
});
