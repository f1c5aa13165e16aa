import { type Command, screensOf } from '../commands/command.ts';
import { useDiscover } from '../discover/store.ts';
import { closePanel } from '../rules/panel.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';
import { useAdjudicating } from '../team/modes.ts';
import { announce } from '../ui/toasts.ts';

/** Of the project's commands, those that open, set up, hand in or explain a labeling job. */
const OF_THE_PROJECT = new Set([
  ...['palette', 'help', 'tour', 'tour-next', 'tour-end', 'open', 'close', 'rescan', 'unremove', 'reset-sample'],
  ...['add-behavior', 'edit-behavior', 'archives', 'history', 'shift-labels', 'recording-settings'],
  ...['setup', 'setup-rate', 'import-labels', 'export', 'export-as', 'save-clip', 'team', 'switch-labels'],
]);

/** In the groups that labeling uses, those that lead to other screens or show what was computed. */
const BEYOND_LABELING = /^screen-|-listed$|^leave-list$|predict|^lane-(spectrogram|dormancy)$/;

/** What an annotator who is not blind can do with the model's predictions. */
const WITH_PREDICTIONS = /predict|^(accept|reject|loop-reviews|export-all)$/;

function isForLabeling(command: Command): boolean {
  const { id, group } = command;
  if (group === 'Labeling') return true;
  if (group === 'Project') return OF_THE_PROJECT.has(id);
  return group !== 'Predictions' && screensOf(command).includes('label') && !BEYOND_LABELING.test(id);
}

const isOn = () => usePreferences.getState().labelingOnly;

/** An annotator always has this view, since the other screens work on the project's labels. */
function isShown(command: Command): boolean {
  const { id } = command;
  const annotator = useProject.getState().session?.annotator;
  if (!annotator) return !isOn() || isForLabeling(command);
  if (id === 'labeling-only') return isOn();
  // A dropped file can still lead away from the Label screen.
  if (id === 'screen-label' || isForLabeling(command)) return true;
  return !annotator.blind && !isOn() && WITH_PREDICTIONS.test(id);
}

export const forLabelingOnly = (all: Command[]): Command[] =>
  all.map((command) => (isShown(command) ? command : { ...command, hidden: true }));

export function onLabelingOnlyChange(relist: () => void): void {
  usePreferences.subscribe((now, before) => now.labelingOnly !== before.labelingOnly && relist());
}

export function setLabelingOnly(labelingOnly: boolean): void {
  if (labelingOnly) {
    closePanel();
    useAdjudicating.setState({ isOn: false });
    useDiscover.setState({ showsSpectrogram: false, showsDormancy: false });
    useView.setState(({ selection }) => ({ screen: 'label', selection: selection?.predicted ? undefined : selection }));
  }
  usePreferences.setState({ labelingOnly });
}

// A dropped file can lead to another screen, which must not be left without its commands.
useView.subscribe(({ screen }) => {
  if (screen === 'label' || !isOn()) return;
  setLabelingOnly(false);
  announce('“Labeling only” is off, to show this screen.');
});
