import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { cacheServer } from '../src/project/jabs-features/threads.node.ts';

if (parentPort) expose(cacheServer(), nodeEndpoint(parentPort));
