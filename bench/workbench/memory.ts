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
