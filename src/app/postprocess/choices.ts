import { create } from 'zustand';
import { DEFAULT_SIZES, DEFAULT_THRESHOLDS, type Scan, type Setting } from '../../core/bouts/ground-truth.ts';
import { DEFAULT_BIN_MINUTES } from '../../core/bouts/summary-table.ts';
import type { ProjectTablesRequest } from '../../project/postprocess/project-tables.ts';
import type { TableFilesRequest } from '../../project/postprocess/table-files.ts';
import { useProject } from '../state/project.ts';

// The pages' choices outlive the pages, which go away whenever a number is followed to its bouts.

export const useTableChoices = create<Omit<ProjectTablesRequest, 'behaviors'>>(() => ({
  binMinutes: DEFAULT_BIN_MINUTES,
  statistics: false,
  linking: 'appearance',
  distances: 'none',
}));

export const useFileChoices = create<TableFilesRequest>(() => ({
  files: [],
  binMinutes: DEFAULT_BIN_MINUTES,
  statistics: false,
}));

interface TruthChoices extends Scan {
  truth: string;
  source: string;
  firstFrames?: number;
  /** The setting to look at, in place of the best. */
  chosen?: Setting;
  ethogramPage: number;
}

export const useTruthChoices = create<TruthChoices>(() => ({
  truth: 'manual',
  source: 'model',
  // With 0, the scan also shows how the predictions do with no filter.
  stitches: [0, ...DEFAULT_SIZES],
  minBouts: [0, ...DEFAULT_SIZES],
  thresholds: DEFAULT_THRESHOLDS,
  filterTruth: false,
  labeledOnly: true,
  ethogramPage: 0,
}));

useProject.subscribe(({ session }, before) => {
  if (session === before.session) return;
  useTableChoices.setState(useTableChoices.getInitialState(), true);
  useTruthChoices.setState(useTruthChoices.getInitialState(), true);
});
