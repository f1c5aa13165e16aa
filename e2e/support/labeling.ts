// Steps that the journeys on the Label screen share. They act as a user would, and read results from the disk.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { expect } from './browser-test.ts';
import { button, openInApp } from './learning.ts';

export const picture = (page: Page) => page.getByRole('img', { name: 'Video', exact: true });

export const showsFrame = (page: Page, frame: number) =>
  expect(picture(page)).toHaveAttribute('data-frame', `${frame}`);

export const saveStatus = (page: Page) => page.getByRole('status', { name: 'Save status' });

export const saved = (page: Page) => expect(saveStatus(page)).toHaveText('Saved');

export async function openForLabeling(page: Page, folder: string): Promise<void> {
  await openInApp(page, folder);
  await expect(picture(page)).toHaveAttribute('data-frame', /\d/);
}

export async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

export async function goToFrame(page: Page, frame: number): Promise<void> {
  await page.getByRole('spinbutton', { name: 'Frame', exact: true }).fill(`${frame}`);
  await press(page, 'Enter');
  await showsFrame(page, frame);
}

/** Labels `first` to `last`, both included, with one of JABS's keys. */
export async function labelFrames(page: Page, first: number, last: number, key = 'z'): Promise<void> {
  await goToFrame(page, first);
  await press(page, key);
  await goToFrame(page, last);
  await press(page, key);
}

export async function showRecording(page: Page, name: string): Promise<void> {
  await page.getByRole('navigation', { name: 'Recordings' }).getByTitle(name).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(name);
  await expect(picture(page)).toHaveAttribute('data-frame', /\d/);
}

export async function addBehavior(page: Page, name: string, fields: Record<string, string> = {}): Promise<void> {
  await button(page, 'Add behavior').click();
  await page.getByRole('textbox', { name: 'Behavior name' }).fill(name);
  for (const [label, value] of Object.entries(fields)) {
    const field = page.getByRole('dialog').getByLabel(label, { exact: true });
    await (label === 'Exclusive group' ? field.fill(value) : field.selectOption(value));
  }
  await page.getByRole('textbox', { name: 'Behavior name' }).press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(button(page, name)).toHaveAttribute('aria-pressed', 'true');
}

export const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** One track of a JABS annotation file, as [first, last, present]. */
export function blocksOnDisk(folder: string, recording: string, behavior: string, animal = 0) {
  const blocks = readJson(folder, 'jabs', 'annotations', `${recording}.json`).unfragmented_labels[animal]?.[behavior];
  return (blocks ?? []).map(({ start, end, present }) => [start, end, present]);
}

/** The subject's bouts and frames of the behavior, then of its absence, as the screen counts them. */
export function expectCounts(page: Page, counts: number[]): Promise<void> {
  const cells = page.getByRole('table', { name: 'Label counts' }).locator('tbody td:nth-of-type(-n+2)');
  return expect(cells).toHaveText(counts.map((count) => count.toLocaleString('en-US')));
}

export async function downloadOf(page: Page, buttonName: string): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, buttonName).click()]);
  return readFileSync(await download.path());
}
