import type { Remote } from 'comlink';
import { linkWorker, type WorkerLink } from './link-worker.ts';

export interface WorkerClient<Api> {
  /** Starts the worker if need be. If it dies, the calls under way fail and the next one gets a new worker. */
  call<T>(use: (api: Remote<Api>) => Promise<T>): Promise<T>;
  /** Ends the worker; the calls under way fail as cancelled. */
  stop(): void;
}

/**
 * With `idleMs`, a worker that nobody has called for that long is ended, which gives back all its memory. While
 * `isKept`, it is given that long again.
 */
export function workerClient<Api>(start: () => Worker, idleMs?: number, isKept?: () => boolean): WorkerClient<Api> {
  let idle: ReturnType<typeof setTimeout> | undefined;
  let running: WorkerLink<Api> | undefined;
  const waiting = new Set<(error: Error) => void>();

  function end(error: Error): void {
    clearTimeout(idle);
    running?.end();
    running = undefined;
    for (const reject of waiting) reject(error);
    waiting.clear();
  }

  const stop = () => end(new DOMException('Cancelled.', 'AbortError'));

  function stopWhenIdle(): void {
    idle = setTimeout(() => (isKept?.() ? stopWhenIdle() : stop()), idleMs);
  }

  function settled(reject: (error: Error) => void): void {
    if (waiting.delete(reject) && waiting.size === 0 && idleMs !== undefined) stopWhenIdle();
  }

  return {
    call(use) {
      clearTimeout(idle);
      running ??= linkWorker<Api>(start, end);
      const { api } = running;
      return new Promise((resolve, reject) => {
        waiting.add(reject);
        use(api)
          .then(resolve, reject)
          .finally(() => settled(reject));
      });
    },
    stop,
  };
}
