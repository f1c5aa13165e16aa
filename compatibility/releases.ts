import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { root } from '../scripts/support/paths.mjs';

export const releasePath = (...parts: string[]): string => join(root, 'compatibility', 'releases', ...parts);

/** Oldest first. */
export const listReleases = (): string[] =>
  readdirSync(releasePath())
    .filter((name) => /^\d/.test(name))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));

export const readRecord = (release: string, name: string) =>
  JSON.parse(readFileSync(releasePath(release, name), 'utf8'));

/** Hidden ones too, as paths from `directory` joined by "/". */
export const filesIn = (directory: string): string[] =>
  readdirSync(directory, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name !== '.DS_Store')
    .map(({ parentPath, name }) => relative(directory, join(parentPath, name)).split(sep).join('/'))
    .sort();
