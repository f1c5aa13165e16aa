import '../src/app/session/no-eval.ts';
import { expose } from 'comlink';
import { holdLifeLock } from '../src/app/session/life-lock.ts';
import { taskServer } from '../src/project/learning/task-server.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';

const api = { ...taskServer(openBrowserFolder), holdLifeLock };

export type FitWorker = typeof api;

expose(api);
