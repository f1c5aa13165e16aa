// The trial that each numbered clip goes through, in any browser.
import { copyFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { expect } from '@playwright/test';
import type { Random } from '../../src/core/random.ts';
import { type Clip, clipsDirectory } from '../../src/media/clips.fixtures.ts';
import { type DrivenPage, frameShown, goToFrame, numberIn, takeDrawings, watchStage } from './stage.ts';

/** Clips that differ only in their extension get ids of their own, which sort as the clips are given. */
export function addClips(folder: string, clips: readonly Clip[]): string[] {
  return clips.map(({ name }, i) => {
    const id = `${i + 1} ${name.replaceAll('.', '-')}`;
    copyFileSync(join(clipsDirectory(), name), join(folder, id + extname(name)));
    return id;
  });
}

/** Checks every picture drawn since the last check against the frame it was drawn for, and returns those frames. */
export async function checkDrawings(page: DrivenPage, clip: Clip, what: string): Promise<number[]> {
  const drawings = await takeDrawings(page);
  const judged = drawings.filter(({ frame }) => !clip.marred.includes(frame));
  expect(judged.map(numberIn), `${clip.name}, ${what}`).toEqual(
    judged.map(({ frame }) => (clip.lost.includes(frame) ? undefined : frame + clip.first)),
  );
  return drawings.map(({ frame }) => frame).filter((frame, i, frames) => frame !== frames[i - 1]);
}

async function play(page: DrivenPage, clip: Clip, from: number, past: number, keys: string[]): Promise<void> {
  const what = `playing from ${from} to ${past}`;
  await goToFrame(page, from);
  await checkDrawings(page, clip, `before ${what}`);
  for (const key of keys) await page.keyboard.press(key);
  await (past > from ? frameShown(page, past, clip.frames) : frameShown(page, 0, past));
  await page.keyboard.press('k');
  const frames = await checkDrawings(page, clip, what);
  expect(frames.length, `${clip.name}, ${what}`).toBeGreaterThan(0);
}

/** The clip must be the recording on screen, at its first frame. */
export async function tryClip(page: DrivenPage, clip: Clip, random: Random): Promise<void> {
  const last = clip.frames - 1;
  await watchStage(page, clip);
  const inner = Array.from({ length: 3 }, () => 1 + Math.floor(random() * (last - 1)));
  for (const frame of [...inner, ...clip.lost]) {
    await goToFrame(page, frame);
    await page.keyboard.press('ArrowLeft');
    await frameShown(page, frame - 1);
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('ArrowRight');
    await frameShown(page, frame + 1);
    expect(await checkDrawings(page, clip, `around ${frame}`)).toEqual(expect.arrayContaining([frame - 1, frame + 1]));
  }
  // Most clips have a key frame at 22 or 24.
  await play(page, clip, 20, 26, [' ']);
  await play(page, clip, 26, 20, ['j']);
  await play(page, clip, 0, last, ['>', '>', '>', '>', ' ']);
}
