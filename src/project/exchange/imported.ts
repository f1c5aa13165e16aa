import { correctTracks, invertCorrections } from '../../core/labels/corrections.ts';
import { listTracks, type NamedTrack, NO_LABELS, toTracks, trackOf } from '../../core/labels/labels.ts';
import { type Tracks, withTracks } from '../../core/labels/labels.ts';
import type { Prediction } from '../../core/tracks/prediction.ts';
import { toFrameStates, type Track, withoutOrigins } from '../../core/tracks/track.ts';
import { confidenceOf, encodeImported, parseImported } from '../../formats/boutline/imported.ts';
import type { Folder } from '../../storage/folder.ts';
import { listFiles, updateFile } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { withPredictions } from '../sources/built-in.ts';
import { reviewedOver } from '../sources/reviewed.ts';
import type { SourceKind } from '../sources/source.ts';

const IMPORTED = 'boutline/imported';

export const importedPath = (id: string): string => `${IMPORTED}/${id}.json`;

const parse = (bytes: Uint8Array | null, id: string) =>
  bytes ? parseImported(bytes, importedPath(id)) : NO_LABELS.tracks;

async function update(folder: Folder, id: string, change: (stored: Tracks) => Tracks): Promise<void> {
  const codec = { parse: (bytes: Uint8Array | null) => parse(bytes, id), encode: encodeImported };
  if ((await updateFile(folder, importedPath(id), codec, change)).size === 0) await folder.remove(importedPath(id));
}

/** Under the corrected identities. */
export async function readImported(folder: Folder, id: string): Promise<Tracks> {
  const stored = parse(await folder.read(importedPath(id)), id);
  return stored.size === 0 ? stored : correctTracks(stored, (await readLabels(folder, id)).corrections);
}

/** Replaces tracks, under the corrected identities, and returns those that would put the old ones back. */
export async function putImported(folder: Folder, id: string, tracks: readonly NamedTrack[]): Promise<NamedTrack[]> {
  const { corrections } = await readLabels(folder, id);
  let before = NO_LABELS.tracks;
  await update(folder, id, (stored) => {
    before = correctTracks(stored, corrections);
    return correctTracks(withTracks(before, tracks), invertCorrections(corrections));
  });
  return tracks.map(({ behavior, subject }) => ({ behavior, subject, track: trackOf(before, behavior, subject) }));
}

export async function renameImported(folder: Folder, id: string, from: string, to: string): Promise<void> {
  if (!(await folder.stat(importedPath(id)))) return;
  await update(folder, id, (stored) =>
    toTracks(listTracks(stored).map((named) => (named.behavior === from ? { ...named, behavior: to } : named))),
  );
}

function frameByFrame(track: Track, frames: number): Prediction {
  const probability = new Float32Array(frames).fill(NaN);
  for (const span of track) probability.fill(confidenceOf(span), span.start, span.end);
  return { states: toFrameStates(track, frames), probability };
}

const read: SourceKind['read'] = async ({ folder }, { id, frames }, { behaviors, tracksOnly }) => {
  const all = listTracks(await readImported(folder, id)).filter(
    ({ behavior }) => behaviors?.includes(behavior) ?? true,
  );
  const tracks = toTracks(all.map((named) => ({ ...named, track: withoutOrigins(named.track) })));
  if (tracksOnly || !all.some(({ track }) => track.some(({ origin }) => origin))) return { tracks };
  const predictions = new Map(
    [...toTracks(all)].map(([behavior, bySubject]) => [
      behavior,
      new Map([...bySubject].map(([subject, track]) => [subject, frameByFrame(track, frames)])),
    ]),
  );
  return withPredictions(tracks, predictions);
};

/** "imported" is predictions that were made elsewhere, and "imported:reviewed" the same under people's verdicts. */
export const imported: SourceKind = {
  async list({ folder }) {
    if ((await listFiles(folder, IMPORTED)).length === 0) return [];
    return [
      { id: 'imported', name: 'Imported predictions', byPeople: false },
      { id: 'imported:reviewed', name: 'Imported predictions, reviewed', byPeople: false },
    ];
  },

  read: (project, recording, request) =>
    (request.argument === 'reviewed' ? reviewedOver({ read }) : read)(project, recording, request),
};
