import { isCancellation, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Folder } from '../../storage/folder.ts';
import { type ProgressListener, taskServer } from './task-server.ts';
import type { TaskInput, TaskName, TaskResult } from './tasks.ts';

/** One worker, as the pool sees it. */
interface PoolWorker {
  run(id: number, name: TaskName, input: unknown): Promise<unknown>;
  cancel(id: number): unknown;
  end(): void;
}

export type StartWorker = (events: { onProgress: ProgressListener; onDeath: (error: Error) => void }) => PoolWorker;

interface RunOptions {
  job?: Job;
  /** Tasks that name the same thing go to the same worker where possible, since it has that at hand. */
  near?: string;
  /** Someone is waiting for this short task, so it starts at once, between the steps of another if need be. */
  urgent?: boolean;
}

interface Task extends RunOptions {
  id: number;
  name: TaskName;
  input: unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Slot {
  worker: PoolWorker;
  running: Set<Task>;
  holds: Set<string | undefined>;
}

/** Runs tasks on up to `size` workers, which start when first needed. A worker that dies fails only its own tasks. */
export class Pool {
  readonly size: number;
  readonly #start: StartWorker;
  readonly #slots = new Set<Slot>();
  readonly #watched = new WeakSet<AbortSignal>();
  #queue: Task[] = [];
  #limit: number;
  #nextId = 0;

  constructor(size: number, start: StartWorker) {
    this.size = this.#limit = Math.max(1, size);
    this.#start = start;
  }

  /** From now on, starts no task while this many workers are busy. */
  limitTo(workers: number): void {
    this.#limit = Math.max(1, Math.min(this.size, workers));
    this.#dispatch();
  }

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, options: RunOptions = {}): Promise<TaskResult<Name>> {
    return new Promise<unknown>((resolve, reject) => {
      const signal = options.job?.signal;
      signal?.throwIfAborted();
      if (signal && !this.#watched.has(signal)) {
        this.#watched.add(signal);
        signal.addEventListener('abort', () => this.#cancel(signal));
      }
      const task: Task = { ...options, id: this.#nextId++, name, input, resolve, reject };
      if (task.urgent) return this.#send(task, this.#slotFor(task) ?? this.#leastBusy(task));
      this.#queue.push(task);
      this.#dispatch();
    }) as Promise<TaskResult<Name>>;
  }

  close(): void {
    const error = new DOMException('The workers were stopped.', 'AbortError');
    for (const task of this.#queue.splice(0)) task.reject(error);
    for (const slot of this.#slots) this.#retire(slot, error);
  }

  #cancel(signal: AbortSignal): void {
    const isOwn = (task: Task) => task.job?.signal === signal;
    for (const task of this.#queue.filter(isOwn)) task.reject(signal.reason);
    this.#queue = this.#queue.filter((task) => !isOwn(task));
    for (const { worker, running } of this.#slots) {
      for (const task of [...running].filter(isOwn)) {
        worker.cancel(task.id);
        task.reject(signal.reason);
      }
    }
  }

  #dispatch(): void {
    while (this.#queue.length > 0) {
      const slots = [...this.#slots];
      const idle = slots.filter(({ running }) => running.size === 0);
      if (slots.length - idle.length >= this.#limit) return;
      const isHeld = ({ near }: Task, among: Slot[]) => among.some(({ holds }) => holds.has(near));
      const task =
        this.#queue.find((own) => isHeld(own, idle) || !isHeld(own, slots)) ?? this.#queue[this.#queue.length - 1];
      this.#queue.splice(this.#queue.indexOf(task), 1);
      this.#send(task, this.#slotFor(task) ?? this.#leastBusy(task));
    }
  }

  /** A worker with nothing to do, if there is one or room for one. */
  #slotFor({ near }: Task): Slot | undefined {
    const idle = [...this.#slots].filter(({ running }) => running.size === 0);
    const found = idle.find(({ holds }) => holds.has(near)) ?? idle.at(0);
    if (found || this.#slots.size >= this.size) return found;
    const running = new Set<Task>();
    const worker = this.#start({
      onProgress: (id, fraction, stage) => {
        const { job } = [...running].find((task) => task.id === id) ?? {};
        if (!job?.signal?.aborted) job?.progress?.(fraction, stage);
      },
      onDeath: (error) => this.#retire(slot, error),
    });
    const slot: Slot = { worker, running, holds: new Set() };
    this.#slots.add(slot);
    return slot;
  }

  #leastBusy({ near }: Task): Slot {
    const slots = [...this.#slots].sort((a, b) => a.running.size - b.running.size);
    return slots.find(({ holds }) => holds.has(near)) ?? slots[0];
  }

  #send(task: Task, slot: Slot): void {
    slot.running.add(task);
    if (task.near !== undefined) slot.holds.add(task.near);
    slot.worker
      .run(task.id, task.name, task.input)
      .then(task.resolve, (error: unknown) => {
        task.reject(error);
        // After a failure of its own, such as a lost GPU or no memory left, a worker cannot be trusted.
        if (!isInputError(error) && !isCancellation(error)) this.#retire(slot, error);
      })
      .finally(() => {
        slot.running.delete(task);
        this.#dispatch();
      });
  }

  #retire(slot: Slot, error: unknown): void {
    if (!this.#slots.delete(slot)) return;
    slot.worker.end();
    for (const task of slot.running) task.reject(error);
    this.#dispatch();
  }
}

/** A pool that does the work in the calling thread. */
export function localPool(folder: Folder): Pool {
  return new Pool(1, ({ onProgress }) => {
    const server = taskServer(() => folder);
    server.open(undefined, onProgress);
    return { run: server.run, cancel: server.cancel, end() {} };
  });
}
