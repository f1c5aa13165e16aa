import { seriousIssues } from './support/axe.ts';
import { expect, test } from './support/browser-test.ts';
import { showsFrame } from './support/labeling.ts';
import { eachScreen, settled } from './support/views.ts';

test('axe finds no serious issue on any screen', async ({ page }) => {
  async function check(name) {
    await settled(page);
    expect.soft(await seriousIssues(page), name).toEqual([]);
  }
  const sample = page.getByRole('button', { name: /^Try the sample/ });
  await page.goto('/');
  await sample.waitFor();
  await check('Welcome');
  await sample.click();
  await showsFrame(page, 0);
  await eachScreen(page, check);
});
