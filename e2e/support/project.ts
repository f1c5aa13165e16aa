import { chmodSync, cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { root } from '../../scripts/support/paths.mjs';

export const sampleProject = join(root, 'public', 'sample');

export interface TempProject {
  path: string;
  /** Also removes whatever was put beside the folder. */
  remove(): void;
}

/** A writable copy of a folder, under the same name; for null, an empty folder named "project". */
export function makeTempProject(source: string | null = sampleProject): TempProject {
  const path = join(realpathSync(mkdtempSync(join(tmpdir(), 'boutline-'))), basename(source ?? 'project'));
  if (source === null) mkdirSync(path);
  else cpSync(source, path, { recursive: true, dereference: true });
  for (const entry of ['', ...readdirSync(path, { recursive: true, encoding: 'utf8' })]) {
    chmodSync(join(path, entry), statSync(join(path, entry)).mode | 0o200);
  }
  return { path, remove: () => rmSync(dirname(path), { recursive: true, force: true, maxRetries: 5 }) };
}
