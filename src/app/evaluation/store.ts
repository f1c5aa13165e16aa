import { create } from 'zustand';
import type { DurationRange } from '../../core/evaluation/blocks.ts';
import type { Decoding } from '../../core/evaluation/decoding.ts';
import { useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';
import { chooseFiles } from '../ui/choose-files.ts';
import { reportError } from '../ui/toasts.ts';

/** What is chosen in one evaluation. */
export interface Choices {
  /** All of them, pooled, when left out. */
  recording?: string;
  decoding?: Partial<Decoding>;
  /** One member of a group is scored against everything else. */
  alone?: boolean;
  /** The titles of the fingerprints. */
  fingerprint?: string;
  beside?: string;
  durations?: DurationRange[];
  fps?: number;
}

/** It outlasts the screen, which is left whenever a cell opens its frames. */
interface EvaluationState {
  tab: 'summary' | 'evaluation';
  /** Result tables are shown in place of the project's models. */
  showsTables: boolean;
  files: readonly File[];
  choices: ReadonlyMap<string, Choices>;
}

export const useEvaluation = create<EvaluationState>(() => ({
  tab: 'summary',
  showsTables: false,
  files: [],
  choices: new Map(),
}));

useProject.subscribe(({ session }, before) => {
  if (session !== before.session) useEvaluation.setState(useEvaluation.getInitialState(), true);
});

const NO_CHOICES: Choices = {};

export function useChoices(key: string): [Choices, (change: Choices) => void] {
  const own = useEvaluation(({ choices }) => choices.get(key) ?? NO_CHOICES);
  const change = (update: Choices) =>
    useEvaluation.setState(({ choices }) => ({
      choices: new Map(choices).set(key, { ...choices.get(key), ...update }),
    }));
  return [own, change];
}

export function showEvaluation(): void {
  useEvaluation.setState({ tab: 'evaluation', showsTables: false });
  useView.setState({ screen: 'models' });
}

/** A file takes the place of an earlier one of its name. */
export function addTables(added: readonly File[]): void {
  const byName = new Map([...useEvaluation.getState().files, ...added].map((file) => [file.name, file]));
  const files = [...byName.values()].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  useEvaluation.setState({ files, showsTables: true });
  useView.setState({ screen: 'models' });
}

export const TABLE_TYPES = '.tsv,.csv,.txt,.xlsx,.gz';

export function chooseTables(): void {
  chooseFiles(TABLE_TYPES, true).then(addTables, reportError);
}
