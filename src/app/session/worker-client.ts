import { type Remote, wrap } from 'comlink';
import { type holdLifeLock, whenGone } from './life-lock.ts';

export interface WorkerClient<Api> {
  /** Starts the worker if need be. If it dies, the calls under way fail and the next one gets a new worker. */
  call<T>(use: (api: Remote<Api>) => Promise<T>): Promise<T>;
  /** Ends the worker; the calls under way fail as cancelled. */
  stop(): void;
}

/**
 * With `idleMs`, a worker that nobody has called for that long is ended, which gives back all its memory. While
 * `isKept`, it is given that long again. The worker must `serve` its functions, so that its death is noticed.
 */
export function workerClient<Api>(start: () => Worker, idleMs?: number, isKept?: () => boolean): WorkerClient<Api> {
  let idle: ReturnType<typeof setTimeout> | undefined;
  let running: { worker: Worker; api: Remote<Api> } | undefined;
  const waiting = new Set<(error: Error) => void>();

  function end(error: Error): void {
    clearTimeout(idle);
    running?.worker.terminate();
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
      if (!running) {
        const worker = start();
        worker.onerror = (event) => {
          event.preventDefault();
          end(new Error(`A background task stopped (${event.message || 'it could not be loaded'}). Try again.`));
        };
        const api = wrap<Api>(worker);
        running = { worker, api };
        const lock = (api as unknown as { holdLifeLock: typeof holdLifeLock }).holdLifeLock();
        whenGone(lock, (error) => running?.worker === worker && end(error));
      }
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
