import { trackOf } from '../../core/labels/labels.ts';
import { intervalAt } from '../../core/tracks/interval.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { showsPredictions } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { currentBehavior, subjectFor, useView } from '../state/view.ts';
import { theme } from '../ui/theme.ts';
import type { Overlay } from './draw-pose.ts';
import { drawPairArrow, type PairArrow } from './pair-arrow.ts';

type Action = PairArrow & { subject: Subject };

/** What goes on between animals in a frame. Where there is a label, it stands in for the prediction. */
function actionsAt(frame: number): Action[] {
  const { tracks, predictions } = useRecording.getState();
  const pairBehaviors = useProject.getState().behaviors.filter(({ subject }) => subject === 'pair');
  return pairBehaviors.flatMap(({ name, color, mutual }) => {
    const open = useView.getState().openBouts.flatMap((bout) => (bout.behavior === name ? bout.subject : []));
    const predicted = showsPredictions() ? predictions.get(name) : undefined;
    const subjects = new Set([...open, ...(tracks.get(name)?.keys() ?? []), ...(predicted?.keys() ?? [])]);
    return [...subjects].flatMap((subject): Action[] => {
      const label = open.includes(subject) || intervalAt(trackOf(tracks, name, subject), frame)?.present;
      if (label) return [{ subject, color, mutual, look: 'labeled' }];
      const isPredicted = label === undefined && predicted?.get(subject)?.states[frame] === 1;
      return isPredicted ? [{ subject, color, mutual, look: 'predicted' }] : [];
    });
  });
}

/** An arrow for each action between two animals, and a faint one for the chosen pair while it has none. */
export function drawActions(overlay: Overlay): void {
  const arrows = actionsAt(overlay.frame);
  const behavior = currentBehavior();
  const chosen = behavior?.subject === 'pair' && subjectFor(behavior);
  if (chosen && arrows.every(({ subject }) => subject !== chosen)) {
    arrows.unshift({ subject: chosen, color: theme.text, mutual: behavior.mutual, look: 'chosen' });
  }
  const counts = new Map<Subject, number>();
  for (const arrow of arrows) {
    const place = counts.get(arrow.subject) ?? 0;
    counts.set(arrow.subject, place + 1);
    drawPairArrow(overlay, arrow.subject, arrow, place);
  }
}
