// What the user does besides labeling. Each action ends on the Label screen, and may leave a job running.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Action } from './labeling.ts';
import { shownBehaviors, shownCounts } from './screen.ts';
import { expect, type User } from './user.ts';

const NAMES = ['Grooming', 'Rearing', 'Sniffing', 'Face washing', 'Überprüfen', '=1+1', '<b>Dig', '毛づくろい'];

const DIALOGS = [
  'Keys and help',
  'History of these labels',
  'Settings of this recording',
  'Archived behaviors',
  'Add behavior',
  'Classifier settings',
];

async function rename(user: User): Promise<void> {
  const used = await shownBehaviors(user.page);
  const [from, to] = [user.pick(used), user.pick(NAMES.filter((name) => !used.includes(name)))];
  user.note(`${from} to ${to}`);
  await user.button(`Edit ${from}`).click();
  await user.page.getByRole('textbox', { name: 'Behavior name' }).fill(to);
  await user.button('Save').click();
  await user.dialogClosed();
}

async function train(user: User): Promise<void> {
  await user.jobsDone();
  // The button learns a moment late that labels are lacking, and pressing it before then is rightly refused.
  const [, , bouts, , , , absences] = await shownCounts(user.page);
  if (Math.min(bouts, absences) < 3 || (await user.button('Train').isDisabled())) return user.note('too few labels');
  await user.press('g');
  const then = user.pick(['wait', 'go on', 'go on', 'cancel']);
  user.note(then);
  await sleep(user.between(100, 1500));
  // The job may end at any moment, and its button with it.
  if (then === 'cancel') await user.button('Cancel').evaluateAll((all: HTMLElement[]) => all[0]?.click());
  if (then !== 'go on') await user.jobsDone();
}

async function openDialog(user: User): Promise<void> {
  const name = user.pick(DIALOGS);
  await user.press('Control+k');
  await user.page.getByRole('textbox', { name: 'Find a command' }).fill(name);
  await user.clickAny(user.page.getByRole('menuitem', { name }).first());
  await user.page.getByRole('dialog').getByRole('button', { name: 'Close', exact: true }).waitFor();
  await sleep(user.between(0, 600));
  await user.button('Close').click();
  await user.dialogClosed();
}

/** Does something on another screen, and comes back. */
const on = (name: string, look: (user: User) => Promise<void>) => async (user: User) => {
  await user.showScreen(name);
  await look(user);
  await user.showScreen('Label');
  await user.pictureShown();
};

/** Half the time, the user leaves before the page is ready. */
async function glance(user: User): Promise<void> {
  await sleep(user.between(200, 1200));
  if (user.random() < 0.5) await user.jobsDone();
}

async function review(user: User): Promise<void> {
  const { page } = user;
  await page.locator('.review-screen').waitFor();
  await user.clickAny(user.button('One by one').or(user.button('Gallery')));
  const bouts = page.locator('canvas[data-bout], canvas.bout-tile[data-frame]');
  for (let left = user.between(1, 5); left > 0; left--) {
    await bouts.or(page.locator('.review-screen .empty h2')).first().waitFor();
    if ((await bouts.count()) === 0) return user.note('nothing to review');
    await user.press(user.pick(['a', 'a', 'r', 'r', 's']));
    await sleep(user.between(0, 400));
  }
}

async function results(user: User): Promise<void> {
  for (let left = user.between(1, 3); left > 0; left--) {
    await user.clickAny(user.page.getByRole('navigation', { name: 'Results' }).getByRole('button'));
    await glance(user);
  }
}

async function makeMap(user: User): Promise<void> {
  const map = user.page.getByRole('img', { name: 'Behavior map' });
  await user.clickAny(user.button('Make a map').or(user.button('Map again')));
  await map.waitFor();
  await user.jobsDone();
  await map.click();
  await user.press('k');
}

/** Sometimes with edits that are not on disk yet. */
async function reload(user: User): Promise<void> {
  await user.page.reload();
  await expect(user.page.locator('.save-status')).toBeVisible();
  await user.showScreen('Label');
  await user.pictureShown();
}

export const VISITS: Record<string, Action> = {
  'rename a behavior': { weight: 2, run: rename },
  train: { weight: 4, run: train },
  'judge predictions': {
    weight: 3,
    run: (user) => user.press('n', user.pick(['a', 'r']), user.pick(['a', 'r']), 'Escape', 'k', 'Escape'),
  },
  'open a dialog': { weight: 4, run: openDialog },
  Models: { weight: 2, run: on('Models', glance) },
  Review: { weight: 4, run: on('Review', review) },
  Results: { weight: 4, run: on('Results', results) },
  Discover: { weight: 1, run: on('Discover', glance) },
  Pose: { weight: 1, run: on('Pose', glance) },
  'make a map': { weight: 0.5, run: on('Discover', makeMap) },
};

export const RELOADING: Record<string, Action> = { reload: { weight: 3, run: reload } };

/** A map of one recording takes seconds. */
export const SMALL_MAP_PLAN = 'recordings: [simulated-2]\n';
