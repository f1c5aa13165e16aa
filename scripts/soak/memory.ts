// Memory is measured at rest, after each round, where the ups and downs of jobs do not hide a slow rise.
import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, Page } from '@playwright/test';
import { browserMegabytes, levelSlope, minutesForSlope, type Sample, slopeOf } from '../../bench/workbench/memory.ts';
import { expect } from './user.ts';

/** The browser takes a moment to give back what was collected. */
const RELEASE_MS = 2000;

/** The app ends this worker after a minute without work. */
export const hasTaskWorker = (page: Page): boolean => page.workers().some((worker) => /\/tasks-/.test(worker.url()));

/** Of the two project workers, the app ends one after ten seconds without work. */
const projectWorkers = (page: Page) => page.workers().filter((worker) => /\/project-/.test(worker.url())).length;

const ANSWER_MS = 10_000;

/** Collects a worker's garbage, which the page's own collection leaves. Gives the bytes that it still holds. */
async function collectIn(browser: CDPSession, targetId: string): Promise<number> {
  const { sessionId } = await browser.send('Target.attachToTarget', { targetId });
  const ask = (id: number, method: string) =>
    new Promise<{ usedSize: number; backingStorageSize: number }>((resolve, reject) => {
      const hear = (event: { sessionId: string; message: string }) => {
        const answer = JSON.parse(event.message) as { id?: number; result: never };
        if (event.sessionId !== sessionId || answer.id !== id) return;
        browser.off('Target.receivedMessageFromTarget', hear);
        resolve(answer.result);
      };
      browser.on('Target.receivedMessageFromTarget', hear);
      browser.send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id, method }) }).catch(reject);
    });
  await ask(1, 'HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await ask(2, 'Runtime.getHeapUsage');
  await browser.send('Target.detachFromTarget', { sessionId });
  return usedSize + backingStorageSize;
}

async function collectInWorkers(page: Page): Promise<string> {
  const browser = await page.context().browser()!.newBrowserCDPSession();
  const { targetInfos } = await browser.send('Target.getTargets');
  const held = targetInfos
    .filter(({ type }) => type === 'worker')
    .map(async ({ targetId, url }) => {
      // An idle worker may be ended at any moment.
      const bytes = await Promise.race([collectIn(browser, targetId).catch(() => NaN), sleep(ANSWER_MS, NaN)]);
      return `${/(\w+)-[^/]*$/.exec(url)?.[1]} ${(bytes / 1e6).toFixed(0)}`;
    });
  const text = (await Promise.all(held)).sort().join(', ');
  await browser.detach();
  return text;
}

/** The whole browser's memory (NaN except on Linux), with figures that help to find a leak. */
export async function restingMemory(page: Page): Promise<{ megabytes: number; detail: string }> {
  await expect.poll(() => projectWorkers(page), { message: 'project workers at rest', intervals: [250] }).toBe(1);
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const workers = await collectInWorkers(page);
  await session.send('Memory.simulatePressureNotification', { level: 'critical' });
  await sleep(RELEASE_MS);
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
  await session.detach();
  return {
    megabytes: process.platform === 'linux' ? await browserMegabytes(page.context()) : NaN,
    detail: `heap ${(usedSize / 1e6).toFixed(1)} MB, ${nodes} nodes, ${jsEventListeners} listeners; workers: ${workers}`,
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
