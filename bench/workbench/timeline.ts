import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { percentile, report } from '../report.ts';
import { timed } from './timers.ts';

export const keyRepeatMs = 33;

export const median = (times: number[]) => percentile(times, 0.5);

export function reportTimes(name: string, times: number[], atMost: number): void {
  const detail = `median ${median(times).toFixed(1)} ms of ${times.length}`;
  report({ name: `${name}, p95`, value: percentile(times, 0.95), unit: 'ms', atMost, detail });
}

export async function measureTimeline(page: Page, name: string): Promise<void> {
  const { keyboard } = page;
  const lanes = 'canvas[aria-label="Labels and predictions"]';
  const [edits, zooms]: number[][] = [[], []];
  for (let i = 0; i < 60; i++) {
    // A new label each time, made while the last is still being saved.
    const mark = i % 2 === 0 ? 'c' : 'z';
    await keyboard.press(mark);
    await keyboard.press(i % 2 === 0 ? 'ArrowUp' : 'ArrowDown');
    await sleep(60);
    edits.push(await timed(page, ['keyToRedraw', lanes], () => keyboard.press(mark)));
    await sleep(60);
  }
  reportTimes(`label edit, ${name}`, edits, 16);
  await page.getByRole('status', { name: 'Save status' }).getByText('Saved').waitFor();

  for (let i = 0; i < 80; i++) {
    zooms.push(await timed(page, ['keyToRedraw', lanes], () => keyboard.press(i % 4 < 2 ? '+' : '-')));
    await sleep(keyRepeatMs);
  }
  reportTimes(`timeline zoom, ${name}`, zooms, 16);
}
