import type { Page } from '@playwright/test';

/** Shows the first screen, with every overlay and a signal lane chosen, ready for a folder to be dropped. */
export async function showWelcome(page: Page, url: string): Promise<void> {
  await page.addInitScript(() => {
    const state = { showTrack: true, showLandmarks: true, showClosest: true, signalLanes: ['speed'] };
    localStorage.setItem('boutline.preferences', JSON.stringify({ state, version: 1 }));
  });
  await page.goto(url);
  await page.getByRole('button', { name: /sample/i }).waitFor();
}
