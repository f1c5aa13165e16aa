import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Job } from '../../core/job.ts';
import { Pool, type StartWorker } from '../../project/learning/pool.ts';
import type { Batch, Outcome } from './batch.ts';
import type { Input } from './inputs.ts';

export interface Order {
  batch: Batch;
  input: Input;
  threads: number;
}

/** An error loses its name between processes, so it travels as plain data. */
export type Reply = { progress: number } | { outcome: Outcome } | { error: { name: string; message: string } };

/** How long a worker that was told to stop may take to tidy up. */
const GRACE_MS = 5000;

const fromSource = import.meta.url.endsWith('.ts');
const entry = fileURLToPath(new URL(fromSource ? '../../../workers/batch.node.ts' : './batch.js', import.meta.url));

/** A process rather than a thread: when memory runs out, the system ends a whole process. */
const startProcess: StartWorker = ({ onDeath, onProgress }) => {
  const child = fork(entry, { serialization: 'advanced', stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  child.on('error', onDeath).on('exit', (code, signal) => {
    const cause = signal ?? `exit code ${code}`;
    onDeath(new Error(`its worker stopped (${cause}), perhaps out of memory. Run the batch again, with more if so.`));
  });
  const end = () => {
    if (child.connected) child.disconnect();
    setTimeout(() => child.kill('SIGKILL'), GRACE_MS).unref();
  };
  const run = (id: number, order: Order) =>
    new Promise<Outcome>((resolve, reject) => {
      child.removeAllListeners('message').on('message', (reply: Reply) => {
        if ('progress' in reply) onProgress(id, reply.progress, '');
        else if ('error' in reply) reject(Object.assign(new Error(), reply.error));
        else resolve(reply.outcome);
      });
      child.send(order);
    });
  return { run: (id, _name, order) => run(id, order as Order), cancel: end, end };
};

/** Up to `size` processes, each of which takes one recording at a time. */
export function recordingPool(size: number) {
  const pool = new Pool(size, startProcess);
  // The pool only passes tasks on. Its types name those of the learning workers; these workers have a single one.
  const run = pool.run.bind(pool) as unknown as (name: string, order: Order, options: { job: Job }) => Promise<Outcome>;
  return { run: (order: Order, job: Job) => run('recording', order, { job }), close: () => pool.close() };
}
