import { proxy } from 'comlink';
import { serve } from '../src/app/session/life-lock.ts';
import { linkWorker } from '../src/app/session/link-worker.ts';
import { Pool } from '../src/project/learning/pool.ts';
import {
  type ServiceContext,
  type ServiceEvent,
  type ServiceName,
  services,
} from '../src/project/learning/services.ts';
import { Workshop } from '../src/project/learning/workshop.ts';
import type { ProjectIndex } from '../src/project/project.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';
import type { BrowserFolderRef } from '../src/storage/folder.ts';
import type { FitWorker } from './fit.ts';

// Serves one project. It directs the work, and a pool of its own workers does the heavy part.

/** Each worker holds poses and a runtime of its own, and a tab's memory is limited. */
const MAX_WORKERS = 12;
const PROGRESS_MS = 60;

export type LearnEvent = ServiceEvent | { kind: 'progress'; fraction: number; stage: string };

interface Call {
  id: number;
  ref: BrowserFolderRef;
  index: ProjectIndex;
  name: ServiceName;
  input: unknown;
}

const running = new Map<number, AbortController>();
let workshop: Workshop | undefined;
let playing = false;

function startPool(ref: BrowserFolderRef): Pool {
  return new Pool(Math.min(MAX_WORKERS, navigator.hardwareConcurrency), ({ onProgress, onDeath }) => {
    const start = () => new Worker(new URL('./fit.ts', import.meta.url), { type: 'module' });
    const { api: server, end } = linkWorker<FitWorker>(start, onDeath);
    server.open(ref, proxy(onProgress)).catch(onDeath);
    return {
      run: (id, name, input) => server.run(id, name, input),
      cancel: (id) => server.cancel(id),
      end,
    };
  });
}

const api = {
  async call({ id, ref, index, name, input }: Call, emit: (event: LearnEvent) => Promise<void>): Promise<unknown> {
    workshop ??= new Workshop(startPool(ref));
    api.setPlaying(playing);
    const controller = new AbortController();
    running.set(id, controller);
    let reported = 0;
    const progress = (fraction: number, stage: string) => {
      if (Date.now() - reported < PROGRESS_MS || !running.has(id)) return;
      reported = Date.now();
      void emit({ kind: 'progress', fraction, stage });
    };
    const project = { ...index, folder: openBrowserFolder(ref) };
    const service = services[name] as (context: ServiceContext, input: unknown) => Promise<unknown>;
    try {
      return await service({ project, workshop, emit, job: { signal: controller.signal, progress } }, input);
    } finally {
      // When one part of a job fails, the others stop too.
      controller.abort();
      running.delete(id);
    }
  },

  cancel: (id: number) => running.get(id)?.abort(),

  /** While video plays, one core is left to it. */
  setPlaying(now: boolean): void {
    playing = now;
    workshop?.pool.limitTo(navigator.hardwareConcurrency - Number(playing));
  },
};

export type LearnWorker = typeof api;

serve(api);
