import { create } from 'zustand';
import { useProject } from '../state/project.ts';

/** What a network can be asked to find, as the screen's tabs name it. */
export const GOALS = { animals: 'Animals', corners: 'Arena', boli: 'Boli', objects: 'Objects' };

export type Goal = keyof typeof GOALS;

export interface Progress {
  stage: string;
  fraction: number;
  /** Frames, speed and time left, in words. */
  detail?: string;
}

/** What is to be found in one recording. */
export interface Errand {
  id: string;
  goal: Goal;
  /** Resolves to what the user should know about the result. */
  run(signal: AbortSignal, report: (progress: Progress) => void): Promise<string[]>;
}

export interface Problem {
  message: string;
  hasFailed: boolean;
}

export const keyOf = ({ goal, id }: Pick<Errand, 'goal' | 'id'>): string => `${goal} ${id}`;

/** It outlives the screen, so that the work goes on while the user labels. */
interface PoseState {
  goal: Goal;
  /** Ids of the recordings that are ticked in the list. */
  ticked: ReadonlySet<string>;
  /** The network is run on whichever frame is in view. */
  isTrying: boolean;
  /** The first is under way. */
  queue: readonly Errand[];
  progress?: Progress;
  /** Why errands failed, or what is doubtful about their results, by their keys. */
  problems: ReadonlyMap<string, Problem>;
  /** Why the files that were added last cannot be used. A side file may yet make them fit. */
  refusal?: { goal: Goal; message: string; network?: File };
  /** The name of the file that is being checked and copied. */
  adding?: string;
}

export const usePose = create<PoseState>(() => ({
  goal: 'animals',
  ticked: new Set(),
  isTrying: false,
  queue: [],
  problems: new Map(),
}));

useProject.subscribe(({ session }, before) => {
  if (session?.signal !== before.session?.signal) usePose.setState(usePose.getInitialState(), true);
});
