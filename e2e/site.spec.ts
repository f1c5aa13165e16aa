import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { dist } from '../scripts/support/paths.mjs';
import { CONTENT_POLICY } from '../src/core/content-policy.ts';
import { clips } from '../src/media/clips.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { dropFolder } from './support/browser.ts';
import { addClips } from './support/clips.ts';
import * as user from './support/labeling.ts';
import { trainAndWait } from './support/learning.ts';
import { serveApp } from './support/server.ts';
import { frameShown } from './support/stage.ts';

const base = '/lab/tools/boutline/';
const sampleButton = (page) => page.getByRole('button', { name: /Try the sample project/ });

test('the first screen loads at most 250 kB of compressed script, and no WebAssembly', async ({ page }) => {
  const paths = [];
  page.context().on('request', (request) => paths.push(new URL(request.url()).pathname));
  await page.goto('/', { waitUntil: 'networkidle' });
  await expect(sampleButton(page)).toBeVisible();
  const scripts = paths.filter((path) => path.endsWith('.js')).map((path) => readFileSync(join(dist, 'app', path)));
  expect(scripts.length).toBeGreaterThan(0);
  expect(scripts.reduce((sum, script) => sum + gzipSync(script).length, 0)).toBeLessThanOrEqual(250_000);
  expect(paths.filter((path) => path.endsWith('.wasm'))).toEqual([]);
});

test.describe(() => {
  test.use({ keepsSite: true });

  test('under a sub-path it installs, asks no other origin, waits with an update, and works offline', async ({
    page,
    context,
    tempProject,
  }) => {
    const directory = tempProject(join(dist, 'app'));
    const host = await serveApp({ directory, base, headers: { 'Content-Security-Policy': CONTENT_POLICY } });
    const [requests, refusals] = [[], []];
    context.on('request', (request) => requests.push(request.url()));
    context.on(
      'console',
      (message) => /Content Security Policy/i.test(message.text()) && refusals.push(message.text()),
    );
    await page.goto(host.url);
    await expect(page.locator('meta[http-equiv]')).toHaveAttribute('content', CONTENT_POLICY);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const browser = await context.newCDPSession(page);
    expect((await browser.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([]);
    await page.evaluate(() => dispatchEvent(new Event('appinstalled')));
    const large = readdirSync(join(directory, 'assets')).filter((name) => /^(ffmpeg|ort).*wasm$/.test(name));
    expect(large.length).toBeGreaterThan(1);
    for (const name of large)
      await expect.poll(() => page.evaluate(async (url) => !!(await caches.match(url)), `assets/${name}`)).toBe(true);

    await test.step('an update leaves the work alone', async () => {
      await sampleButton(page).click();
      await user.showsFrame(page, 0);
      await page.keyboard.press('z');
      await page.evaluate(() => (globalThis.wasNotReloaded = true));
      appendFileSync(join(directory, 'offline.js'), '\n// The next release\n');
      await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
      await expect(page.getByText('A new version of Boutline is ready')).toBeVisible();
      await user.press(page, 'ArrowRight', 'z');
      await user.expectCounts(page, [3, 247, 3, 192]);
      await user.saved(page);
      expect(await page.evaluate(() => globalThis.wasNotReloaded)).toBe(true);
    });

    await test.step('with the host gone', async () => {
      await host.close();
      await browser.send('Network.clearBrowserCache');
      await page.reload();
      await user.expectCounts(page, [3, 247, 3, 192]);
      await trainAndWait(page);
      await page.keyboard.press('Alt+4');
      await expect(page.getByRole('button', { name: /SVG/ }).first()).toBeVisible();
      const folder = tempProject(null);
      const [id] = addClips(folder, [clips.find(({ name }) => name === 'mpeg4.avi')]);
      await page.keyboard.press('Alt+1');
      await dropFolder(page, folder);
      await frameShown(page, 0, 0, id);
    });
    expect(requests.filter((url) => !url.startsWith(host.url) && !/^(blob|data):/.test(url))).toEqual([]);
    expect(refusals).toEqual([]);
    const elsewhere = host.url.replace('127.0.0.1', 'localhost');
    await page.evaluate((url) => fetch(url).catch(() => undefined), elsewhere);
    await expect.poll(() => refusals.join()).toContain(elsewhere);
  });
});
