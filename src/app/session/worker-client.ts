import { type Remote, wrap } from 'comlink';

export interface WorkerClient<Api> {
  /** Starts the worker if need be. If it dies, the calls under way fail and the next one gets a new worker. */
  call<T>(use: (api: Remote<Api>) => Promise<T>): Promise<T>;
  /** Ends the worker; the calls under way fail as cancelled. */
  stop(): void;
}

export function workerClient<Api>(start: () => Worker): WorkerClient<Api> {
  let running: { worker: Worker; api: Remote<Api> } | undefined;
  const waiting = new Set<(error: Error) => void>();

  function end(error: Error): void {
    running?.worker.terminate();
    running = undefined;
    for (const reject of waiting) reject(error);
    waiting.clear();
  }

  return {
    call(use) {
      if (!running) {
        const worker = start();
        worker.onerror = (event) => {
          event.preventDefault();
          end(new Error(`A background task stopped (${event.message || 'it could not be loaded'}). Try again.`));
        };
        running = { worker, api: wrap<Api>(worker) };
      }
      const { api } = running;
      return new Promise((resolve, reject) => {
        waiting.add(reject);
        use(api)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      });
    },
    stop: () => end(new DOMException('Cancelled.', 'AbortError')),
  };
}
