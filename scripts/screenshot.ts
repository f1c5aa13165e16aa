// npm run screenshot: takes the README's pictures of the sample project.
import { join } from 'node:path';
import { launchBrowser } from '../e2e/support/browser.ts';
import { serveApp } from '../e2e/support/server.ts';
import { root } from './support/paths.mjs';

const server = await serveApp();
const { page, close } = await launchBrowser({ viewport: { width: 1600, height: 900 }, colorScheme: 'dark' });

async function picture(name: string): Promise<void> {
  await page.getByRole('progressbar').first().waitFor({ state: 'hidden' });
  await page.mouse.move(0, 0);
  await page.waitForTimeout(6000);
  await page.screenshot({ path: join(root, 'docs', 'pictures', `${name}.png`) });
}

try {
  page.setDefaultTimeout(180_000);
  await page.goto(server.url);
  await page.getByRole('button', { name: /Try the sample project/ }).click();
  await page.locator('#stage[data-frame="0"]').waitFor();
  await page.keyboard.press('Alt+x');
  for (const behavior of ['Rearing', 'Grooming']) {
    await page.getByRole('button', { name: behavior, exact: true }).click();
    await page.keyboard.press('g');
    await page.getByRole('progressbar').waitFor();
    await page.getByRole('progressbar').waitFor({ state: 'hidden' });
  }
  await page.getByRole('spinbutton', { name: 'Frame' }).fill('120');
  for (const key of ['Enter', 'w', '\\', 'e']) await page.keyboard.press(key);
  await page.locator('#stage[data-frame="120"]').waitFor();
  await picture('label');

  await page.setViewportSize({ width: 1280, height: 720 });
  await page.keyboard.press('Alt+3');
  await page.getByText('Gallery', { exact: true }).click();
  await page.locator('canvas.bout-tile, .bout-tile canvas').first().waitFor();
  await page.getByText('Decoding…').first().waitFor({ state: 'hidden' });
  await picture('review');

  await page.keyboard.press('Alt+4');
  await page.getByRole('button', { name: /SVG/ }).first().waitFor();
  await picture('results');

  await page.keyboard.press('Alt+5');
  await page.getByRole('button', { name: 'Make a map' }).click();
  await page.getByRole('img', { name: 'Behavior map' }).waitFor();
  await picture('discover');
} finally {
  await close();
  await server.close();
}
