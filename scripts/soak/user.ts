// The simulated user: what they choose at random, and the small steps that all their actions share.
import { expect as baseExpect, type Locator, type Page } from '@playwright/test';
import type { Random } from '../../src/core/random.ts';

/** Long enough for a machine that is busy with something else. Only a hang should reach it. */
export const PATIENCE_MS = 1000 * Number(process.env.BOUTLINE_PATIENCE_SECONDS ?? 180);

export const expect = baseExpect.configure({ timeout: PATIENCE_MS });

/** The length of each of the sample's recordings. */
export const FRAMES = 1800;

export class User {
  readonly page: Page;
  random: Random;
  /** Adds a detail to the log's line for the action under way. */
  readonly note: (detail: string) => void;

  constructor(page: Page, random: Random, note: (detail: string) => void) {
    this.page = page;
    this.random = random;
    this.note = note;
  }

  /** A whole number, with both ends included. */
  between = (least: number, most: number): number => least + Math.floor(this.random() * (most - least + 1));

  pick = <T>(options: readonly T[]): T => options[this.between(0, options.length - 1)];

  button = (name: string): Locator => this.page.getByRole('button', { name, exact: true });

  async press(...keys: string[]): Promise<void> {
    this.note(keys.join(' '));
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async clickAny(options: Locator): Promise<void> {
    await options.first().waitFor();
    const option = this.pick(await options.all());
    this.note((await option.innerText()).split('\n')[0]);
    await option.click();
  }

  async showScreen(name: string): Promise<void> {
    await this.page.getByRole('navigation', { name: 'Screens' }).getByRole('button', { name }).click();
  }

  pictureShown = (frame: number | RegExp = /\d/): Promise<void> =>
    expect(this.page.locator('#stage')).toHaveAttribute('data-frame', typeof frame === 'number' ? `${frame}` : frame);

  async goToFrame(frame: number): Promise<void> {
    this.note(`to ${frame}`);
    await this.page.locator('.frame-input').fill(`${frame}`);
    await this.page.keyboard.press('Enter');
    await this.pictureShown(frame);
  }

  /** Labeling goes on meanwhile, unless an action asks for this. */
  jobsDone = (): Promise<void> => expect(this.page.locator('progress:visible')).toHaveCount(0);

  saved = (): Promise<void> => expect(this.page.locator('.save-status')).toHaveText('Saved');

  dialogClosed = (): Promise<void> => expect(this.page.getByRole('dialog')).toBeHidden();
}
