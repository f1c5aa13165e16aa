import { type Screen, SCREENS } from '../state/view.ts';
import { announce, reportError } from '../ui/toasts.ts';

export const COMMAND_GROUPS = [
  'Labeling',
  'Predictions',
  'Review',
  'Discover',
  'Playback',
  'Going places',
  'View',
  'Project',
] as const;

/** One thing that the user can do. Keys, buttons, menus, the palette and the help are all made from these. */
export interface Command {
  /** Stored with the user's own keys, so it never changes. */
  id: string;
  name: string;
  group: (typeof COMMAND_GROUPS)[number];
  /** More words by which the palette finds it. */
  words?: string;
  /** Written as keys.ts describes. */
  keys?: string[];
  /** In the Editor preset, where they differ. */
  editorKeys?: string[];
  /** Runs again while its key is held. */
  repeats?: boolean;
  /** Where it works; on the Label screen when left out. */
  screen?: Screen | readonly Screen[] | 'any';
  /** Left out of the current view: it has no key, button or menu entry, and is not in the palette or the help. */
  hidden?: boolean;
  /** Why it cannot run now, if it cannot. */
  blocked?(): string | undefined;
  /** For a switch, whether it is on. */
  checked?(): boolean;
  run(): unknown;
  /** Called when the key that ran it is let go. */
  release?(): void;
}

export const screensOf = ({ screen = 'label' }: Command): readonly Screen[] =>
  screen === 'any' ? SCREENS : [screen].flat();

export function runCommand(command: Command): void {
  const blocked = command.blocked?.();
  if (blocked) return announce(blocked);
  try {
    Promise.resolve(command.run()).catch(reportError);
  } catch (error) {
    reportError(error);
  }
}
