import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { parse } from 'yaml';
import { expect, test } from './support/browser-test.ts';
import { downloadOf, saved } from './support/labeling.ts';
import { button, openInApp } from './support/learning.ts';
import { runCli } from './support/server.ts';

test('draw a zone, compare the groups in it, and save what the command line writes', async ({ page, tempProject }) => {
  const folder = tempProject();
  const file = join(folder, 'boutline/analyses/experiment.yaml');
  const plan = () => parse(readFileSync(file, 'utf8'));
  const step = (name) => page.getByRole('tab', { name }).click();
  const picture = page.getByRole('application', { name: 'Picture' });
  await openInApp(page, folder);
  await page.keyboard.press('Alt+4');
  await button(page, 'Zones to figures').click();
  await expect(page.getByRole('list', { name: 'Tracks' })).toContainText(/Cleaned, [\d.]+% missing/);

  await test.step('a drawn zone is saved in the poses’ coordinates, and can be undone', async () => {
    await step('Zones');
    await button(page, 'Rectangle').click();
    await page.getByLabel('Name', { exact: true }).fill('nest box');
    const { width, height } = await picture.boundingBox();
    await picture.click({ position: { x: width / 2, y: height / 2 } });
    await picture.click({ position: { x: width / 2 + height / 4, y: height * 0.75 } });
    await expect(button(page, 'Remove nest_box')).toBeVisible();
    await saved(page);
    const [first, , opposite] = plan().boundaries.at(-1).vertices;
    expect([...first, ...opposite].map((place) => Math.round(place / 10))).toEqual([32, 32, 48, 48]);
    await page.keyboard.press('Control+z');
    await expect(button(page, 'Remove nest_box')).toBeHidden();
    await page.keyboard.press('Control+Shift+z');
    await expect(button(page, 'Remove nest_box')).toBeVisible();
  });

  await test.step('a mistake in the YAML shows its line, and comments outlive the controls', async () => {
    await step('YAML');
    const editor = page.getByLabel('The plan as YAML');
    const text = `${await editor.inputValue()}# Only this.\nsummaries:\n  - {measure: time_true, of: nest_box}\n`;
    await editor.fill(text.replace('time_true', 'time_ture'));
    const state = page.getByRole('status', { name: 'State of the plan' });
    await expect(state).toContainText(new RegExp(`line ${text.split('\n').length - 1}\\b.*time_true`));
    await editor.fill(text.replace('figures:', 'figures:\n  formats: [svg]'));
    await button(page, 'Apply').click();
    await step('Measures');
    await page.getByLabel('Time bins (s)').fill('20');
    await page.getByLabel('Time bins (s)').press('Enter');
    await button(page, 'Add the measure').click();
    await step('Groups');
    await page.getByRole('combobox', { name: 'Test' }).selectOption('t-test_welch');
    await expect.poll(() => plan().statistics?.test).toBe('t-test_welch');
    expect(plan()).toMatchObject({ groups: { by: ['group'] }, summaries: [{ of: 'nest_box' }, { bin_seconds: 20 }] });
    expect(readFileSync(file, 'utf8')).toContain('# Only this.');
  });

  await test.step('the app and the command line write the same', async () => {
    await step('Figures');
    await expect(page.getByRole('group', { name: 'What to show' })).toContainText('A: 5 animals; B: 5 animals');
    const out = join(folder, '..', 'results');
    const [zip, { stdout }] = await Promise.all([
      downloadOf(page, 'Save everything'),
      runCli(['analyze', file, '--out-dir', out, '--json']),
    ]);
    const files = unzipSync(zip);
    const names = JSON.parse(stdout).files.map((path) => path.slice(out.length + 1));
    expect(Object.keys(files).sort()).toEqual(names.sort());
    const tables = names.filter((name) => name.endsWith('.csv'));
    expect(tables.length).toBeGreaterThan(2);
    for (const name of tables) expect(Buffer.from(files[name]).toString()).toBe(readFileSync(join(out, name), 'utf8'));
  });

  await test.step('a dot opens its recording, with the zones on the timeline', async () => {
    await page.locator('.pickable', { hasText: 'simulated-4:1' }).first().dispatchEvent('click');
    await expect(page.getByRole('group', { name: 'List of bouts' })).toContainText('simulated-4');
    await expect(page.getByTitle('nest_box')).toBeVisible();
  });
});
