// The Label screen of the built app, on an hour at 30 fps and 800 × 800 with 4 animals, 10,000 bouts and predictions.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { dropFolder, launchBrowser } from '../e2e/support/browser.ts';
import type { TempProject } from '../e2e/support/project.ts';
import { serveApp } from '../e2e/support/server.ts';
import { frameShown, goToFrame, numberIn, readStage, typeFrame, watchStage } from '../e2e/support/stage.ts';
import { hour, hourDirectory } from '../src/media/hour.fixtures.ts';
import { heading, report } from './report.ts';
import { crowdedProject, hoursProject, type HourVideo } from './workbench/projects.ts';
import { showWelcome } from './workbench/screen.ts';
import { keyRepeatMs, measureTimeline, median, reportTimes } from './workbench/timeline.ts';
import { addTimers, timed } from './workbench/timers.ts';

const [lookMs, playSeconds, openings, seeks] = [250, 12, 3, 61];
const server = await serveApp();

const scattered = (i: number) => ((i + 1) * 66_749) % hour.frames;

/** A new browser each time, so that nothing is cached or compiled yet. */
async function inNewBrowser<Result>(work: (page: Page) => Promise<Result>): Promise<Result> {
  const { page, errors, close } = await launchBrowser();
  try {
    await addTimers(page);
    await showWelcome(page, server.url);
    // Nobody finds a folder to drop sooner, and the browser itself is still starting.
    await sleep(1000);
    const result = await work(page);
    if (errors.length > 0) throw errors[0];
    return result;
  } finally {
    await close();
  }
}

/** Opens a new copy of a project several times, and goes on to `then` in the last. */
async function measureOpening(
  { name, atMost, selector, dragMs }: { name: string; atMost: number; selector: string; dragMs?: number },
  makeProject: () => TempProject | Promise<TempProject>,
  then: (page: Page) => Promise<void>,
): Promise<void> {
  const times: number[] = [];
  while (times.length < openings) {
    const project = await makeProject();
    await inNewBrowser(async (page) => {
      times.push(await timed(page, ['dropTo', selector], () => dropFolder(page, project.path, dragMs)));
      if (times.length < openings) return;
      report({ name, value: median(times), unit: 'ms', atMost, detail: `of ${times.map(Math.round).join(', ')}` });
      await then(page);
    }).finally(project.remove);
  }
}

async function checkPicture(page: Page): Promise<void> {
  await watchStage(page, hour);
  const drawing = await readStage(page);
  await page.evaluate(() => stageWatch?.stop());
  if (numberIn(drawing) !== drawing.frame % hour.period) throw new Error(`Frame ${drawing.frame} shows another.`);
}

async function measureSteps(page: Page): Promise<void> {
  for (const [name, key, direction] of [
    ['forward', 'ArrowRight', 1],
    ['back', 'ArrowLeft', -1],
  ] as const) {
    const from = 30_100 + 5000 * direction;
    await goToFrame(page, from);
    await sleep(lookMs);
    const times = [];
    for (let step = 1; step <= 120; step++) {
      const repeat = sleep(keyRepeatMs);
      times.push(await timed(page, ['keyToFrame', from + step * direction], () => page.keyboard.down(key)));
      await repeat;
    }
    await page.keyboard.up(key);
    await checkPicture(page);
    reportTimes(`step ${name} with the key held`, times, 20);
  }
}

async function loadElement(page: Page, video: HourVideo) {
  await page.evaluate(() => document.body.insertAdjacentHTML('beforeend', '<input id="peer" type="file" hidden>'));
  await page.locator('#peer').setInputFiles(join(hourDirectory(), video));
  return page.evaluateHandle(() => timers.loadElement());
}

/** The two take turns, on different frames, so that neither has read the file for the other. */
async function measureSeeks(page: Page, video: HourVideo): Promise<void> {
  const element = video.endsWith('.mp4') ? await loadElement(page, video) : undefined;
  const [ours, theirs]: number[][] = [[], []];
  for (let i = 0; i < seeks; i++) {
    await typeFrame(page, scattered(i));
    ours.push(await timed(page, ['keyToFrame', scattered(i)], () => page.keyboard.press('Enter')));
    await checkPicture(page);
    await sleep(lookMs);
    if (!element) continue;
    theirs.push(await element.evaluate((seek, second) => seek(second), (scattered(100 + i) + 0.5) / hour.fps));
    await sleep(lookMs);
  }
  report({ name: 'random seek, median', value: median(ours), unit: 'ms', atMost: 40 });
  if (!element) return;
  const detail = `<video> takes ${median(theirs).toFixed(1)} ms`;
  report({
    name: 'random seek, relative to <video>',
    value: median(ours) / median(theirs),
    unit: '×',
    atMost: 1,
    detail,
  });
}

async function measurePlayback(page: Page, name: string, whilePlaying?: () => Promise<void>): Promise<void> {
  await goToFrame(page, 50_000);
  await page.keyboard.press('Space');
  await frameShown(page, 50_001, hour.frames);
  const [drawn] = await Promise.all([
    page.evaluate((seconds) => timers.framesDrawn(seconds), playSeconds),
    whilePlaying?.(),
  ]);
  await page.keyboard.press('Space');
  await checkPicture(page);
  const due = playSeconds * hour.fps;
  const value = Math.max(0, 100 * (1 - drawn / due));
  report({ name: `${name}, frames dropped`, value, unit: '%', atMost: 1, detail: `${drawn} of ${due} drawn` });
}

async function measureHour(page: Page, video: HourVideo): Promise<void> {
  await page.getByText('predicted', { exact: true }).first().waitFor();
  await sleep(2000);
  await measureSteps(page);
  await measureSeeks(page, video);
  await measurePlayback(page, '1× with overlays');
  if (video !== 'keys.mp4') return;
  await measureTimeline(page, '20 seconds in view');
  await page.keyboard.press('\\');
  await measureTimeline(page, 'the hour in view');
  await measurePlayback(page, '1× with overlays while training', () => page.keyboard.press('g'));
  if (!(await page.getByRole('progressbar').isVisible())) throw new Error('Training ended before the playback did.');
}

try {
  heading('Workbench: 1,000 recordings');
  await measureOpening(
    { name: 'from the drop to a usable list', atMost: 1000, selector: 'nav button.recording' },
    () => crowdedProject(1000),
    async (page) => {
      await page.getByRole('heading', { name: 'Recordings 1,000' }).waitFor();
      await page.getByRole('searchbox').fill('cage-987');
      await page.keyboard.press('Enter');
      await frameShown(page, 0, 0, 'cage-987');
    },
  );
  for (const video of ['keys.avi', 'keys.mp4'] as const) {
    heading(`Workbench: an hour of all-keyframe H.264 in ${video.slice(-3).toUpperCase()}`);
    const firstFrame = { atMost: 2000, selector: '#stage[data-frame="0"]' };
    // The app loads its readers while a folder is dragged or picked.
    const dragged = { ...firstFrame, name: 'to the first frame with poses, after a drag of 1 s', dragMs: 1000 };
    await measureOpening(
      dragged,
      () => hoursProject([video]),
      () => Promise.resolve(),
    );
    await measureOpening(
      { ...firstFrame, name: 'to the first frame with poses, dropped at once' },
      () => hoursProject([video]),
      (page) => measureHour(page, video),
    );
  }
} finally {
  await server.close();
}
