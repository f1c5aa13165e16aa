// The video layer alone, on an hour at 30 fps and 800 × 800, read from a dropped folder.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build } from 'vite';
import { dropFolder, launchBrowser } from '../e2e/support/browser.ts';
import { serveApp } from '../e2e/support/server.ts';
import { hour, hourDirectory } from '../src/media/hour.fixtures.ts';
import { heading, percentile, report, skipped } from './report.ts';
import type {} from './video/page.ts';

const [keyRepeatMs, lookMs, playSeconds] = [33, 300, 8];
const directory = hourDirectory();
const outDir = mkdtempSync(join(tmpdir(), 'boutline-bench-'));
const root = fileURLToPath(new URL('video', import.meta.url));
await build({
  root,
  configFile: false,
  logLevel: 'error',
  worker: { format: 'es' },
  build: { outDir, emptyOutDir: true },
});
const server = await serveApp({ directory: outDir });
const { page, context, close } = await launchBrowser();

const scattered = (count: number, offset = 0) =>
  Array.from({ length: count }, (_, i) => ((i + 1 + offset) * 66_749) % hour.frames);
const open = (file: string) => page.evaluate((path) => videoTrials.open(path), file);
const visit = (frames: number[], pauseMs: number) =>
  page.evaluate((args) => videoTrials.visit(...args), [frames, pauseMs, hour.period] as const);

async function reportPlayback(name: string, speed: number, atMost?: number): Promise<void> {
  const { shown, late } = await page.evaluate((args) => videoTrials.play(...args), [
    50_100,
    speed,
    playSeconds,
  ] as const);
  const due = playSeconds * Math.min(60, hour.fps * Math.abs(speed)) - 1;
  const value = Math.max(0, 100 * (1 - shown / due));
  report({ name: `${name}, pictures dropped`, value, unit: '%', atMost, detail: `decoder late at ${late} redraws` });
}

async function measure(file: string): Promise<void> {
  heading(`Video: ${file}`);
  const allKeys = file.startsWith('keys');
  report({ name: 'open, to the first frame', value: await open(file), unit: 'ms', atMost: 1000 });

  const frames = scattered(allKeys ? 30 : 12);
  const seek = percentile(await visit(frames, lookMs), 0.5);
  report({ name: 'random seek, median', value: seek, unit: 'ms', atMost: allKeys ? 40 : undefined });
  if (file.endsWith('.mp4')) {
    const seconds = frames.map((frame) => (frame + 0.5) / hour.fps);
    const times = await page.evaluate((args) => videoTrials.visitInElement(...args), [file, seconds, lookMs] as const);
    const peer = percentile(times, 0.5);
    const detail = `<video> takes ${peer.toFixed(0)} ms`;
    report({
      name: 'random seek, relative to <video>',
      value: seek / peer,
      unit: '×',
      atMost: allKeys ? 1 : undefined,
      detail,
    });
  }

  for (const [name, direction] of [
    ['forward', 1],
    ['back', -1],
  ] as const) {
    const from = 30_100 + 5000 * direction;
    await visit([from], lookMs);
    const times = await visit(
      Array.from({ length: 150 }, (_, i) => from + (i + 1) * direction),
      keyRepeatMs,
    );
    report({ name: `step ${name} with the key held, p95`, value: percentile(times, 0.95), unit: 'ms', atMost: 20 });
  }

  await reportPlayback('1×', 1, 1);
  const busy = new Worker('for (;;);', { eval: true });
  await reportPlayback('1× beside a busy core', 1, 1).finally(() => busy.terminate());
  await reportPlayback('1× backwards', -1);
  await reportPlayback('8×', 8);
}

/** The proportional share of memory of all the browser's processes. */
async function megabytes(): Promise<number> {
  const session = await context.browser()!.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const kilobytes = (id: number) => Number(/Pss: +(\d+)/.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))?.[1]);
  return processInfo.reduce((sum, { id }) => sum + kilobytes(id), 0) / 1024;
}

async function measureMemory(): Promise<void> {
  heading('Video: memory');
  if (process.platform !== 'linux') return skipped('memory', 'measured on Linux only');
  const levels = [];
  for (let round = 0; round < 3; round++) {
    for (let i = 0; i < 20; i++) await open('keys.avi');
    await visit(scattered(500, 500 * round), 0);
    levels.push(await megabytes());
  }
  const detail = `by round: ${levels.map(Math.round).join(', ')} MB`;
  report({
    name: 'whole browser after 60 openings and 1,500 seeks',
    value: levels[2],
    unit: 'MB',
    atMost: 1000,
    detail,
  });
}

try {
  await page.goto(server.url);
  await dropFolder(page, directory);
  for (const file of ['keys.avi', 'keys.mp4', 'groups.mp4']) await measure(file);
  await measureMemory();
} finally {
  await close();
  await server.close();
  rmSync(outDir, { recursive: true, force: true });
}
