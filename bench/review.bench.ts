// Reviewing in a random order over hour-long recordings, so that most keys lead to another video and pose file.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { dropFolder, launchBrowser } from '../e2e/support/browser.ts';
import { serveApp } from '../e2e/support/server.ts';
import { heading, percentile, report } from './report.ts';
import { browserMegabytes } from './workbench/memory.ts';
import { hoursProject } from './workbench/projects.ts';
import { showWelcome } from './workbench/screen.ts';

const PRESSES = 21;
/** About the least time in which a person can see a bout and judge it. */
const LOOK_MS = 800;

/** From the key going down until the next bout's first picture has been drawn and the browser has painted. */
async function timeVerdict(page: Page, key: string): Promise<{ ms: number; elsewhere: boolean }> {
  const timing = await page.evaluateHandle(() => {
    const canvas = document.querySelector<HTMLElement>('.loop-stage canvas')!;
    const before = canvas.dataset.bout ?? '';
    let pressed = NaN;
    (globalThis as { onVerdictKey?: (time: number) => void }).onVerdictKey = (time) => (pressed = time);
    const done = new Promise<{ ms: number; elsewhere: boolean }>((resolve) => {
      const observer = new MutationObserver(() => {
        const { bout } = canvas.dataset;
        if (!bout || bout === before) return;
        observer.disconnect();
        const elsewhere = bout.split(',')[0] !== before.split(',')[0];
        requestAnimationFrame(() => setTimeout(() => resolve({ ms: performance.now() - pressed, elsewhere })));
      });
      observer.observe(canvas, { attributeFilter: ['data-bout'] });
    });
    return { done };
  });
  await page.keyboard.press(key);
  return timing.evaluate(({ done }) => done);
}

const project = await hoursProject(['groups.mp4', 'keys.avi', 'keys.mp4', 'groups.mp4']);
// One recording keeps its 10,000 labels, which make saving slow. The others' predicted bouts are whole.
for (const name of ['hour-2', 'hour-3', 'hour-4']) rmSync(join(project.path, `jabs/annotations/${name}.json`));
const server = await serveApp();
const { page, context, close } = await launchBrowser({ baseURL: server.url });
try {
  heading('Review: 4 one-hour recordings of 4 animals, 800 × 800');
  // Added before the app's own listener, which stops the event.
  await page.addInitScript('addEventListener("keydown", (event) => globalThis.onVerdictKey?.(event.timeStamp), true)');
  await showWelcome(page, server.url);
  await dropFolder(page, project.path);
  await page.locator('#stage[data-frame="0"]').waitFor();
  const shown = page.locator('.loop-stage canvas[data-bout*="hour"]');
  report({ name: 'Memory, on the Label screen before', value: await browserMegabytes(context), unit: 'MB' });
  const opened = performance.now();
  await page.keyboard.press('Alt+3');
  await page.getByLabel('Order').selectOption('At random');
  await shown.click();
  const count = await page.getByRole('status', { name: 'Review progress' }).innerText();
  report({
    name: 'Opening the screen to the first bout',
    value: (performance.now() - opened) / 1000,
    unit: 's',
    detail: count,
  });

  await page.waitForTimeout(2 * LOOK_MS);
  const [timings, memory] = [[] as { ms: number; elsewhere: boolean }[], [] as number[]];
  for (let i = 0; i < PRESSES; i++) {
    await page.waitForTimeout(LOOK_MS);
    timings.push(await timeVerdict(page, i % 3 ? 'a' : 'r'));
    if (i % 5 === 4) memory.push(await browserMegabytes(context));
  }
  const times = timings.map(({ ms }) => ms);
  const detail = `${timings.filter(({ elsewhere }) => elsewhere).length} of ${PRESSES} in another recording`;
  report({
    name: "Key to the next bout's first frame, median",
    value: percentile(times, 0.5),
    unit: 'ms',
    atMost: 100,
    detail,
  });
  report({
    name: "Key to the next bout's first frame, p95",
    value: percentile(times, 0.95),
    unit: 'ms',
    atMost: 100,
    detail: `slowest ${Math.round(Math.max(...times))} ms`,
  });
  report({ name: 'Memory, one by one', value: Math.max(...memory), unit: 'MB', atMost: 1000 });

  const asked = performance.now();
  await page.keyboard.press('v');
  await page.locator('canvas.bout-tile').nth(11).waitFor();
  report({ name: "The gallery's first page, all looping", value: (performance.now() - asked) / 1000, unit: 's' });
  await page.waitForTimeout(3000);
  report({
    name: 'Memory, gallery with the next page ready',
    value: await browserMegabytes(context),
    unit: 'MB',
    atMost: 1000,
  });
} finally {
  await close();
  await server.close();
  project.remove();
}
