// The Discover screen with a real map of 200,000 frames, in a browser whose GPU is turned off.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { dropFolder, launchBrowser } from '../e2e/support/browser.ts';
import { makeTempProject } from '../e2e/support/project.ts';
import { serveApp } from '../e2e/support/server.ts';
import { simulate } from '../src/demo/simulate.ts';
import { writeJabsPose } from '../src/formats/jabs/pose-writer.ts';
import { heading, percentile, report } from './report.ts';

const STEPS = 120;
/** Thirty pictures a second. */
const SMOOTH_MS = 34;

type Gesture = 'pan' | 'zoom' | 'hover';

/** One event in each of the screen's frames, and the times between those frames. */
function timeFrames(page: Page, gesture: Gesture): Promise<number[]> {
  return page.getByRole('img', { name: 'Behavior map' }).evaluate(
    async (canvas, [kind, steps]) => {
      const { left, top, width, height } = canvas.getBoundingClientRect();
      const times: number[] = [];
      for (let step = 0; step <= steps; step++) {
        const angle = step / 10;
        const at = {
          clientX: left + width / 2 + 90 * Math.cos(angle),
          clientY: top + height / 2 + 90 * Math.sin(angle),
        };
        if (kind === 'zoom')
          canvas.dispatchEvent(new WheelEvent('wheel', { ...at, deltaY: step < steps / 2 ? -15 : 15 }));
        else canvas.dispatchEvent(new PointerEvent('pointermove', { ...at, buttons: Number(kind === 'pan') }));
        times.push(await new Promise<number>((resolve) => requestAnimationFrame(() => resolve(performance.now()))));
      }
      return times.slice(1).map((time, i) => time - times[i]);
    },
    [gesture, STEPS] as const,
  );
}

async function timed(name: string, work: () => Promise<unknown>): Promise<void> {
  const began = performance.now();
  await work();
  report({ name, value: (performance.now() - began) / 1000, unit: 's' });
}

const project = makeTempProject(null);
const { pose } = simulate({ seed: 1, frames: 54_000, animals: 4, size: 800 });
writeFileSync(join(project.path, 'cage_pose_est_v5.h5'), await writeJabsPose(pose));
const server = await serveApp();
const { page, close } = await launchBrowser({ baseURL: server.url, flags: ['--disable-gpu'] });
try {
  heading('Discover: half an hour of 4 animals, without a GPU');
  const drawn = page.locator('.map canvas[data-zoom]');
  await page.goto('/');
  await page.getByRole('button', { name: /sample/i }).waitFor();
  await dropFolder(page, project.path);
  await page.locator('#stage[data-frame="0"]').waitFor();
  await page.keyboard.press('Alt+5');
  await page.getByRole('button', { name: 'Make a map' }).click();
  await timed('Making the map in the app', () => drawn.waitFor({ timeout: 600_000 }));
  const detail = (await page.locator('.map-note').innerText()).split('.')[0];
  for (const gesture of ['pan', 'zoom', 'hover'] as const) {
    await page.keyboard.press('x');
    await page.getByRole('img', { name: 'Behavior map' }).hover();
    if (gesture === 'pan') await page.mouse.down();
    const times = await timeFrames(page, gesture);
    if (gesture === 'pan') await page.mouse.up();
    report({ name: `Frame time, ${gesture}, median`, value: percentile(times, 0.5), unit: 'ms', detail });
    report({
      name: `Frame time, ${gesture}, 95th percentile`,
      value: percentile(times, 0.95),
      unit: 'ms',
      atMost: SMOOTH_MS,
    });
  }
  await timed('From picking a cluster to its first bout', async () => {
    await page.keyboard.press('c');
    await page.locator('canvas.bout-tile[data-frame]').first().waitFor();
  });
  await page.keyboard.press('Alt+1');
  await drawn.waitFor({ state: 'detached' });
  await timed('Back to the map from another screen', async () => {
    await page.keyboard.press('Alt+5');
    await drawn.waitFor();
  });
} finally {
  await close();
  await server.close();
  project.remove();
}
