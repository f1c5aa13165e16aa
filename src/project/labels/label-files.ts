import { sameBytes } from '../../core/bytes.ts';
import { isInputError } from '../../core/errors.ts';
import { diffLabels, framesLike } from '../../core/labels/changes.ts';
import { sameCorrections } from '../../core/labels/corrections.ts';
import { type Labels, listTracks, noteKey, toTracks, trackOf, withTracks } from '../../core/labels/labels.ts';
import { kindOf } from '../../core/tracks/subject.ts';
import { paintAll, withoutOrigins } from '../../core/tracks/track.ts';
import * as extra from '../../formats/boutline/extra-labels.ts';
import { isNewerFormat } from '../../formats/boutline/versioned.ts';
import * as jabs from '../../formats/jabs/annotations.ts';
import type { Folder } from '../../storage/folder.ts';
import { paths } from '../paths.ts';
import { readRenames, renamedLabels, type Renames } from './renames.ts';

// One recording's labels lie in up to three files. This module joins and splits them; nothing else knows of the split.

/** What writing needs to know about a recording and its project. */
export interface SaveContext extends jabs.AnnotatedRecording {
  /** JABS has no point events, so these behaviors are kept in our own file. */
  pointBehaviors: readonly string[];
}

export interface LabelFile<T> {
  path: string;
  bytes: Uint8Array | null;
  /** Null if the file is missing or damaged. */
  value: T | null;
  damage?: string;
}

/** In the order of writing. JABS's file is last, so an origin is never missing for a label that was saved. */
export interface LabelFiles {
  swaps: LabelFile<extra.Swaps>;
  extra: LabelFile<extra.ExtraLabels>;
  annotations: LabelFile<jabs.Annotations>;
  renames?: Renames;
}

export const FILE_ROLES = ['swaps', 'extra', 'annotations'] as const;

/** Reads and parses a file, unless its bytes are those of `cached`. A damaged file is reported, not thrown. */
export async function readLabelFile<T>(
  folder: Folder,
  path: string,
  parse: (bytes: Uint8Array, file: string) => T,
  cached?: LabelFile<T>,
): Promise<LabelFile<T>> {
  const bytes = await folder.read(path);
  if (cached && sameBytes(cached.bytes, bytes)) return cached;
  try {
    return { path, bytes, value: bytes && parse(bytes, path) };
  } catch (error) {
    if (!isInputError(error) || isNewerFormat(error)) throw error;
    return { path, bytes, value: null, damage: error.message };
  }
}

export async function readLabelFiles(folder: Folder, id: string, cached?: LabelFiles): Promise<LabelFiles> {
  const [swaps, ours, annotations, renames] = await Promise.all([
    readLabelFile(folder, paths.swaps(id), extra.parseSwaps, cached?.swaps),
    readLabelFile(folder, paths.extraLabels(id), extra.parseExtraLabels, cached?.extra),
    readLabelFile(folder, paths.annotations(id), jabs.parseAnnotations, cached?.annotations),
    readRenames(folder),
  ]);
  return { swaps, extra: ours, annotations, renames };
}

export function noLabelFiles(id: string): LabelFiles {
  const missing = (path: string) => ({ path, bytes: null, value: null });
  return {
    swaps: missing(paths.swaps(id)),
    extra: missing(paths.extraLabels(id)),
    annotations: missing(paths.annotations(id)),
  };
}

export const damagedFiles = (files: LabelFiles): LabelFile<unknown>[] =>
  FILE_ROLES.map((role) => files[role]).filter(({ damage }) => damage);

export function joinLabels(files: LabelFiles): Labels {
  const shared = files.annotations.value?.tracks ?? toTracks([]);
  const stillTrue = listTracks(files.extra.value?.origins ?? toTracks([])).map(({ behavior, subject, track }) => ({
    behavior,
    subject,
    track: track.flatMap((span) =>
      framesLike(trackOf(shared, behavior, subject), span, span).map((part) => ({ ...span, ...part })),
    ),
  }));
  let tracks = shared;
  for (const { behavior, subject, track } of [...stillTrue, ...listTracks(files.extra.value?.tracks ?? toTracks([]))]) {
    tracks = withTracks(tracks, [
      { behavior, subject, track: paintAll([...trackOf(tracks, behavior, subject), ...track]) },
    ]);
  }
  const [notes, corrections] = [files.annotations.value?.notes ?? [], files.swaps.value?.corrections ?? []];
  return renamedLabels({ tracks, notes, corrections }, files.renames ?? []);
}

function sameTracks(a: Labels['tracks'] | undefined, b: Labels['tracks']): boolean {
  const only = (tracks = toTracks([])) => ({ tracks, notes: [], corrections: [] });
  return diffLabels(only(a), only(b)).length === 0;
}

/** The files as they should be for `labels`. One that needs no change is returned as the same object. */
export function splitLabels(files: LabelFiles, labels: Labels, context: SaveContext, labeler?: string): LabelFiles {
  const all = listTracks(labels.tracks);
  const isOurs = ({ behavior, subject }: (typeof all)[number]) =>
    kindOf(subject) !== 'animal' ||
    context.pointBehaviors.includes(behavior) ||
    trackOf(files.extra.value?.tracks ?? toTracks([]), behavior, subject).length > 0;
  const shared = all.filter((track) => !isOurs(track));
  const tracks = toTracks(all.filter(isOurs));
  const origins = toTracks(shared.map((named) => ({ ...named, track: named.track.filter((span) => span.origin) })));
  const forJabs = {
    tracks: toTracks(shared.map((named) => ({ ...named, track: withoutOrigins(named.track) }))),
    notes: labels.notes,
  };

  const next = { ...files };
  if (files.swaps.damage || !sameCorrections(files.swaps.value?.corrections ?? [], labels.corrections)) {
    const value = { rest: files.swaps.value?.rest ?? {}, corrections: labels.corrections };
    next.swaps = { path: files.swaps.path, value, bytes: extra.encodeSwaps(value) };
  }
  const ours = files.extra.value;
  if (files.extra.damage || !sameTracks(ours?.tracks, tracks) || !sameTracks(ours?.origins, origins)) {
    const value = { rest: ours?.rest ?? {}, tracks, origins };
    next.extra = { path: files.extra.path, value, bytes: extra.encodeExtraLabels(value) };
  }
  const theirs = files.annotations.value;
  const noteKeys = (notes: Labels['notes'] = []) => notes.map(noteKey).sort().join();
  const isSame = sameTracks(theirs?.tracks, forJabs.tracks) && noteKeys(theirs?.notes) === noteKeys(labels.notes);
  if (files.annotations.damage || !isSame) {
    const value = jabs.updateAnnotations(theirs, forJabs, context, labeler);
    next.annotations = { path: files.annotations.path, value, bytes: jabs.encodeAnnotations(value) };
  }
  return next;
}
