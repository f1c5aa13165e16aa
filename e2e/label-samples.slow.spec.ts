import { basename } from 'node:path';
import { hasSharedData, sharedPath } from '../src/shared-data.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { openForLabeling, readJson, saved } from './support/labeling.ts';

test.skip(!hasSharedData, 'The samples are not here.');

test('every label sample opens in the import dialog, and can be given a recording', async ({ page, tempProject }) => {
  await openForLabeling(page, tempProject());
  const facts = Object.entries(readJson(sharedPath('data/formats/facts.json'))).filter(
    ([, { kind }]) => kind === 'labels',
  );
  expect(facts.length).toBeGreaterThan(0);
  for (const [path] of facts) {
    await page.getByRole('button', { name: 'sample', exact: true }).click();
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      page.getByRole('menuitem', { name: 'Import labels…' }).click(),
    ]);
    await chooser.setFiles(sharedPath('data/formats', path));
    const card = page.getByRole('region', { name: basename(path) });
    await expect(page.getByRole('dialog').getByRole('alert'), path).toContainText('No recording is matched');
    await card
      .getByLabel(/^Recording for/)
      .first()
      .selectOption('simulated-4');
    await expect(page.getByRole('region', { name: 'To be added' }), path).toContainText('Adds');
    await page.getByRole('button', { name: 'Import', exact: true }).click();
    await expect(page.getByRole('dialog'), path).toBeHidden();
    await page.keyboard.press('Control+z');
    await expect(page.getByText(`Undone: Imported ${basename(path)}`)).toBeVisible();
    await saved(page);
  }
});
