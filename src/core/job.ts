import { isCancellation } from './errors.ts';

/** How long work reports progress and learns that it was cancelled. */
export interface Job {
  signal?: AbortSignal;
  /** `fraction` runs from 0 to 1; `stage` is a few words for the user, such as "Computing features". */
  progress?: (fraction: number, stage: string) => void;
}

/** A job for the part of `job` between two fractions of its progress. */
export function partOf(job: Job, from: number, to: number): Job {
  return {
    signal: job.signal,
    progress: (fraction, stage) => job.progress?.(from + (to - from) * fraction, stage),
  };
}

/** For long computing: lets a worker's messages and a terminal's signals in, and throws if one of them cancelled. */
export async function hearCancel(signal?: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve));
  signal?.throwIfAborted();
}

/** Lets waiting messages in. A timer would do, but is slowed to 4 ms, and to 1 s in a hidden tab. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Before each step of long work: throws if it was cancelled, and else says how far it is. */
export function beginStep(job: Job, fraction: number, stage: string): void {
  job.signal?.throwIfAborted();
  job.progress?.(fraction, stage);
}

/** For work that must not be left half done: if it is cancelled, `takeBack` runs first, and that cannot be cancelled. */
export async function orTakeBack<T>(job: Job, work: () => Promise<T>, takeBack: (job: Job) => Promise<unknown>) {
  try {
    return await work();
  } catch (error) {
    if (job.signal?.aborted && isCancellation(error))
      await takeBack({ progress: (fraction) => job.progress?.(fraction, 'Cancelling') });
    throw error;
  }
}
