import { create } from 'zustand';
import {
  type BoutFilter,
  filterInFrames,
  filterRuns,
  type Run,
  runsOfStates,
  trackOfRuns,
} from '../../core/bouts/filter.ts';
import type { Prediction } from '../../core/tracks/prediction.ts';
import type { Track } from '../../core/tracks/track.ts';
import { changeBehavior } from '../behaviors/actions.ts';
import { writing } from '../session/project-lists.ts';
import { currentSession, useProject } from '../state/project.ts';
import { reportError } from '../ui/toasts.ts';

/** Changes that follow each other this closely, as while dragging, are one step to undo. */
const SETTLE_MS = 400;

export const NO_FILTER: BoutFilter = { unit: 'frames', interpolate: 0, stitch: 0, minBout: 0 };

/** Filters that are on screen and about to be saved, by behavior. */
export const usePendingFilters = create<ReadonlyMap<string, BoutFilter>>(() => new Map());

let saved: Promise<unknown> = Promise.resolve();

export function editFilter(name: string, filter: BoutFilter): void {
  const { signal } = currentSession();
  const isLatest = () => usePendingFilters.getState().get(name) === filter;
  const save = async () => {
    const behavior = useProject.getState().behaviors.find((own) => own.name === name);
    if (behavior && isLatest() && !signal.aborted)
      await changeBehavior(behavior, { ...behavior, filter }, `Changed the bout filter of ${name}`);
  };
  usePendingFilters.setState((pending) => new Map(pending).set(name, filter), true);
  void writing(async () => {
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    await (saved = saved.then(save).catch(reportError));
    if (isLatest())
      usePendingFilters.setState((pending) => new Map([...pending].filter(([own]) => own !== name)), true);
  });
}

const knownRuns = new WeakMap<Int8Array, Run[]>();

export function filteredTrack({ states }: Prediction, filter: BoutFilter, fps: number): Track {
  const runs = knownRuns.get(states) ?? runsOfStates(states);
  knownRuns.set(states, runs);
  return trackOfRuns(filterRuns(runs, filterInFrames(filter, fps)));
}
