import type { LearnEvent } from '../../../workers/learn.ts';
import { currentSession } from '../state/project.ts';
import { reportError } from '../ui/toasts.ts';
import { type RunningJob, useLearning } from './store.ts';

export interface JobControl {
  signal: AbortSignal;
  /** Begins a part of the job, with a progress bar of its own. */
  begin(kind: RunningJob['kind'], stage: string): void;
  onEvent(event: LearnEvent): void;
}

let running: { controller: AbortController; ended: Promise<void> } | undefined;

/** Runs one long job at a time: a new one cancels the one before, and starts when that has ended. Never rejects. */
export function runJob(kind: RunningJob['kind'], stage: string, work: (control: JobControl) => Promise<void>) {
  const earlier = running;
  earlier?.controller.abort();
  const controller = new AbortController();
  const signal = AbortSignal.any([controller.signal, currentSession().signal]);
  const show = (job: RunningJob) => void (signal.aborted || useLearning.setState({ job }));
  const control: JobControl = {
    signal,
    begin: (kind, stage) => show({ kind, stage, fraction: 0 }),
    onEvent(event) {
      const { job } = useLearning.getState();
      if (event.kind !== 'progress' || !job) return;
      show({ ...job, fraction: event.fraction, stage: job.kind === 'classifying' ? job.stage : event.stage });
    },
  };
  control.begin(kind, stage);
  const ended = (earlier?.ended ?? Promise.resolve())
    .then(() => (signal.aborted ? undefined : work(control)))
    .catch(reportError)
    .finally(() => {
      if (running?.controller !== controller) return;
      running = undefined;
      useLearning.setState({ job: undefined });
    });
  running = { controller, ended };
  return ended;
}

/** Ends any job for work that no other job may end. A job that is started meanwhile waits for it. Never rejects. */
export function runAlone(work: () => Promise<void>): Promise<void> {
  const earlier = running;
  abortJob();
  const controller = new AbortController();
  const ended = (earlier?.ended ?? Promise.resolve())
    .then(work)
    .catch(reportError)
    .finally(() => {
      if (running?.controller === controller) running = undefined;
    });
  running = { controller, ended };
  return ended;
}

export function abortJob(): void {
  running?.controller.abort();
  useLearning.setState({ job: undefined });
}
