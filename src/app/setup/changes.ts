import type { Settings } from '../../formats/boutline/settings.ts';
import { applyChange, inverseOf, type SetupChange } from '../../project/setup/change.ts';
import { changeSettings } from '../session/project-lists.ts';
import { pushStep, type Step } from '../state/undo.ts';
import { refreshTasks } from '../tasks/use-task.ts';
import { reportError } from '../ui/toasts.ts';

type MakeChange = (settings: Settings) => SetupChange;

const ownSteps = new WeakSet<Step>();

export const isSetupStep = (step: Step | undefined): step is Step => step !== undefined && ownSteps.has(step);

async function save(make: MakeChange, what: string): Promise<Step> {
  let inverse: SetupChange = {};
  await changeSettings((settings) => {
    const change = make(settings);
    inverse = inverseOf(settings, change);
    return applyChange(settings, change);
  });
  void refreshTasks();
  const step: Step = { what, reverse: () => save(() => inverse, what) };
  ownSteps.add(step);
  return step;
}

let last = Promise.resolve();

/** Saves a change as one undo step. Changes are made in turn, each from the settings that are on disk by then. */
export function changeSetup(what: string, change: MakeChange | SetupChange): Promise<void> {
  const make = typeof change === 'function' ? change : () => change;
  last = last.then(() => save(make, what)).then(pushStep, reportError);
  return last;
}
