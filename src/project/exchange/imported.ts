import { correctTracks, invertCorrections } from '../../core/labels/corrections.ts';
import { listTracks, type NamedTrack, NO_LABELS, toTracks, trackOf } from '../../core/labels/labels.ts';
import { type Tracks, withTracks } from '../../core/labels/labels.ts';
import { meanProbability, type Prediction } from '../../core/tracks/prediction.ts';
import { paintAll, toFrameStates, type Track, withoutOrigins } from '../../core/tracks/track.ts';
import { confidenceOf, encodeImported, parseImported } from '../../formats/boutline/imported.ts';
import type { Folder } from '../../storage/folder.ts';
import { listFiles, updateFile } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { manual } from '../sources/built-in.ts';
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

/** "imported" is predictions that were made elsewhere, and "imported:reviewed" the same under people's verdicts. */
export const imported: SourceKind = {
  async list({ folder }) {
    if ((await listFiles(folder, IMPORTED)).length === 0) return [];
    return [
      { id: 'imported', name: 'Imported predictions', byPeople: false },
      { id: 'imported:reviewed', name: 'Imported predictions, reviewed', byPeople: false },
    ];
  },

  async read(project, recording, request) {
    const found = await readImported(project.folder, recording.id);
    const all = listTracks(found).filter(({ behavior }) => request.behaviors?.includes(behavior) ?? true);
    const plain = toTracks(all.map((named) => ({ ...named, track: withoutOrigins(named.track) })));
    const labeled = request.argument === 'reviewed' ? await manual.read(project, recording, request) : NO_LABELS;
    const overruled = listTracks(labeled.tracks).map(({ behavior, subject, track }) => ({
      behavior,
      subject,
      track: paintAll([...trackOf(plain, behavior, subject), ...track]),
    }));
    const tracks = withTracks(plain, overruled);
    if (request.tracksOnly || !all.some(({ track }) => track.some(({ origin }) => origin))) return { tracks };
    const predictions = new Map(
      [...toTracks(all)].map(([behavior, bySubject]) => [
        behavior,
        new Map([...bySubject].map(([subject, track]) => [subject, frameByFrame(track, recording.frames)])),
      ]),
    );
    return {
      tracks,
      predictions,
      confidence(behavior, subject, bout) {
        const prediction = predictions.get(behavior)?.get(subject);
        return prediction ? meanProbability(prediction, bout) : NaN;
      },
    };
  },
};
