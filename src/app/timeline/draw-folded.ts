import type { Behavior } from '../../core/labels/behavior.ts';
import { predictedBouts } from '../../core/tracks/prediction.ts';
import type { Subject, SubjectKind } from '../../core/tracks/subject.ts';
import { showsPredictions } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { outlineBars, overlaid, solidBars, type Strip } from './strip.ts';

const MAX_ROWS = 3;

/**
 * The bouts of all subjects of a kind, or of one, in one lane: predicted ones outlined, labeled ones filled. With
 * `only`, just that behavior's predictions, since the lane draws its labels in full.
 */
export function drawFolded(strip: Strip, kind: SubjectKind, one?: Subject, only?: Behavior): void {
  const { tracks, predictions } = useRecording.getState();
  const behaviors = only ? [only] : useProject.getState().behaviors.filter(({ subject }) => subject === kind);
  const shown = <T>(bySubject: ReadonlyMap<Subject, T> = new Map()) =>
    [...bySubject].filter(([subject]) => subject === (one ?? subject)).map(([, own]) => own);
  const height = Math.floor(strip.height / Math.min(MAX_ROWS, behaviors.length));
  behaviors.forEach(({ name, color }, i) => {
    const row = { ...strip, top: strip.top + (i % MAX_ROWS) * height, height };
    if (showsPredictions()) outlineBars(row, overlaid(row, shown(predictions.get(name)).map(predictedBouts)), color);
    if (!only)
      solidBars(
        row,
        overlaid(row, shown(tracks.get(name)), ({ present }) => present),
        color,
      );
  });
}
