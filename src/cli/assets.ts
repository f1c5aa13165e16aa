import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const fromSource = import.meta.url.endsWith('.ts');

/** A file that ships with the app, such as `assetPath('sample')`: in dist/app when built, else in public/. */
export function assetPath(...parts: string[]): string {
  // Every built chunk lies directly in dist/node.
  return join(fileURLToPath(new URL(fromSource ? '../../public' : '../app', import.meta.url)), ...parts);
}
