import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = resolve(fileURLToPath(new URL('../..', import.meta.url)));

/** Where the build goes, and where tests and benchmarks look for it. */
export const dist = process.env.BOUTLINE_DIST ? resolve(process.env.BOUTLINE_DIST) : join(root, 'dist');

// Child processes run in the root, where a relative setting would mean another place.
if (process.env.BOUTLINE_DIST) process.env.BOUTLINE_DIST = dist;
