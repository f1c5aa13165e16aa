import { useMemo } from 'react';
import { animalSubject } from '../../core/tracks/subject.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { useTask } from '../tasks/use-task.ts';
import { type AddedLane, useLanes } from '../timeline/added-lanes.ts';
import { filteredTrack } from './filter-edits.ts';
import { useFps, useViewed } from './viewed.ts';

function FilteredLanes() {
  const behaviors = useProject((state) => state.behaviors);
  const predictions = useRecording((state) => state.predictions);
  const fps = useFps();
  const lanes = useMemo(
    () =>
      behaviors.flatMap(({ name: behavior, color, filter }) => {
        if (!filter || filter.interpolate + filter.stitch + filter.minBout === 0) return [];
        return [...(predictions.get(behavior) ?? [])].map(([subject, prediction]): AddedLane => {
          const track = filteredTrack(prediction, filter, fps);
          return { id: `${subject} ${behavior}`, name: 'filtered', under: { subject, behavior }, track, color };
        });
      }),
    [behaviors, predictions, fps],
  );
  useLanes('filtered', lanes);
  return null;
}

function SavedRuleLanes() {
  const behaviors = useProject((state) => state.behaviors);
  const animal = useView((state) => state.animal);
  const viewed = useViewed();
  const rules = behaviors.flatMap(({ name, rule }) => (rule === undefined ? [] : { behavior: name, yaml: rule }));
  const isWanted = rules.length > 0 && viewed.stamp !== '';
  const { data } = useTask('runSavedRules', { ...viewed, animal, rules }, isWanted);
  const found = isWanted && data?.stamp === viewed.stamp ? data : undefined;
  const lanes = useMemo(
    () =>
      behaviors.flatMap(({ name: behavior, color }): AddedLane[] => {
        const result = found?.results.find((own) => own.behavior === behavior);
        if (!found || !result) return [];
        const under = { subject: animalSubject(found.animal), behavior };
        return [{ id: behavior, name: 'by rule', detail: result.problem, under, track: result.track, color }];
      }),
    [behaviors, found],
  );
  useLanes('rules', lanes);
  return null;
}

/** Keeps lanes beneath each behavior for its filtered predictions and for what its rule finds. */
export function RuleLanes() {
  const isShown = usePreferences((state) => state.showPredictions);
  return isShown ? (
    <>
      <FilteredLanes />
      <SavedRuleLanes />
    </>
  ) : null;
}
