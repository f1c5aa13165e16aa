import { create } from 'zustand';
import { DEFAULT_OPTIONS } from '../../core/agreement/agreement.ts';
import type { PersonMeasure } from '../../core/agreement/person.ts';
import type { Unlabeled } from '../../core/agreement/study.ts';
import type { ChosenFile } from '../../project/agreement/app-tasks.ts';
import { useProject } from '../state/project.ts';
import { useTask } from '../tasks/use-task.ts';

interface Choices {
  unlabeled: Unlabeled;
  tolerance: number;
  measure: PersonMeasure;
  /** Annotators who are left out, by source. A new one is thus included. */
  hidden: readonly string[];
  /** Whether the project's own labels count as one more rater. */
  withProject: boolean;
  /** Compared in place of the project's annotators. `stamp` tells two choices of the same names apart. */
  chosen?: { files: readonly ChosenFile[]; stamp: number };
  fps?: number;
}

const DEFAULTS: Choices = {
  unlabeled: DEFAULT_OPTIONS.unlabeled,
  tolerance: DEFAULT_OPTIONS.tolerance,
  measure: 'frame-f1',
  hidden: [],
  withProject: false,
};

/** The pages share them, until another project is opened. */
export const useChoices = create<Choices>(() => DEFAULTS);

useProject.subscribe(({ session }, before) => session !== before.session && useChoices.setState(DEFAULTS, true));

export const PROJECT_LABELS = 'manual';

/** The project's annotators, and the sources that are chosen as raters. */
export function useRaters() {
  const { hidden, withProject } = useChoices();
  const sources = useTask('listSources', undefined, true, true);
  const annotators = sources.data?.filter(({ id }) => id.startsWith('annotator:'));
  const shown = annotators?.map(({ id }) => id).filter((id) => !hidden.includes(id)) ?? [];
  return { sources, annotators, raters: withProject ? [...shown, PROJECT_LABELS] : shown };
}

export function useOptions() {
  const { unlabeled, tolerance } = useChoices();
  return { ...DEFAULT_OPTIONS, unlabeled, tolerance };
}

/** What a task is to read: the chosen files, or else these sources of the project. */
export function useQuery(raters: readonly string[]) {
  const { chosen, fps } = useChoices();
  return chosen ? { ...chosen, fps } : { raters };
}
