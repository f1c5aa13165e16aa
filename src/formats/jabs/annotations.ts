import { fileError } from '../../core/errors.ts';
import { listTracks, type NamedTrack, type Note, noteKey, toTracks, trackOf } from '../../core/labels/labels.ts';
import type { Tracks } from '../../core/labels/labels.ts';
import { clip, type Interval, subtract } from '../../core/tracks/interval.ts';
import { isSubject, kindOf } from '../../core/tracks/subject.ts';
import { paintAll, type Track, withoutOrigins } from '../../core/tracks/track.ts';
import { encodeJson, entriesOf, isObject, type JsonObject, own, parseJsonObject, withKey } from '../json.ts';

/** `jabs/annotations/<stem>.json`. On disk, `end` is inclusive. */
export interface Annotations {
  /** Animals only, and no origins. */
  tracks: Tracks;
  notes: readonly Note[];
  /** The file as it was parsed. Writing starts from it, so what we do not know is carried through. */
  document: JsonObject;
}

/** What an annotation file says about its recording. */
export interface AnnotatedRecording {
  /** The video's file name; JABS saves to the name given here. */
  videoName: string;
  frames: number;
  /** Per animal, the frames in which the pose file does not have it. */
  gaps: readonly (readonly Interval[])[];
  /** The names that the pose file gives its animals, such as ear tags. */
  externalIds?: readonly string[];
}

/** JABS silently drops a note whose tag does not match this. */
export const NOTE_TAG = /^[A-Za-z0-9_-]{1,32}$/;

const isFrame = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export function parseAnnotations(bytes: Uint8Array, file: string): Annotations {
  const document = parseJsonObject(bytes, file);
  const marked = document.unfragmented_labels ?? document.labels;
  if (!isObject(marked)) throw fileError(file, 'it has no “labels”, so it is not a JABS annotation file.');
  const whole = { start: 0, end: isFrame(document.num_frames) ? document.num_frames : Infinity };
  const tracks = entriesOf(marked).flatMap(([subject, byBehavior]): NamedTrack[] => {
    if (!isSubject(subject) || kindOf(subject) !== 'animal') return [];
    if (!isObject(byBehavior)) throw fileError(file, `the labels of animal ${subject} are not listed by behavior.`);
    return entriesOf(byBehavior).map(([behavior, blocks]) => ({
      behavior,
      subject,
      track: clip(parseBlocks(blocks, file, `“${behavior}” of animal ${subject}`), whole),
    }));
  });
  const notes = rawNotes(document).flatMap((raw) => parseNote(raw) ?? []);
  return { tracks: toTracks(tracks), notes, document };
}

export function parseBlocks(blocks: unknown, file: string, where: string): Track {
  if (!Array.isArray(blocks)) throw fileError(file, `${where} is not a list of labels.`);
  return paintAll(
    blocks.map((block: unknown, i) => {
      const { start, end, present } = isObject(block) ? block : ({} as JsonObject);
      if (!isFrame(start) || !isFrame(end) || end < start || ![true, false, 0, 1].includes(present as boolean)) {
        throw fileError(file, `label ${i + 1} in ${where} needs a start, an end that is not before it, and “present”.`);
      }
      return { start, end: end + 1, present: Boolean(present) };
    }),
  );
}

/** Blocks that are in `earlier` already are reused, with any keys that another tool gave them. */
export function toBlocks(track: Track, earlier?: unknown): JsonObject[] {
  const known = new Map((Array.isArray(earlier) ? earlier.filter(isObject) : []).map((block) => [block.start, block]));
  return withoutOrigins(track).map(({ start, end, present }) => {
    const block = known.get(start);
    return block?.end === end - 1 && Boolean(block.present) === present ? block : { start, end: end - 1, present };
  });
}

function rawNotes(document: JsonObject): unknown[] {
  return Array.isArray(document.annotations) ? document.annotations : [];
}

function parseNote(raw: unknown): Note | undefined {
  if (!isObject(raw)) return undefined;
  const { start, end, tag, color, description, identity } = raw;
  if (!isFrame(start) || !isFrame(end) || end < start) return undefined;
  if (typeof tag !== 'string' || typeof color !== 'string') return undefined;
  return {
    start,
    end: end + 1,
    tag,
    color,
    ...(typeof description === 'string' && description !== '' && { description }),
    ...(isFrame(identity) && { animal: identity }),
  };
}

function encodeNotes(document: JsonObject, notes: readonly Note[]): unknown[] {
  const wanted = new Map(notes.map((note) => [noteKey(note), note]));
  const written = new Set<string>();
  const kept = rawNotes(document).filter((raw) => {
    const note = parseNote(raw);
    if (note) written.add(noteKey(note));
    return !note || wanted.has(noteKey(note));
  });
  const added = [...wanted].filter(([key]) => !written.has(key));
  return [
    ...kept,
    ...added.map(([, { start, end, tag, color, description, animal }]) => {
      return { start, end: end - 1, tag, color, description, identity: animal };
    }),
  ];
}

function sameSpans(a: Track, b: Track): boolean {
  const same = ({ start, end, present }: Track[number], i: number) =>
    start === b[i].start && end === b[i].end && present === b[i].present;
  return a === b || (a.length === b.length && a.every(same));
}

/** Writes `next` over `earlier`, touching only the tracks and notes that differ. */
export function updateAnnotations(
  earlier: Annotations | null,
  next: Pick<Annotations, 'tracks' | 'notes'>,
  recording: AnnotatedRecording,
  labeler?: string,
): Annotations {
  const document: JsonObject = earlier
    ? { ...earlier.document }
    : { version: 1, file: recording.videoName, num_frames: recording.frames, labels: {}, unfragmented_labels: {} };
  document.version ??= 1;
  document.file ??= recording.videoName;
  let visible = isObject(document.labels) ? document.labels : {};
  let marked = isObject(document.unfragmented_labels) ? document.unfragmented_labels : visible;
  let frames = isFrame(document.num_frames) ? document.num_frames : recording.frames;

  const before = earlier?.tracks ?? new Map<never, never>();
  for (const { behavior, subject } of [...listTracks(next.tracks), ...listTracks(before)]) {
    const track = trackOf(next.tracks, behavior, subject);
    if (sameSpans(track, trackOf(before, behavior, subject))) continue;
    const put = (byAnimal: JsonObject, spans: Track) => {
      const byBehavior = own(byAnimal, subject);
      const blocks = spans.length > 0 ? toBlocks(spans, own(byBehavior, behavior)) : undefined;
      return withKey(byAnimal, subject, withKey(byBehavior, behavior, blocks));
    };
    marked = put(marked, track);
    visible = put(visible, subtract(track, recording.gaps[Number(subject)] ?? []));
    frames = Math.max(frames, track.at(-1)?.end ?? 0);
  }
  // JABS's counting throws on an animal that is in only one of the two.
  const animals = Object.fromEntries([...Object.keys(marked), ...Object.keys(visible)].map((key) => [key, {}]));
  document.labels = { ...animals, ...visible };
  document.unfragmented_labels = { ...animals, ...marked };
  document.num_frames = frames;
  if (next.notes.length > 0 || rawNotes(document).length > 0) document.annotations = encodeNotes(document, next.notes);
  if (recording.externalIds && !earlier) document.external_identities = { ...recording.externalIds };
  if (labeler && !earlier) document.labeler = labeler;
  return { ...next, document };
}

export const encodeAnnotations = ({ document }: Annotations): Uint8Array => encodeJson(document);

/** The document without its labels: what is needed, beside them, to make the file again. */
export function withoutLabels({ document }: Annotations): JsonObject {
  return { ...document, labels: {}, unfragmented_labels: {} };
}
