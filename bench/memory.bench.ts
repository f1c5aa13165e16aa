// The whole browser's memory while someone seeks, plays and changes between hour-long recordings, a few times a second.
// BOUTLINE_MEMORY_MINUTES=3 makes it shorter.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { dropFolder, launchBrowser } from '../e2e/support/browser.ts';
import { serveApp } from '../e2e/support/server.ts';
import { frameShown, goToFrame } from '../e2e/support/stage.ts';
import { seededRandom } from '../src/core/random.ts';
import { hour } from '../src/media/hour.fixtures.ts';
import { heading, percentile, report, skipped } from './report.ts';
import { browserMegabytes, levelSlope, minutesForSlope, type Sample, slopeOf } from './workbench/memory.ts';
import { hoursProject } from './workbench/projects.ts';
import { showWelcome } from './workbench/screen.ts';

const minutes = Number(process.env.BOUTLINE_MEMORY_MINUTES ?? 30);
const videos = ['keys.avi', 'keys.mp4', 'groups.mp4', 'keys.avi', 'keys.mp4', 'keys.avi'] as const;
const [seeksPerVisit, pauseMs, sampleMs] = [12, 400, 1000];
const random = seededRandom(1);

async function visit(page: Page, id: string): Promise<void> {
  await page.getByRole('navigation', { name: 'Recordings' }).getByRole('button', { name: id }).click();
  await frameShown(page, 0, hour.frames, id);
  for (let seek = 0; seek < seeksPerVisit; seek++) {
    await goToFrame(page, Math.floor(random() * (hour.frames - 1000)));
    await sleep(pauseMs);
    await page.keyboard.press(random() < 0.5 ? 'ArrowLeft' : 'ArrowUp');
    await sleep(pauseMs);
  }
  await page.keyboard.press('z');
  await page.keyboard.press('Space');
  await sleep(1500);
  await page.keyboard.press('Space');
  await page.keyboard.press('z');
}

function reportSamples(samples: Sample[], visits: number): void {
  const levels = (from: number, to: number) =>
    samples.slice(from * samples.length, to * samples.length).map(({ megabytes }) => megabytes);
  const fifths = [0, 1, 2, 3, 4].map((i) => Math.round(percentile(levels(i / 5, (i + 1) / 5), 0.5)));
  const work = `${visits} openings, ${visits * seeksPerVisit} seeks`;
  report({ name: 'peak', value: Math.max(...levels(0, 1)), unit: 'MB', atMost: 1000, detail: work });
  const detail = `median by fifth: ${fifths.join(', ')}`;
  report({ name: 'at the end', value: samples.at(-1)!.megabytes, unit: 'MB', atMost: 1000, detail });
  report({
    name: 'slope over the second half',
    value: slopeOf(samples.slice(samples.length / 2)),
    unit: 'MB/min',
    atMost: minutes >= minutesForSlope ? levelSlope : undefined,
  });
}

async function measure(): Promise<void> {
  const project = await hoursProject(videos);
  const server = await serveApp();
  const { page, context, errors, close } = await launchBrowser();
  try {
    await showWelcome(page, server.url);
    report({ name: 'before a project is opened', value: await browserMegabytes(context), unit: 'MB' });
    await dropFolder(page, project.path);
    const start = performance.now();
    const minute = () => (performance.now() - start) / 60_000;
    const samples: Sample[] = [];
    let visits = 0;
    const sample = async () => {
      for (; minute() < minutes; await sleep(sampleMs))
        samples.push({ minute: minute(), megabytes: await browserMegabytes(context) });
    };
    const work = async () => {
      while (minute() < minutes) await visit(page, `hour-${1 + (visits++ % videos.length)}`);
    };
    await Promise.all([sample(), work()]);
    if (errors.length > 0) throw errors[0];
    reportSamples(samples, visits);
  } finally {
    await close();
    await server.close();
    project.remove();
  }
}

if (!(minutes > 0)) throw new Error('BOUTLINE_MEMORY_MINUTES must be a number above 0.');
heading(`Memory of the whole browser over ${minutes} minutes`);
if (process.platform === 'linux') await measure();
else skipped('memory', 'measured on Linux only');
