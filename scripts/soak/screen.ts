// Reads the labels off the Label screen, from its counts and the timeline's tooltips.
import type { Locator, Page } from '@playwright/test';
import type { Interval } from '../../src/core/tracks/interval.ts';
import { expect, FRAMES, type User } from './user.ts';

export const recordingButtons = (page: Page): Locator => page.locator('button.recording');

export const recordingNames = (page: Page): Promise<string[]> =>
  recordingButtons(page).locator('.recording-name').allTextContents();

export const behaviorButtons = (page: Page): Locator => page.locator('.behavior > button[aria-pressed]');

export const subjectChoice = (page: Page): Locator => page.locator('select[aria-label=Subject]');

/** Brings the whole recording into view, with nothing selected. */
export async function fitTimeline({ page }: User): Promise<void> {
  await page.keyboard.press('Escape');
  await page.keyboard.press('\\');
}

/** Where the chosen lane is. Choosing its subject again opens it. */
export async function chosenLane({ page }: User) {
  await subjectChoice(page).dispatchEvent('change');
  const name = page.locator('.lane-names .labels.chosen');
  await name.scrollIntoViewIfNeeded();
  const [row, lanes] = [(await name.boundingBox())!, (await lanesCanvas(page).boundingBox())!];
  return { y: row.y + row.height / 2, xOf: (frame: number) => lanes.x + (frame / FRAMES) * lanes.width };
}

const lanesCanvas = (page: Page) => page.locator('canvas[aria-label="Labels and predictions"]');

/** The tooltip at each frame of a lane. The pointer is moved inside the page, since that takes thousands of moves. */
function tooltips(page: Page, lane: string): Promise<string[]> {
  return lanesCanvas(page).evaluate(
    (canvas: HTMLElement, { lane, frames }) => {
      const row = document.querySelector(`.lane-names ${lane}`)?.getBoundingClientRect();
      const { left, width } = canvas.getBoundingClientRect();
      return Array.from({ length: row ? frames : 0 }, (_, frame) => {
        const place = { clientX: left + ((frame + 0.5) / frames) * width, clientY: row!.top + row!.height / 2 };
        canvas.dispatchEvent(new PointerEvent('pointermove', place));
        return canvas.title;
      });
    },
    { lane, frames: FRAMES },
  );
}

/** The runs of the chosen lane, of the behavior and of its absence alike. The timeline must be fitted. */
export async function shownRuns(page: Page): Promise<Interval[]> {
  const titles = new Set(await tooltips(page, '.labels.chosen'));
  return [...titles].filter(Boolean).map((title) => {
    const numbers = title.replaceAll(',', '').match(/\d+/g)!.map(Number);
    return { start: numbers[0], end: numbers.at(-1)! + 1 };
  });
}

/** The tag of the note that is on top at each frame, or "". The lane also holds the identity swaps. */
export const shownNotes = async (page: Page): Promise<string[]> =>
  (await tooltips(page, '.notes')).map((title) => (/^frames? \d/.test(title) ? '' : title));

/** Bouts and frames of the subject and of the project: first of the behavior, then of its absence. */
export const shownCounts = (page: Page): Promise<number[]> =>
  page
    .locator('table.counts tbody td')
    .evaluateAll((cells: HTMLElement[]) => cells.map(({ title }) => Number(title.replaceAll(',', ''))));

export const shownBehaviors = (page: Page): Promise<string[]> =>
  behaviorButtons(page).evaluateAll((buttons) => buttons.map((button) => button.ariaLabel ?? ''));

export const shownRecording = (page: Page): Promise<string> => page.locator('h1').innerText();

export async function openRecording(user: User, name: string): Promise<void> {
  await recordingButtons(user.page).filter({ hasText: name }).click();
  await expect(user.page.locator('h1')).toHaveText(name);
  await user.pictureShown();
}
