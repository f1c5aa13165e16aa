import { queryOptions } from '@tanstack/react-query';
import { DEFAULT_ARENA_CM } from '../../core/heatmaps/arena.ts';
import { goTo } from '../player/transport.ts';
import { useRecording } from '../state/recording.ts';
import { runTask } from '../tasks/run-task.ts';

import type { Setup } from './choices.ts';
import type { Errand, Goal } from './state.ts';

export type ArenaGoal = Exclude<Goal, 'animals'>;

const TASKS = { corners: 'findArenaCorners', boli: 'countArenaBoli', objects: 'findArenaObjects' } as const;
const STAGES = { corners: 'Finding the corners in', boli: 'Counting boli in', objects: 'Finding objects in' };

export const arenaSizeOf = (setup: Setup | undefined): number => Number(setup?.options.arenaSizeCm ?? DEFAULT_ARENA_CM);

/** The corners, boli and objects that are saved for a recording. */
export const arenaQuery = (recording: string) =>
  queryOptions({
    queryKey: ['pose', 'status', 'arena', recording],
    gcTime: 0,
    queryFn: ({ signal }) => runTask('readArenaResults', { recording }, { signal }),
  });

export function arenaErrand(goal: ArenaGoal, id: string, { options, ...setup }: Setup, replace: boolean): Errand {
  return {
    id,
    goal,
    async run(signal, report) {
      const progress = (fraction: number) => report({ stage: STAGES[goal], fraction });
      const { notices } = await runTask(
        TASKS[goal],
        { ...options, recording: id, ...setup, replace },
        { signal, progress },
      );
      return notices;
    },
  };
}

/** Results count the video's frames, and the playhead counts the pose file's. */
export const goToVideoFrame = (frame: number): void => goTo(frame - (useRecording.getState().recording?.offset ?? 0));
