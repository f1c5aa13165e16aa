import { create } from 'zustand';
import { useProject } from '../state/project.ts';

/** What a network can be asked to find, as the screen's tabs name it. */
export const GOALS = { animals: 'Animals', corners: 'Arena', boli: 'Boli', objects: 'Objects' };

export type Goal = keyof typeof GOALS;

/** The work on one video. */
export interface Run {
  id: string;
  goal: Goal;
  stage: string;
  fraction: number;
  framesPerSecond?: number;
  secondsLeft?: number;
}

/** It outlives the screen, so that the work goes on while the user labels. */
interface PoseState {
  goal: Goal;
  /** Ids of the recordings that are ticked in the list. */
  ticked: ReadonlySet<string>;
  run?: Run;
  /** Ids of the recordings that wait for their turn. */
  waiting: readonly string[];
  /** By recording id, why the last work on it failed. */
  failures: ReadonlyMap<string, string>;
}

export const usePose = create<PoseState>(() => ({
  goal: 'animals',
  ticked: new Set(),
  waiting: [],
  failures: new Map(),
}));

useProject.subscribe(({ session }, before) => {
  if (session?.signal !== before.session?.signal) usePose.setState(usePose.getInitialState(), true);
});
