import { serve } from '../src/app/session/life-lock.ts';
import { taskServer } from '../src/project/learning/task-server.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';

const api = taskServer(openBrowserFolder);

export type FitWorker = typeof api;

serve(api);
