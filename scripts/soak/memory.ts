// Memory is measured at rest, after each round, where the ups and downs of jobs do not hide a slow rise.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { browserMegabytes, levelSlope, minutesForSlope, type Sample, slopeOf } from '../../bench/workbench/memory.ts';

/** The browser takes a moment to give back what was collected. */
const RELEASE_MS = 2000;

/** The app ends this worker after a minute without work. */
export const hasTaskWorker = (page: Page): boolean => page.workers().some((worker) => /\/tasks-/.test(worker.url()));

/** The whole browser's memory (NaN except on Linux), with figures that help to find a leak. */
export async function restingMemory(page: Page): Promise<{ megabytes: number; detail: string }> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  await session.send('Memory.simulatePressureNotification', { level: 'critical' });
  await sleep(RELEASE_MS);
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
  await session.detach();
  return {
    megabytes: process.platform === 'linux' ? await browserMegabytes(page.context()) : NaN,
    detail: `heap ${(usedSize / 1e6).toFixed(1)} MB, ${nodes} nodes, ${jsEventListeners} listeners, ${page.workers().length} workers`,
  };
}

/** Says how memory went in the second half, and throws if it rose. */
export function judgeMemory(samples: Sample[], minutes: number): string {
  const late = samples.filter(({ minute }) => minute >= minutes / 2);
  if (process.platform !== 'linux') return 'Memory is measured on Linux only.';
  if (minutes < minutesForSlope) return `Memory is judged only in a run of ${minutesForSlope} minutes or more.`;
  if (late.length < 3) throw new Error('The machine was too busy for enough rounds to judge memory.');
  const slope = slopeOf(late);
  const text = `Memory changed by ${slope.toFixed(1)} MB a minute in the second half; level is at most ${levelSlope}.`;
  if (slope > levelSlope) throw new Error(text);
  return text;
}
