import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { addSimulatedRaters } from '../src/project/agreement/team.fixtures.ts';
import { readLabels } from '../src/project/labels/recovery.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { seriousIssues } from './support/axe.ts';
import { expect, test } from './support/browser-test.ts';
import { activate } from './support/keyboard.ts';
import { openForLabeling, press } from './support/labeling.ts';
import { button, trainAndWait } from './support/learning.ts';
import { DIALOG_COMMANDS, eachResultsPage, runCommand, settled, showScreen, visitDialog } from './support/views.ts';

/** Checks the view in light and in dark, which differ only in their colors. */
const checkerOf = (page: Page) => async (name: string) => {
  await settled(page);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    const rules = colorScheme === 'dark' ? ['color-contrast', 'link-in-text-block'] : undefined;
    expect.soft(await seriousIssues(page, rules), `${name}, ${colorScheme}`).toEqual([]);
  }
};

/** Opens a dialog from a button by keyboard, checks it, and expects the focus back on the button. */
async function checkDialogOf(page: Page, name: string | RegExp): Promise<void> {
  await activate(button(page, name));
  await visitDialog(page, String(name), checkerOf(page));
  await expect.soft(button(page, name)).toBeFocused({ timeout: 5000 });
}

test('a model’s views have no serious issue', async ({ page, tempProject }) => {
  const check = checkerOf(page);
  await openForLabeling(page, tempProject());
  await trainAndWait(page);
  await press(page, 'w');
  await check('Why this frame?');
  for (const name of ['Bout filter', 'Rules']) {
    await runCommand(page, name === 'Rules' ? 'Find a behavior by a rule' : 'Set the bout filter');
    await check(name);
  }
  await checkDialogOf(page, /^Signal: /);

  await showScreen(page, 'Models');
  await check('Models');
  await checkDialogOf(page, 'Classify');
  for (const name of ['Evaluation', 'Result tables']) {
    await activate(button(page, name));
    await check(name);
  }

  await showScreen(page, 'Review');
  await page.locator('canvas[data-bout]').waitFor();
  await press(page, 'Space');
  await check('One by one');
  await press(page, 'c');
  await visitDialog(page, 'Change to', check);
  for (const name of ['Gallery', 'Blind audit', 'Start the audit']) {
    await activate(button(page, name));
    await check(name);
  }
});

test('the pages of Results have no serious issue', async ({ page, tempProject }) => {
  const path = tempProject();
  const folder = nodeFolder(path);
  await openForLabeling(page, path);
  await trainAndWait(page);
  const { tracks } = await readLabels(folder, 'simulated-1');
  await addSimulatedRaters(folder, new Map(['simulated-1', 'simulated-3'].map((id) => [id, tracks])), 1800);
  await eachResultsPage(page, checkerOf(page));

  await page.getByRole('tab', { name: 'Zones' }).click();
  for (const name of ['Copy the plan', 'Copy to other recordings…']) await checkDialogOf(page, name);
  await button(page, 'Time budgets').click();
  await checkDialogOf(page, 'Edit tags');
});

test('the dialogs have no serious issue, and give the focus back', async ({ page, tempProject }) => {
  const check = checkerOf(page);
  const start = button(page, 'Add behavior');
  await openForLabeling(page, tempProject());
  await press(page, 'z', 'ArrowUp', 'Control+k');
  await visitDialog(page, 'Commands', check);
  await start.focus();
  for (const name of DIALOG_COMMANDS) {
    await runCommand(page, name);
    await visitDialog(page, name, check);
    await expect.soft(start, `the focus after ${name}`).toBeFocused({ timeout: 3000 });
  }
});

test('importing and starting a team work by keyboard, with no serious issue', async ({ page, tempProject }) => {
  const check = checkerOf(page);
  const folder = tempProject();
  const file = join(folder, '..', 'simulated-4.csv');
  writeFileSync(file, 'subject,behavior,start_frame,end_frame\n0,Grooming,10,40\n');
  await openForLabeling(page, folder);

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), runCommand(page, 'Import labels')]);
  await chooser.setFiles(file);
  await page.getByRole('region', { name: 'To be added' }).waitFor();
  await check('Import');
  await activate(button(page, 'Import'));
  await expect(page.getByRole('dialog')).toBeHidden();

  await runCommand(page, 'Work as a team');
  await button(page, 'Start a team').waitFor();
  await check('Start a team');
  await activate(button(page, 'Start a team'));
  await expect(button(page, 'Assign…')).toBeEnabled();
  await activate(button(page, 'Assign…'));
  await expect(page.getByRole('textbox', { name: 'Annotators' })).toBeFocused();
  await page.keyboard.type('Rater A\nRater B');
  await check('Assign');
  await activate(button(page, 'Assign'));
  await expect(page.getByRole('table', { name: 'Progress' })).toContainText('Rater B');
  await visitDialog(page, 'Team', check);
  await checkDialogOf(page, 'Switch…');
  await runCommand(page, 'Make a consensus');
  await visitDialog(page, 'Consensus', check);
  await runCommand(page, 'Adjudicate');
  await check('Adjudication');
});
