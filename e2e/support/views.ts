// Walks through everything that the app can show, by keyboard, and stops at each view.
import type { Locator, Page } from '@playwright/test';
import { expect } from '@playwright/test';

export type Visit = (name: string) => Promise<void>;

export const SCREENS = ['Label', 'Models', 'Review', 'Results', 'Discover', 'Pose'];

/** Until no job runs and the page has stopped changing. A team's bars show people's progress, not a job's. */
export async function settled(page: Page): Promise<void> {
  let before = '';
  const isStill = async () => {
    const now = await page.evaluate(() =>
      document.querySelector(':is(progress, [role=progressbar]):not(table *), [aria-busy=true]')
        ? ''
        : `${document.querySelectorAll('*').length}`,
    );
    const isSame = now !== '' && now === before;
    before = now;
    return isSame;
  };
  await expect.poll(isStill, { intervals: [250], timeout: 120_000 }).toBe(true);
}

export async function runCommand(page: Page, name: string): Promise<void> {
  await page.keyboard.press('Control+k');
  await expect(page.getByRole('textbox', { name: 'Find a command' })).toBeFocused();
  await page.keyboard.insertText(name);
  await expect(page.locator('[role=menuitem][data-focused]')).toContainText(name);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog', { name: 'Commands' })).toBeHidden();
}

export async function showScreen(page: Page, name: string): Promise<void> {
  await page.keyboard.press(`Alt+${SCREENS.indexOf(name) + 1}`);
  await expect(page.getByRole('navigation', { name: 'Screens' }).locator('[aria-current=page]')).toContainText(name);
  await page.getByRole('main').waitFor();
}

export async function eachScreen(page: Page, visit: Visit): Promise<void> {
  for (const name of SCREENS) {
    await showScreen(page, name);
    await visit(name);
  }
}

/** Visits each tab of `within`, or the view itself if it has none. */
async function eachTab(within: Locator, name: string, visit: Visit): Promise<void> {
  await settled(within.page());
  const tabs = await within.getByRole('tab').all();
  if (tabs.length === 0) return visit(name);
  for (const tab of tabs) {
    await tab.press('Enter');
    await visit(`${name}, ${await tab.textContent()}`);
  }
}

export async function eachResultsPage(page: Page, visit: Visit): Promise<void> {
  await showScreen(page, 'Results');
  for (const link of await page.getByRole('navigation', { name: 'Results' }).getByRole('button').all()) {
    await link.click();
    await eachTab(page.getByRole('main'), await link.innerText(), visit);
  }
}

/** The commands of the Label screen that open a dialog. */
export const DIALOG_COMMANDS = [
  ...['Keys and help', 'Add behavior', 'Edit this behavior', 'Archived behaviors', 'History of these labels'],
  ...['Settings of this recording', "Shift this recording's labels", 'Add or edit a note', 'Swap two identities'],
  ...['Set up the project', 'Export poses', 'Export in another format', 'Save as clip'],
  ...['Classifier settings', 'What is fully labeled in this recording'],
];

/** Visits the dialog that is opening, and closes it. */
export async function visitDialog(page: Page, name: string, visit: Visit): Promise<void> {
  const dialog = page.getByRole('dialog');
  await dialog.waitFor();
  await eachTab(dialog, name, visit);
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
}
