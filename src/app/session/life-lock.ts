import { expose } from 'comlink';

// A browser sends no event when it ends a worker, for want of memory for instance. But it does free the worker's locks.

/** In a worker: takes a lock for good, and returns its name. */
export async function holdLifeLock(): Promise<string> {
  const name = `boutline.worker.${crypto.randomUUID()}`;
  return new Promise((held, failed) => {
    navigator.locks.request(name, () => new Promise(() => held(name))).catch(failed);
  });
}

/** In a worker: offers its functions to a `linkWorker`, which then learns of its death. */
export const serve = (api: object): void => expose({ ...api, holdLifeLock });

/** Beside the worker. Where locks are not allowed, it never calls back. */
export function whenGone(lock: Promise<string>, callback: (error: Error) => void): void {
  lock
    .then((name) => navigator.locks.request(name, () => undefined))
    .then(
      () => callback(new Error('A background task stopped, perhaps for want of memory. Try again.')),
      () => undefined,
    );
}
