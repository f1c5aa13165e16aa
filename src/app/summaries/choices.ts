import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import type { PairMeasure } from '../../core/pairs/who-to-whom.ts';
import type { Measure } from '../../core/summaries/measures.ts';
import type { Split } from '../../core/summaries/periods.ts';
import { currentSession, useProject } from '../state/project.ts';

export interface Choices {
  /** One that has bouts when left out. */
  source?: string;
  /** Behaviors that are left out. A new one is thus shown. */
  hidden: readonly string[];
  by: Split['by'];
  binSeconds?: number;
  measure: Measure;
  tag?: string;
  /** The named period that the ethogram shows. */
  period?: string;
  /** The recording or pool that Who to whom shows. */
  pairScope?: string;
  pairMeasure?: PairMeasure;
  dayBinMinutes: number;
  dropFirstDay: boolean;
}

const DEFAULTS: Choices = {
  hidden: [],
  by: 'recording',
  measure: 'duration_s',
  dayBinMinutes: 60,
  dropFirstDay: false,
};

/** One person's choices, by project. They are kept in the browser, and the pages share them. */
const useAll = create<Record<string, Choices | undefined>>()(
  persist(() => ({}), { name: 'boutline.results', version: 1 }),
);

export function useChoices(): Choices {
  const key = useProject((state) => state.session?.key ?? '');
  return useAll((all) => all[key] ?? DEFAULTS);
}

export function setChoices(update: Partial<Choices>): void {
  const { key } = currentSession();
  useAll.setState((all) => ({ [key]: { ...DEFAULTS, ...all[key], ...update } }));
}
