import { useEffect, useMemo } from 'react';
import { byName } from '../../core/collections.ts';
import { isInputError } from '../../core/errors.ts';
import { type Split, suitableBin, WHOLE } from '../../core/summaries/periods.ts';
import { onlyBehaviors, type ScoredRecording } from '../../core/summaries/scored.ts';
import { figureColors, type Style } from '../../project/results/figures/style.ts';
import { tagsOf } from '../../project/learning/tags.ts';
import type { ProjectIndex } from '../../project/project.ts';
import type { Scored } from '../../project/results/read.ts';
import { openBouts } from '../bouts/browsing.ts';
import { useLearning } from '../learning/store.ts';
import { useProject } from '../state/project.ts';
import { refreshTasks, useTask } from '../tasks/use-task.ts';
import { useChoices } from './choices.ts';
import { useResultsSettings } from './settings.ts';

/** A source's tracks under the user's choices: what every page starts from. */
export interface Results {
  scored: Scored;
  /** With the chosen behaviors only. */
  recordings: ScoredRecording[];
  tags: string[];
  tag?: string;
  style: Style;
}

/** What the tracks depend on. Periods, lights and tags are not among it, so editing them reads nothing again. */
const stampOf = ({ recordings, settings }: ProjectIndex) =>
  JSON.stringify([recordings, settings.behaviors, settings.fps]);

/** Undo, the watch on the folder and a classification that was left running all change tracks behind this screen. */
function refreshOnChange(): () => void {
  const stops = [
    useProject.subscribe(({ index, saveStatus }, before) => {
      const wasSaved = saveStatus.state === 'saved' && before.saveStatus.state !== 'saved';
      if (wasSaved || (index !== before.index && stampOf(index) !== stampOf(before.index))) void refreshTasks();
    }),
    useLearning.subscribe(({ job }, before) => before.job && !job && void refreshTasks()),
  ];
  return () => stops.forEach((stop) => stop());
}

function useTagged(scored: Scored | undefined): ScoredRecording[] {
  const index = useProject((state) => state.index);
  return useMemo(() => {
    const tags = new Map(index.recordings.map((files) => [files.id, tagsOf(index, files)]));
    return scored?.recordings.map((one) => ({ ...one, tags: tags.get(one.id) ?? one.tags })) ?? [];
  }, [scored, index]);
}

export function useResults() {
  const { source, hidden, tag: wanted } = useChoices();
  const task = useTask('readResults', { source }, true, true);
  useEffect(refreshOnChange, []);
  const scored = task.data;
  const tagged = useTagged(scored);
  const results = useMemo((): Results | undefined => {
    if (!scored) return undefined;
    const shown = scored.behaviors.map(({ name }) => name).filter((name) => !hidden.includes(name));
    const tags = [...new Set(tagged.flatMap((recording) => [...recording.tags.keys()]))].sort(byName);
    return {
      scored,
      recordings: onlyBehaviors(tagged, shown),
      tags,
      tag: tags.find((tag) => tag === wanted),
      style: { colors: figureColors(scored.behaviors), open: openBouts },
    };
  }, [scored, tagged, hidden, wanted]);
  return { task, results };
}

export function useSplit({ recordings }: Results): Split {
  const { by, binSeconds } = useChoices();
  const { periods } = useResultsSettings();
  const seconds = binSeconds ?? suitableBin(recordings);
  return useMemo(
    () => (by === 'bin' ? { by, seconds } : by === 'period' ? { by, periods } : WHOLE),
    [by, seconds, periods],
  );
}

/** What `work` gives, or else what is wrong with the user's choices. */
export function attempt<T extends object>(work: () => T): T | string {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) return error.message;
    throw error;
  }
}
