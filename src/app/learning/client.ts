import { proxy, type Remote } from 'comlink';
import type { LearnEvent, LearnWorker } from '../../../workers/learn.ts';
import type { ServiceInput, ServiceName, ServiceResult } from '../../project/learning/services.ts';
import { type WorkerClient, workerClient } from '../session/worker-client.ts';
import { usePlayback } from '../state/playback.ts';
import { currentSession, type Session, useProject } from '../state/project.ts';

interface Connection {
  client: WorkerClient<LearnWorker>;
  /** The worker that is running now. */
  api?: Remote<LearnWorker>;
}

const connections = new WeakMap<Session, Connection>();
let nextId = 0;

/** The worker stays until the project closes, so that what it has read and computed stays too. */
function connectionOf(session: Session): Connection {
  const known = connections.get(session);
  if (known) return known;
  const client = workerClient<LearnWorker>(
    () => new Worker(new URL('../../../workers/learn.ts', import.meta.url), { type: 'module' }),
  );
  const stop = usePlayback.subscribe(({ playing }, before) => {
    // A worker that cannot be told is reported by the job that needs it.
    if (playing !== before.playing) client.call((api) => api.setPlaying(playing)).catch(() => undefined);
  });
  session.signal.addEventListener('abort', () => (stop(), client.stop()));
  const connection = { client };
  connections.set(session, connection);
  return connection;
}

function greet(connection: Connection, api: Remote<LearnWorker>): void {
  if (connection.api === api) return;
  connection.api = api;
  void api.setPlaying(usePlayback.getState().playing);
}

interface AskOptions {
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
  const connection = connectionOf(session);
  const call = { id: nextId++, ref: session.ref, index: useProject.getState().index, name, input };
  const over = new AbortController();
  const emit = async (event: LearnEvent) => {
    if (!over.signal.aborted && !session.signal.aborted) onEvent?.(event);
  };
  try {
    return (await connection.client.call((api) => {
      greet(connection, api);
      signal?.addEventListener('abort', () => void api.cancel(call.id), { signal: over.signal });
      return api.call(call, proxy(emit));
    })) as ServiceResult<Name>;
  } finally {
    over.abort();
  }
}
