import type { Settings } from '../../formats/boutline/settings.ts';
import { changeSettings } from '../session/project-lists.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { reportError } from '../ui/toasts.ts';
import type { Goal } from './state.ts';

type Finding = NonNullable<Settings['finding']>[string];

export type Options = NonNullable<Finding['options']>;

/** All that decides what a network finds. */
export interface Setup {
  /** Its path in the project. */
  network: string;
  device: 'auto' | 'webgpu' | 'cpu';
  options: Options;
}

let saving: Promise<void> = Promise.resolve();

function change(goal: Goal, update: (before: Finding) => Finding): Promise<void> {
  const changed = (settings: Settings): Settings => {
    const before = settings.finding?.[goal] ?? {};
    return { ...settings, finding: { ...settings.finding, [goal]: { ...before, ...update(before) } } };
  };
  return (saving = saving.then(() => changeSettings(changed)).catch(reportError));
}

export const chooseNetwork = (goal: Goal, network: string): Promise<void> => change(goal, () => ({ network }));

/** An option that is undefined goes back to its default. */
export const setOptions = (goal: Goal, options: Options): Promise<void> =>
  change(goal, (before) => ({ options: { ...before.options, ...options } }));

export const resetOptions = (goal: Goal, options?: Options): Promise<void> => change(goal, () => ({ options }));

const setupOf = ({ network, options = {} }: Finding = {}, device: Setup['device']): Setup | undefined =>
  network === undefined ? undefined : { network, device, options };

export function useSetup(goal: Goal): Setup | undefined {
  const finding = useProject(({ index }) => index.settings.finding?.[goal]);
  const device = usePreferences((state) => state.poseDevice);
  return setupOf(finding, device);
}

/** Waits for an option that was typed a moment ago. */
export async function currentSetup(goal: Goal): Promise<Setup | undefined> {
  await saving;
  return setupOf(useProject.getState().index.settings.finding?.[goal], usePreferences.getState().poseDevice);
}
