import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { isCancellation } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { TaskInput, TaskName, TaskResult } from '../../project/tasks.ts';
import { queryClient } from '../state/query-client.ts';
import { useView } from '../state/view.ts';
import { runTask } from './run-task.ts';

export interface Progress {
  fraction: number;
  stage: string;
}

/** Work that a view shows with `TaskStatus`. */
export interface Work {
  /** Set while it runs. */
  progress?: Progress;
  error?: Error | null;
  cancel(): void;
}

const STARTING: Progress = { fraction: 0, stage: 'Working' };

const KEEP_MS = 10 * 60_000;

// Labels and predictions change on other screens.
useView.subscribe(({ screen }, before) => {
  if (screen !== before.screen) void queryClient.invalidateQueries({ queryKey: ['task'], refetchType: 'none' });
});

/**
 * A task's result for a view. It runs when the view appears and when `input` changes, which must be JSON, and the last
 * result stays meanwhile. With `enabled` false it waits. With `keep`, the result also serves the screen's other pages,
 * and is shown at the next visit while it is worked out again.
 */
export function useTask<Name extends TaskName>(name: Name, input: TaskInput<Name>, enabled = true, keep = false) {
  const [progress, setProgress] = useState(STARTING);
  const queryKey = ['task', name, input];
  const { data, error, isFetching, refetch } = useQuery<TaskResult<Name>>({
    queryKey,
    queryFn({ signal }) {
      setProgress(STARTING);
      return runTask(name, input, { signal, progress: (fraction, stage) => setProgress({ fraction, stage }) });
    },
    enabled,
    gcTime: keep ? KEEP_MS : 0,
    placeholderData: keepPreviousData,
  });
  const [cancelled, setCancelled] = useState<string>();
  const key = JSON.stringify(queryKey);
  const wasCancelled = cancelled === key && !isFetching;
  return {
    data: wasCancelled || error ? undefined : data,
    error: wasCancelled ? new Error('Cancelled.') : error,
    progress: isFetching ? progress : undefined,
    cancel() {
      setCancelled(key);
      void queryClient.cancelQueries({ queryKey });
    },
    retry() {
      setCancelled(undefined);
      void refetch();
    },
  };
}

/** Has every view that is showing a task's result run it again: for after a change to the project. */
export const refreshTasks = (): Promise<void> => queryClient.invalidateQueries({ queryKey: ['task'] });

/** Work that the user starts with a button. It is cancelled when the view goes away. */
export function useJob(): Work & { start(work: (job: Job) => Promise<unknown>): void } {
  const [state, setState] = useState<Omit<Work, 'cancel'>>({});
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  return {
    ...state,
    cancel: () => running.current?.abort(),
    start(work) {
      running.current?.abort();
      const controller = (running.current = new AbortController());
      const show = (next: typeof state) => running.current === controller && setState(next);
      show({ progress: STARTING });
      work({ signal: controller.signal, progress: (fraction, stage) => show({ progress: { fraction, stage } }) }).then(
        () => show({}),
        (error: Error) => show(isCancellation(error) ? {} : { error }),
      );
    },
  };
}
