import { proxy, type Remote } from 'comlink';
import type { LearnEvent, LearnWorker } from '../../../workers/learn.ts';
import type { ServiceInput, ServiceName, ServiceResult } from '../../project/learning/services.ts';
import { type WorkerClient, workerClient } from '../session/worker-client.ts';
import { usePlayback } from '../state/playback.ts';
import { currentSession, type Session, useProject } from '../state/project.ts';
import { whenGone } from './life-lock.ts';

const clients = new WeakMap<Session, WorkerClient<LearnWorker>>();
const deaths = new WeakMap<Remote<LearnWorker>, Promise<never>>();
let nextId = 0;

/** The worker stays until the project closes, so that what it has read and computed stays too. */
function clientOf(session: Session): WorkerClient<LearnWorker> {
  const known = clients.get(session);
  if (known) return known;
  const client = workerClient<LearnWorker>(
    () => new Worker(new URL('../../../workers/learn.ts', import.meta.url), { type: 'module' }),
  );
  const stop = usePlayback.subscribe(({ playing }, before) => {
    // A worker that cannot be told is reported by the job that needs it.
    if (playing !== before.playing) client.call((api) => api.setPlaying(playing)).catch(() => undefined);
  });
  session.signal.addEventListener('abort', () => (stop(), client.stop()));
  clients.set(session, client);
  return client;
}

function deathOf(api: Remote<LearnWorker>, client: WorkerClient<LearnWorker>): Promise<never> {
  const known = deaths.get(api);
  if (known) return known;
  void api.setPlaying(usePlayback.getState().playing);
  const death = new Promise<never>((_, reject) =>
    whenGone(api.holdLifeLock(), (error) => {
      reject(error);
      // After the calls under way have heard why; the next call then starts a new worker.
      setTimeout(client.stop);
    }),
  );
  deaths.set(api, death);
  return death;
}

export interface AskOptions {
  signal?: AbortSignal;
  onEvent?: (event: LearnEvent) => void;
}

/** Has the learning worker do something for the open project. */
export async function ask<Name extends ServiceName>(
  name: Name,
  input: ServiceInput<Name>,
  { signal, onEvent }: AskOptions = {},
): Promise<ServiceResult<Name>> {
  signal?.throwIfAborted();
  const session = currentSession();
  const client = clientOf(session);
  const call = { id: nextId++, ref: session.ref, index: useProject.getState().index, name, input };
  const over = new AbortController();
  const emit = async (event: LearnEvent) => {
    if (!over.signal.aborted && !session.signal.aborted) onEvent?.(event);
  };
  try {
    return (await client.call((api) => {
      signal?.addEventListener('abort', () => void api.cancel(call.id), { signal: over.signal });
      return Promise.race([deathOf(api, client), api.call(call, proxy(emit))]);
    })) as ServiceResult<Name>;
  } finally {
    over.abort();
  }
}
