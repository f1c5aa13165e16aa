import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { taskServer } from '../src/project/learning/task-server.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';

if (parentPort) expose(taskServer<string>(nodeFolder), nodeEndpoint(parentPort));
