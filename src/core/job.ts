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
