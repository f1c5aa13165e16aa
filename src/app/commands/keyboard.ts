import { useDialog } from '../state/dialogs.ts';
import { useView } from '../state/view.ts';
import { commandForKey } from './bindings.ts';
import { type Command, runCommand, screensOf } from './command.ts';
import { keysOfPress } from './keys.ts';

const TYPING = 'textarea, [contenteditable], input:not([type=checkbox], [type=radio], [type=range], [type=file])';
const OWNS_KEYS = '[role=dialog], [role=menu], [role=listbox]';
const CONTROL_KEYS = /^(Space|Enter|Arrow\w+)$/;
const TAKES_ARROWS = 'input, select, [role=separator], .pickable';

export const worksHere = (command: Command): boolean => screensOf(command).includes(useView.getState().screen);

const heldCommands = new Map<string, Command>();

export const isHeld = (id: string): boolean => [...heldCommands.values()].some((command) => command.id === id);

/** Runs commands from the keyboard until the returned function is called. */
export function listenToKeys(): () => void {
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  // A button keeps the focus after a click, but then Space should still play. It is the button's only after Tab.
  let tabbing = false;

  function belongsToControl(target: Element, key: string): boolean {
    if (useDialog.getState().dialog || target.closest(OWNS_KEYS) || target.matches(TYPING)) return true;
    if (!tabbing || target === document.body || !CONTROL_KEYS.test(key)) return false;
    return !key.startsWith('Arrow') || target.matches(TAKES_ARROWS);
  }

  function press(event: KeyboardEvent): void {
    if (event.key === 'Tab') tabbing = true;
    const keys = keysOfPress(event);
    if (keys.length === 0 || event.isComposing || !(event.target instanceof Element)) return;
    if (belongsToControl(event.target, keys[0])) return;
    const command = keys.map((key) => commandForKey(key, useView.getState().screen)).find(Boolean);
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.repeat && !command.repeats) return;
    tabbing = false;
    heldCommands.set(event.code, command);
    runCommand(command);
  }

  function release(event: KeyboardEvent): void {
    const command = heldCommands.get(event.code);
    if (!command) return;
    // Else a focused button would be clicked when Space comes up.
    event.preventDefault();
    heldCommands.delete(event.code);
    command.release?.();
  }

  function releaseAll(): void {
    for (const command of heldCommands.values()) command.release?.();
    heldCommands.clear();
  }

  addEventListener('keydown', press, options);
  addEventListener('keyup', release, options);
  addEventListener('pointerdown', () => (tabbing = false), options);
  addEventListener('blur', releaseAll, { signal: listening.signal });
  return () => listening.abort();
}
