import { digestOfJson } from '../../core/digest.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { ByteCache } from '../learning/byte-cache.ts';
import { paths } from '../paths.ts';
import { findRecording, type Project } from '../project.ts';
import type { Recording } from '../recording.ts';

const POSE_BYTES = 256 * 2 ** 20;

/** The recordings that were read last, by their stamps. */
export const recordings = new ByteCache<Recording>(POSE_BYTES, ({ pose }) =>
  pose.animals.reduce((sum, own) => sum + own.coordinates.byteLength + (own.confidence?.byteLength ?? 0), 0),
);

let [current, previous] = [new Map<string, unknown>(), new Map<string, unknown>()];

/** A small result, by a key that covers all that it depends on. */
export async function kept<T>(key: readonly unknown[], make: () => Promise<T> | T): Promise<T> {
  const id = JSON.stringify(key);
  const value = (current.get(id) ?? previous.get(id) ?? (await make())) as T;
  current.set(id, value);
  return value;
}

/** Forgets the results that the run which just ended did not use. */
export function endRun(): void {
  [current, previous] = [new Map<string, unknown>(), current];
}

/** Changes whenever reading the recording would give another pose or rate. */
export async function stampOf(project: Project, id: string, fps?: number): Promise<string> {
  const { folder, settings } = project;
  const files = findRecording(project, id);
  const stats = await Promise.all(
    [files.pose, files.video, paths.swaps(id)].map(async (path) => path && folder.stat(path)),
  );
  return digestOfJson([folder.name, files, stats, { ...settingsOf(settings, id), tags: null }, settings.fps, fps]);
}
