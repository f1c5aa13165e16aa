import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { localShard } from '../src/core/posenet/shard.ts';

if (parentPort) expose(localShard(), nodeEndpoint(parentPort));
