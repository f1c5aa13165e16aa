import { type Endpoint, type Remote, wrap } from 'comlink';
import { type holdLifeLock, whenGone } from './life-lock.ts';

export interface WorkerLink<Api> {
  api: Remote<Api>;
  /** Ends the worker. Calls under way are never answered, and what they hold is let go. */
  end(): void;
}

/** The worker must `serve` its functions, so that its death is noticed. `onDeath` is not called after `end`. */
export function linkWorker<Api>(start: () => Worker, onDeath: (error: Error) => void): WorkerLink<Api> {
  // Comlink holds an endpoint until its proxies are garbage, and a worker's listeners hold those proxies. So it is
  // given a go-between that forgets the worker; or else every ended worker would stay, with all that its calls hold.
  let link: { worker: Worker; onDeath: typeof onDeath } | undefined = { worker: start(), onDeath };
  const endpoint: Endpoint = {
    postMessage: (message, transfer = []) => link?.worker.postMessage(message, transfer),
    addEventListener: (type, listener) => link?.worker.addEventListener(type, listener),
    removeEventListener: (type, listener) => link?.worker.removeEventListener(type, listener),
  };
  const api = wrap<Api>(endpoint);
  link.worker.onerror = (event) => {
    event.preventDefault();
    link?.onDeath(new Error(`A background task stopped (${event.message || 'it could not be loaded'}). Try again.`));
  };
  whenGone((api as unknown as { holdLifeLock: typeof holdLifeLock }).holdLifeLock(), (error) => link?.onDeath(error));
  return {
    api,
    end() {
      link?.worker.terminate();
      link = undefined;
    },
  };
}
