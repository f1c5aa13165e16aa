import type { Behavior } from '../core/labels/behavior.ts';
import { type NamedTrack, toTracks } from '../core/labels/labels.ts';
import { clip } from '../core/tracks/interval.ts';
import { animalsOf, kindOf, subjectOf } from '../core/tracks/subject.ts';
import { markOf, paintAll, type Span } from '../core/tracks/track.ts';
import { NOTE_TAG } from '../formats/jabs/annotations.ts';
import type { FileLabels, LabelFile } from '../formats/label-file.ts';
import { type Gaps, inFrames, isPrediction, withGaps } from '../formats/labels/in-frames.ts';
import { readFacts } from './facts.ts';
import { matchAnimals } from './import-labels-match.ts';
import type { RecordingFiles } from './pairing.ts';
import type { Project } from './project.ts';
import { timingOf } from './timing.ts';

export interface ImportOptions {
  /** The rate of recordings whose files state none. */
  fps?: number;
  /** What frames without a bout mean. Left out, they mean what the file says. */
  gaps?: Gaps;
  /** The animal's number for a subject's name, where the two differ. */
  animals?: ReadonlyMap<string, number>;
}

/** Rates this close are one rate, stated more or less exactly: 30 and 29.97. */
const SAME_RATE = 0.01;

/** Labels in the recording's frames as its tracks, and how many spans have no place there. */
function placeLabels(
  source: FileLabels,
  frames: number,
  animals: Map<number, number>,
  count: number,
  listed: readonly Behavior[],
) {
  const whole = { start: 0, end: frames };
  const tracks = new Map<string, NamedTrack & { track: Span[] }>();
  const kinds = new Map(listed.map(({ name, subject }) => [name, subject]));
  let dropped = 0;
  // Absences first, so that a bout too short for the new rate keeps its one frame.
  for (const span of source.spans.toSorted((a, b) => +a.present - +b.present)) {
    const { behavior, start, end } = span;
    const isLoneAnimal = span.subject === 'scene' && count === 1 && kinds.get(behavior) === 'animal';
    const actors = isLoneAnimal ? [0] : animalsOf(span.subject).map((animal) => animals.get(animal) ?? count);
    const subject = subjectOf(actors);
    const parts = clip([{ start, end, ...markOf(span) }], whole);
    if (kinds.get(behavior) !== kindOf(subject) || parts.length === 0 || actors.some((animal) => animal >= count)) {
      dropped++;
      continue;
    }
    const key = `${subject} ${behavior}`;
    if (!tracks.has(key)) tracks.set(key, { behavior, subject, track: [] });
    tracks.get(key)?.track.push(...parts);
  }
  return {
    tracks: toTracks([...tracks.values()].map((named) => ({ ...named, track: paintAll(named.track) }))),
    notes: source.notes.flatMap((note) => clip([note], whole)).filter(({ tag }) => NOTE_TAG.test(tag)),
    dropped,
  };
}

/** One recording's labels from a file, fitted to the recording that they are about. */
export async function fitLabels(
  project: Project,
  recording: RecordingFiles,
  source: FileLabels,
  file: LabelFile,
  listed: Behavior[],
  options: ImportOptions,
) {
  const facts = await readFacts(project.folder, recording);
  const { frames, ...stated } = timingOf(recording.id, facts, project.settings, options.fps);
  const fps = stated.fpsAssumed ? (source.fps ?? stated.fps) : stated.fps;
  const keepsFrames = source.unit === 'frames' && Math.abs((source.fps ?? fps) / fps - 1) < SAME_RATE;
  const points = new Set(listed.filter(({ kind }) => kind === 'point').map(({ name }) => name));
  const spans = source.spans.filter((span) => !isPrediction(span));
  const timed = inFrames({ ...source, spans, ...(keepsFrames && { fps }) }, fps, points);
  const labels = withGaps(timed, file, options.gaps, Math.min(frames, timed.length ?? frames));
  const names = facts.pose?.animals ?? ['0'];
  const { matches, remark } = matchAnimals(labels, names, options.animals);
  const { tracks, notes, dropped } = placeLabels(labels, frames, matches, names.length, listed);
  const [predicted, { length = frames }] = [source.spans.length - spans.length, timed];
  const tooShort = spans.filter(({ present }) => present).length - timed.spans.filter(({ present }) => present).length;
  const remarks = [
    !keepsFrames &&
      `times are rounded to frames at ${Number(fps.toFixed(3))} fps${stated.fpsAssumed && !source.fps ? ', which is assumed' : ''}`,
    Math.abs(length - frames) > fps / 2 &&
      `the labels cover ${length} frames, and the recording has ${frames}; both start at frame 0`,
    remark,
    predicted > 0 && `${predicted} predicted bouts are not labels, and are left out`,
    dropped + tooShort > 0 &&
      `${dropped + tooShort} labeled ranges are left out, as it lacks their frames, animal or behavior`,
  ];
  return { tracks, notes, remarks: remarks.filter(Boolean).map((text) => `${recording.id}: ${text}.`) };
}
