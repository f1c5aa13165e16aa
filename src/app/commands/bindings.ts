import { type Preferences, usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import type { Screen } from '../state/view.ts';
import { type Command, screensOf } from './command.ts';

// Feature folders define the commands and the workspace registers them, so that this module depends on none of them.

export const BEHAVIOR_COMMAND = 'behavior:';

let listCommands: () => Command[] = () => [];
let cache: Bindings | undefined;

interface Bindings {
  inputs: unknown[];
  commands: Command[];
  byId: Map<string, Command>;
  byKey: Map<string, Command>;
  keys: Map<string, string[]>;
}

export function registerCommands(list: () => Command[]): void {
  listCommands = list;
  cache = undefined;
}

export function presetKeys(command: Command, preset: Preferences['keyPreset']): string[] {
  return (preset === 'editor' ? command.editorKeys : undefined) ?? command.keys ?? [];
}

/** On each screen a key does one thing: a behavior's key comes first, then the user's own choices, then the preset. */
function bindings() {
  const { keys: chosen, keyPreset } = usePreferences.getState();
  const inputs = [chosen, keyPreset, useProject.getState().behaviors];
  if (cache?.inputs.every((input, i) => input === inputs[i])) return cache;
  const listed = listCommands();
  const commands = listed.filter(({ hidden }) => !hidden);
  // Of two with one id, the first counts.
  const byId = new Map(listed.toReversed().map((command) => [command.id, command]));
  const rank = ({ id }: Command) => (id.startsWith(BEHAVIOR_COMMAND) ? 0 : chosen[id] ? 1 : 2);
  const byKey = new Map<string, Command>();
  const keys = new Map<string, string[]>();
  for (const command of commands.toSorted((a, b) => rank(a) - rank(b))) {
    const slots = (key: string) => screensOf(command).map((screen) => `${screen} ${key}`);
    const free = (chosen[command.id] ?? presetKeys(command, keyPreset)).filter(
      (key) => !slots(key).some((slot) => byKey.has(slot)),
    );
    for (const slot of free.flatMap(slots)) byKey.set(slot, command);
    keys.set(command.id, free);
  }
  cache = { inputs, commands, byId, byKey, keys };
  return cache;
}

export const allCommands = (): readonly Command[] => bindings().commands;

export const commandForKey = (key: string, screen: Screen = 'label'): Command | undefined =>
  bindings().byKey.get(`${screen} ${key}`);

/** The keys that run a command now. */
export const keysOf = (id: string): readonly string[] => bindings().keys.get(id) ?? [];

export const isHidden = (id: string): boolean => bindings().byId.get(id)?.hidden ?? false;

export function commandById(id: string): Command {
  const command = bindings().byId.get(id);
  if (!command) throw new Error(`There is no command “${id}”.`);
  return command;
}

/** Gives a command one key, or none, taking it from any command of its screens that the user gave it to. */
export function remap(id: string, key: string | undefined): void {
  const screens = screensOf(commandById(id));
  const isApart = (other: string) =>
    allCommands().some(
      (command) => command.id === other && !screensOf(command).some((screen) => screens.includes(screen)),
    );
  usePreferences.setState(({ keys }) => {
    const others = Object.entries(keys).map(
      ([other, list]) => [other, list?.filter((taken) => taken !== key || isApart(other))] as const,
    );
    return { keys: { ...Object.fromEntries(others), [id]: key ? [key] : [] } };
  });
}
