// Steps that the journeys on the Pose screen share.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Page } from '@playwright/test';
import { pointAt } from '../../src/core/pose/pose.ts';
import { readPoseFile } from '../../src/formats/registry.ts';
import { withFile } from '../../src/storage/file-source.node.ts';
import { expect } from './browser-test.ts';
import { button } from './learning.ts';

export const videoList = (page: Page) => page.getByRole('navigation', { name: 'Videos' });

export const networkInUse = (page: Page) => page.getByRole('status', { name: 'Network in use' });

export const chooseGoal = (page: Page, name: string) =>
  page.getByRole('navigation', { name: 'What to find' }).getByRole('button', { name }).click();

/** Chooses files, by name, that lie beside the project's folder. */
export async function addNetwork(page: Page, folder: string, files: Record<string, Uint8Array | string>) {
  const paths = Object.entries(files).map(([name, content]) => {
    writeFileSync(join(dirname(folder), name), content);
    return join(dirname(folder), name);
  });
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, /^(Choose|Add) a network/).click(),
  ]);
  await chooser.setFiles(paths);
}

export async function runToTheEnd(page: Page, name: string | RegExp): Promise<void> {
  // A short job's progress comes and goes between two of a locator's looks.
  const progress = await page.evaluateHandle(() => {
    const progress = { wasShown: false };
    const note = () => (progress.wasShown ||= document.querySelector('progress, [role=progressbar]') !== null);
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
    return progress;
  });
  await button(page, name).click();
  await page.waitForFunction(({ wasShown }) => wasShown, progress);
  await expect(page.getByRole('progressbar')).toBeHidden({ timeout: 180_000 });
}

export const poseOnDisk = async (path: string) => (await withFile(path, (source) => readPoseFile(source))).pose;

/** The first animal's points, by frame and keypoint. */
export async function pointsOnDisk(...path: string[]) {
  const pose = await poseOnDisk(join(...path));
  return Array.from({ length: pose.frames }, (_, frame) =>
    pose.keypoints.map((_, keypoint) => pointAt(pose, pose.animals[0], keypoint, frame)),
  );
}
