import { digest } from '../../core/digest.ts';
import { fileError } from '../../core/errors.ts';
import { type Labels, toTracks } from '../../core/labels/labels.ts';
import { type HistoryFile, parseHistory } from '../../formats/boutline/history.ts';
import { parseAnnotations } from '../../formats/jabs/annotations.ts';
import type { Folder } from '../../storage/folder.ts';
import { listFiles } from '../files.ts';
import { paths } from '../paths.ts';
import { damagedFiles, joinLabels, type LabelFile, type LabelFiles, noLabelFiles } from './label-files.ts';
import { readLabelFile, readLabelFiles, type SaveContext, splitLabels } from './label-files.ts';

/** Copies a damaged file to `boutline/damaged/`, named by its content, and returns the copy's path. */
export async function keepAside(folder: Folder, { path, bytes }: LabelFile<unknown>): Promise<string> {
  const copy = paths.damaged(path, digest([bytes]));
  if (bytes && !(await folder.stat(copy))) await folder.write(copy, bytes);
  return copy;
}

/** The files with each damaged one made again from the history's latest state. Nothing is written. */
export function mendFrom(saved: HistoryFile, id: string, files: LabelFiles, context: SaveContext): LabelFiles {
  const blank = noLabelFiles(id);
  const asDamaged = <T>(file: LabelFile<T>) => ({ ...file, damage: 'to be written' });
  const document = saved.annotationKeys;
  const annotations = { ...blank.annotations, value: document ? { document, tracks: toTracks([]), notes: [] } : null };
  const start = { swaps: asDamaged(blank.swaps), extra: asDamaged(blank.extra), annotations: asDamaged(annotations) };
  const remade = splitLabels(start, saved.history.latest, context);
  return {
    ...files,
    swaps: files.swaps.damage ? remade.swaps : files.swaps,
    extra: files.extra.damage ? remade.extra : files.extra,
    annotations: files.annotations.damage ? remade.annotations : files.annotations,
  };
}

/**
 * A recording's labels, for those who only read. A damaged file is made up for from the history, with a warning, or
 * else is an error; either way it is left alone.
 */
export async function readLabels(folder: Folder, id: string, warn?: (message: string) => void): Promise<Labels> {
  const files = await readLabelFiles(folder, id);
  const damaged = damagedFiles(files);
  if (damaged.length === 0) return joinLabels(files);
  const saved = (await readLabelFile(folder, paths.history(id), parseHistory)).value;
  const [{ path, damage = '' }] = damaged;
  if (!saved) {
    const problem = damage.slice(path.length + 2);
    throw fileError(path, `${problem} Restore it from a backup, or move it away to go on without its labels.`);
  }
  warn?.(`${damage} Its labels were taken from the history; open the recording in the app to repair it.`);
  return joinLabels(mendFrom(saved, id, files, { videoName: '', frames: 0, gaps: [], pointBehaviors: [] }));
}

/** The ids of the recordings that have a label file, whether or not their video or pose is still there. */
export async function labeledIds(folder: Folder): Promise<string[]> {
  const found = await Promise.all(
    [paths.annotationFolder, paths.extraLabelFolder].map(async (directory) =>
      (await listFiles(folder, directory))
        .filter((path) => path.endsWith('.json'))
        .map((path) => path.slice(directory.length + 1, -'.json'.length)),
    ),
  );
  return [...new Set(found.flat())];
}

/** The number of frames that a recording had when its annotation file was made; null if that is not known. */
export async function labeledLength(folder: Folder, id: string): Promise<number | null> {
  const { value } = await readLabelFile(folder, paths.annotations(id), parseAnnotations);
  return value && value.tracks.size > 0 && typeof value.document.num_frames === 'number'
    ? value.document.num_frames
    : null;
}
