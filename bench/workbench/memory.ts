import { readFileSync } from 'node:fs';
import type { BrowserContext } from '@playwright/test';

/** The proportional set size of all the browser's processes, in which shared pages count once. Linux only. */
export async function browserMegabytes(context: BrowserContext): Promise<number> {
  const session = await context.browser()!.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const kilobytes = (id: number) => {
    try {
      return Number(/^Pss: +(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))?.[1] ?? 0);
    } catch (error) {
      // A helper process may have ended since it was listed.
      if (['ENOENT', 'ESRCH'].includes((error as NodeJS.ErrnoException).code ?? '')) return 0;
      throw error;
    }
  };
  return (processInfo.reduce((sum, { id }) => sum + kilobytes(id), 0) * 1024) / 1e6;
}

/** Growth at this rate, in MB a minute, would add 120 MB in an hour. A short run cannot tell it from ups and downs. */
export const [levelSlope, minutesForSlope] = [2, 20];

export interface Sample {
  minute: number;
  megabytes: number;
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function slopeOf(samples: Sample[]): number {
  const middle = mean(samples.map(({ minute }) => minute));
  const spread = mean(samples.map(({ minute }) => (minute - middle) ** 2));
  return mean(samples.map(({ minute, megabytes }) => (minute - middle) * megabytes)) / spread;
}
