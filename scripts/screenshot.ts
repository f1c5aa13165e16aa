// npm run screenshot: takes the README's picture of the sample project.
import { join } from 'node:path';
import { launchBrowser } from '../e2e/support/browser.ts';
import { serveApp } from '../e2e/support/server.ts';
import { root } from './support/paths.mjs';

const server = await serveApp();
const { page, close } = await launchBrowser({ viewport: { width: 1600, height: 900 } });
try {
  page.setDefaultTimeout(180_000);
  await page.goto(server.url);
  await page.getByRole('button', { name: /Try the sample project/ }).click();
  await page.locator('#stage[data-frame="0"]').waitFor();
  for (const behavior of ['Rearing', 'Grooming']) {
    await page.getByRole('button', { name: behavior, exact: true }).click();
    await page.keyboard.press('g');
    await page.getByRole('progressbar').waitFor();
    await page.getByRole('progressbar').waitFor({ state: 'hidden' });
  }
  await page.getByRole('spinbutton', { name: 'Frame' }).fill('120');
  for (const key of ['Enter', 'w', '\\', 'e']) await page.keyboard.press(key);
  await page.locator('#stage[data-frame="120"]').waitFor();
  await page.mouse.move(0, 0);
  await page.waitForTimeout(4000);
  await page.screenshot({ path: join(root, 'docs', 'screenshot.png') });
} finally {
  await close();
  await server.close();
}
