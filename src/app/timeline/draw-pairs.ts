import type { Behavior } from '../../core/labels/behavior.ts';
import { predictedBouts } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { fillBars, outlineBars, type Strip } from './strip.ts';

/** The bouts of a pair whose lanes are closed, or of all pairs: predicted ones outlined, labeled ones filled. */
export function drawPairBouts(strip: Strip, pair?: Subject, only?: Behavior): void {
  const { tracks, predictions } = useRecording.getState();
  const behaviors = only ? [only] : useProject.getState().behaviors.filter(({ subject }) => subject === 'pair');
  const shown = <T>(bySubject: ReadonlyMap<Subject, T> = new Map()) =>
    [...bySubject].filter(([subject]) => subject === (pair ?? subject)).map(([, own]) => own);
  for (const { name, color } of usePreferences.getState().showPredictions ? behaviors : []) {
    for (const prediction of shown(predictions.get(name))) outlineBars(strip, predictedBouts(prediction), color);
  }
  // The chosen behavior's labels are drawn in full by its lane.
  for (const { name, color } of only ? [] : behaviors) {
    for (const track of shown(tracks.get(name))) fillBars(strip, track, color, ({ present }) => present);
  }
}
