// Steps that the journeys about training share.
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { readJabsPredictions } from '../../src/formats/jabs/predictions.ts';
import { openFileSource } from '../../src/storage/file-source.node.ts';
import { expect } from './browser-test.ts';
import { dropFolder } from './browser.ts';

export const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });

export async function openInApp(page: Page, folder: string): Promise<void> {
  await page.goto('/');
  await page.getByRole('button', { name: /^Try the sample/ }).waitFor();
  await dropFolder(page, folder);
  await expect(page.getByRole('spinbutton', { name: 'Frame' })).toBeVisible();
}

export async function jobDone(page: Page): Promise<void> {
  await expect(page.getByRole('progressbar')).toBeHidden({ timeout: 180_000 });
}

export async function trainAndWait(page: Page): Promise<void> {
  await button(page, 'Train').click();
  await expect(page.getByRole('progressbar')).toBeVisible();
  await jobDone(page);
}

export async function savedPrediction(folder: string, recording: string, behavior: string) {
  const source = await openFileSource(join(folder, 'jabs', 'predictions', `${recording}.h5`));
  return (await readJabsPredictions(source).finally(source.close)).behaviors.get(behavior)!;
}
