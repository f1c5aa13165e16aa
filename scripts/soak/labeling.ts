// What the user does on the Label screen. Each action starts and ends there, paused and with no dialog open.
import { setTimeout as sleep } from 'node:timers/promises';
import * as screen from './screen.ts';
import { expect, FRAMES, type User } from './user.ts';

export interface Action {
  /** How often it is chosen, beside the others. */
  weight: number;
  run(user: User): Promise<void>;
}

/** Goes to a random frame, and then to a later one, and does something at each. Returns both. */
async function overRange(user: User, atFirst: string, atLast: string) {
  const first = user.between(0, FRAMES - 2);
  const last = Math.min(FRAMES - 1, first + user.between(1, 120));
  await user.goToFrame(first);
  await user.press(atFirst);
  await user.goToFrame(last);
  await user.press(atLast);
  return { first, last };
}

/** A label that neither the screen nor the disk got would pass their comparison, so it is looked for at once. */
async function mark(user: User, key: 'z' | 'c' | 'x'): Promise<void> {
  await screen.fitTimeline(user);
  await screen.chosenLane(user);
  const { first, last } = await overRange(user, key, key);
  await screen.fitTimeline(user);
  const covered = async () =>
    (await screen.shownRuns(user.page)).reduce(
      (sum, { start, end }) => sum + Math.max(0, Math.min(end, last + 1) - Math.max(start, first)),
      0,
    );
  await expect.poll(covered, 'labeled frames of the range').toBe(key === 'x' ? 0 : last + 1 - first);
}

async function dragEdge(user: User): Promise<void> {
  const { mouse } = user.page;
  await screen.fitTimeline(user);
  const { y, xOf } = await screen.chosenLane(user);
  const edges = (await screen.shownRuns(user.page)).flatMap(({ start, end }) => [start, end]);
  const from = Math.min(FRAMES - 3, Math.max(3, user.pick(edges) ?? user.between(0, FRAMES)));
  const to = from + user.between(-60, 60);
  user.note(`${from} to ${to}`);
  await mouse.move(xOf(from), y);
  await mouse.down();
  await mouse.move(xOf(to), y, { steps: 3 });
  await mouse.up();
  await user.press('Escape');
}

/** An undo may have to open another recording, or rename a behavior, and says when it is done. */
async function undoAndRedo(user: User): Promise<void> {
  const undos = user.between(1, 4);
  for (const name of [...Array(undos).fill('Undo'), ...Array(user.between(0, undos)).fill('Redo')]) {
    const button = user.page.locator(`.top-bar button[aria-label^=${name}]`);
    if (await button.isDisabled()) continue;
    await user.page.locator('.toast').evaluateAll((all) => all.forEach((toast) => toast.setAttribute('data-old', '')));
    await user.press(name === 'Undo' ? 'Control+z' : 'Control+Shift+z');
    await user.page.locator('.toast:not([data-old])', { hasText: /^(Undone|Redone): |changed elsewhere/ }).waitFor();
  }
  await user.showScreen('Label');
  await user.pictureShown();
}

async function play(user: User): Promise<void> {
  await user.press(...user.pick([['Space'], ['j'], ['Space', '>', '>'], ['Shift+Space']]));
  await sleep(user.between(100, 1500));
  await user.press('k', 'Escape');
}

async function labelWhilePlaying(user: User): Promise<void> {
  const key = `${user.between(1, 3)}`;
  await user.goToFrame(user.between(0, FRAMES - 1));
  await user.press('Space', key);
  await sleep(user.between(100, 1200));
  await user.press(key, 'k');
}

async function addNote(user: User): Promise<void> {
  await overRange(user, 'z', 'm');
  await user.page.getByRole('combobox', { name: 'Tag' }).fill(`note-${user.between(1, 1e6)}`);
  await user.button('Save note').click();
  await user.dialogClosed();
}

async function swap(user: User): Promise<void> {
  if (user.random() < 0.5) await overRange(user, 'z', 'y');
  else await user.press('y');
  await user.button('Swap').click();
  await user.dialogClosed();
}

async function changeRecording(user: User): Promise<void> {
  // Some are left again before they have opened.
  await user.press(...Array.from({ length: user.between(0, 3) }, () => user.pick([',', '.'])));
  const name = `simulated-${user.between(1, 4)}`;
  user.note(name);
  await screen.openRecording(user, name);
}

const anyOf = (keys: string[], most: number) => (user: User) =>
  user.press(...Array.from({ length: user.between(1, most) }, () => user.pick(keys)), 'Escape');

export const LABELING: Record<string, Action> = {
  label: { weight: 10, run: (user) => mark(user, user.pick(['z', 'c'])) },
  clear: { weight: 4, run: (user) => mark(user, 'x') },
  'label while playing': { weight: 2, run: labelWhilePlaying },
  'trim, split or delete': { weight: 4, run: anyOf(['b', 'Shift+B', 'ArrowUp', '[', ']', 's', 'Delete'], 6) },
  'drag an edge': { weight: 5, run: dragEdge },
  'undo and redo': { weight: 6, run: undoAndRedo },
  'change animal': { weight: 4, run: anyOf(['Shift+ArrowUp', 'Shift+ArrowDown'], 1) },
  'change behavior': { weight: 4, run: (user) => user.clickAny(screen.behaviorButtons(user.page)) },
  'change recording': { weight: 4, run: changeRecording },
  seek: { weight: 3, run: (user) => user.goToFrame(user.between(0, FRAMES - 1)) },
  step: { weight: 2, run: anyOf(['ArrowLeft', 'ArrowRight', 'ArrowUp', 'ArrowDown', 'Home', 'End'], 10) },
  play: { weight: 3, run: play },
  'change the view': { weight: 2, run: anyOf(['p', 't', 'l', 'f', 'e', 'Shift+E', '=', '-'], 4) },
  'swap identities': { weight: 2, run: swap },
  'add a note': { weight: 2, run: addNote },
};
