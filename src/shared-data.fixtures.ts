import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

// Other people's data is never committed. Tests that read it are skipped where this folder is absent.
const root = process.env.BOUTLINE_SHARED ?? fileURLToPath(new URL('../../shared', import.meta.url));

export const hasSharedData = existsSync(path.join(root, 'data'));

export const sharedPath = (...parts: string[]) => path.join(root, ...parts);
