import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from './support/browser-test.ts';
import { runCli } from './support/server.ts';
import { button, openInApp } from './support/learning.ts';

test('sum bouts over a named period, play them, and save what the command line writes', async ({
  page,
  tempProject,
}) => {
  const folder = tempProject();
  const card = (name) => page.getByRole('region', { name, exact: true });
  const periods = () => JSON.parse(readFileSync(join(folder, 'boutline/settings.json'), 'utf8')).results.periods;
  await openInApp(page, folder);
  await page.keyboard.press('Alt+4');

  await test.step('a mark opens the bout under it', async () => {
    const lane = card('Ethogram').locator('.pickable').first();
    await lane.click({ position: { x: (await lane.boundingBox()).width * (500 / 1800), y: 4 } });
    await expect(page.getByRole('group', { name: 'List of bouts' })).toContainText('simulated-1, frames 440–577');
    await page.keyboard.press('Alt+Backspace');
  });

  await test.step('a period is saved in the project, and can be undone', async () => {
    await button(page, 'Counts and durations').click();
    await page.getByLabel('Sum over').selectOption('period');
    await button(page, 'Name periods').click();
    await page.getByLabel('Name of period 1').fill('Baseline');
    await page.getByLabel('End of period 1').fill('0:16');
    await page.keyboard.press('Enter');
    await expect(card('Each subject')).toBeVisible();
    expect(periods()).toEqual([{ name: 'Baseline', start: 0, end: 16 }]);
    await expect(page.getByRole('dialog')).toBeHidden();
    await page.keyboard.press('Control+z');
    await expect(button(page, 'Name periods')).toBeVisible();
    expect(periods()).toEqual([]);
    await page.keyboard.press('Control+Shift+z');
  });

  await test.step('a number opens its bouts, cut to the period', async () => {
    await card('Each subject').getByRole('button', { name: 'bouts', exact: true }).focus();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    const bar = page.getByRole('group', { name: 'List of bouts' });
    await expect(bar).toContainText('1 of 2');
    await page.keyboard.press('Alt+ArrowDown');
    await expect(bar).toContainText('frames 440–479');
    await page.getByRole('button', { name: /^Back/ }).click();
    await expect(page.getByLabel('Sum over')).toHaveValue('period');
  });

  await test.step('the app and the command line write the same', async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save everything').click()]);
    const saved = unzipSync(readFileSync(await download.path()));
    const out = join(folder, '..', 'results');
    const { stdout } = await runCli(['results', folder, '--out-dir', out, '--formats', 'csv,svg,xlsx', '--json']);
    const names = JSON.parse(stdout).files.map((path) => path.slice(out.length + 1));
    expect(
      Object.keys(saved)
        .filter((name) => !name.endsWith('.png'))
        .sort(),
    ).toEqual(names.sort());
    expect(names).toContain('summary_by_period.csv');
    for (const name of names.filter((one) => one.endsWith('.csv'))) {
      expect(new TextDecoder().decode(saved[name])).toBe(readFileSync(join(out, name), 'utf8'));
    }
    expect(Buffer.from(saved['figures/ethogram.png']).toString('latin1').match(/pHYs/g)).toHaveLength(1);
  });
});
