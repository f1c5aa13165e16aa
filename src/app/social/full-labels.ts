import type { Behavior } from '../../core/labels/behavior.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { isFullyLabeled, setFullyLabeled } from '../../core/pairs/fully-labeled.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { targetOf } from '../labeling/current.ts';
import { editLabels } from '../labeling/edit.ts';
import { useRecording } from '../state/recording.ts';
import { currentBehavior, subjectFor } from '../state/view.ts';
import { announce } from '../ui/toasts.ts';

export interface Chosen {
  behavior: Behavior;
  subject: Subject;
}

export function isFull({ behavior, subject }: Chosen): boolean {
  const { tracks, recording } = useRecording.getState();
  return isFullyLabeled(trackOf(tracks, behavior.name, subject), recording?.frames ?? 0);
}

/** One undo step, however many there are. */
export function markFull(chosen: readonly Chosen[], isOn: boolean): void {
  endOpenBouts();
  const frames = useRecording.getState().recording?.frames ?? 0;
  const targets = chosen.map(({ behavior, subject }) => targetOf(behavior, subject));
  const names = [...new Set(targets.map(({ behavior }) => behavior))].join(', ');
  const place = targets.length === 1 ? targets[0] : {};
  const changed = editLabels(`${names} ${isOn ? 'is' : 'is not'} fully labeled`, place, (labels) =>
    setFullyLabeled(labels, targets, frames, isOn),
  );
  if (!changed && !isOn) announce('Every frame has a label of its own. Clear some to make them unknown.');
}

function currentChoice(): Chosen[] {
  const behavior = currentBehavior();
  const subject = subjectFor(behavior);
  return behavior && subject ? [{ behavior, subject }] : [];
}

export const isCurrentFull = (): boolean => currentChoice().some(isFull);

export const toggleCurrentFull = (): void => markFull(currentChoice(), !isCurrentFull());
