import type { Behavior } from '../../core/labels/behavior.ts';
import { listTracks, type NamedTrack, type Note, toTracks, type Tracks } from '../../core/labels/labels.ts';
import { clip, type Interval, union } from '../../core/tracks/interval.ts';
import { animalsOf, kindOf, type Subject, subjectOf } from '../../core/tracks/subject.ts';
import { type Mark, markOf, paintAll, type Span } from '../../core/tracks/track.ts';
import { plural } from '../../core/words.ts';
import { predictedMark } from '../../formats/boutline/imported.ts';
import { NOTE_TAG } from '../../formats/jabs/annotations.ts';
import type { FileLabels, FileSpan, LabelFile } from '../../formats/label-file.ts';
import { inFrames, isPrediction, withGaps } from '../../formats/labels/in-frames.ts';
import type { SourceRecording } from '../sources/source.ts';
import { type AnimalMatch, matchAnimals } from './match.ts';
import type { Fit, ImportOptions } from './plan.ts';

/** Rates this close are one rate, stated more or less exactly: 30 and 29.97. */
const SAME_RATE = 0.01;
const SKETCH = { columns: 300, behaviors: 8 };
const WHOSE = { animal: 'one animal', pair: 'a pair', scene: 'the scene' };

/** The name under which rows that name no animal can be given one. */
const NO_SUBJECT = 'scene';

export interface Fitting extends ImportOptions {
  file: LabelFile;
  target: SourceRecording;
  /** By the file's name for it. Skipped ones are left out. */
  behaviorOf: ReadonlyMap<string, Behavior>;
}

const boutsIn = (spans: readonly Span[]) => spans.reduce((sum, { present }) => sum + +present, 0);

/** The rate at which the labels are counted in frames, and the file's own where that differs from the recording's. */
function rateOf(source: FileLabels, { target, keep: chosen }: Fitting): { fps: number; rate?: Fit['rate'] } {
  const own = source.fps;
  if (own === undefined || Math.abs(own - target.fps) < 0.005)
    return { fps: source.unit === 'frames' ? (own ?? target.fps) : target.fps };
  const isSame = source.unit === 'frames' && Math.abs(own / target.fps - 1) < SAME_RATE;
  const keep = chosen ?? (isSame || target.fpsAssumed ? 'frames' : 'times');
  return { fps: keep === 'frames' ? own : target.fps, rate: { fps: own, keep } };
}

/** The subject in the recording, or why there is none. */
function subjectIn(
  span: FileSpan,
  behavior: Behavior,
  matches: ReadonlyMap<number, AnimalMatch>,
  unnamed: AnimalMatch,
): { subject: Subject } | { reason: string } {
  if (behavior.subject === 'scene') return { subject: 'scene' };
  const isUnnamed = span.subject === 'scene' && behavior.subject === 'animal';
  if (!isUnnamed && kindOf(span.subject) !== behavior.subject)
    return { reason: `“${behavior.name}” is about ${WHOSE[behavior.subject]}, and not ${WHOSE[kindOf(span.subject)]}` };
  const actors = isUnnamed ? [unnamed] : animalsOf(span.subject).map((animal) => matches.get(animal)!);
  const lost = actors.find(({ to }) => to === null);
  if (lost === unnamed) return { reason: 'no animal is named' };
  if (lost)
    return {
      reason: lost.isGuess
        ? `no animal is known to be “${lost.name}”`
        : `“${lost.name}” is skipped, or is not among its animals`,
    };
  if (actors[0].to === actors.at(1)?.to) return { reason: 'both of the pair are the same animal' };
  return { subject: subjectOf(actors.map(({ to }) => to!)) };
}

function sketchOf(all: readonly Tracks[], frames: number): Fit['sketch'] {
  const named = all.flatMap(listTracks);
  const coarse = ({ start, end }: Interval) => ({
    start: Math.floor((start / frames) * SKETCH.columns) / SKETCH.columns,
    end: Math.ceil((end / frames) * SKETCH.columns) / SKETCH.columns,
  });
  return [...new Set(named.map(({ behavior }) => behavior))]
    .map((behavior) => {
      const spans = named.flatMap((one) => (one.behavior === behavior ? one.track : []));
      return { behavior, bouts: union(spans.filter(({ present }) => present).map(coarse)) };
    })
    .filter(({ bouts }) => bouts.length > 0)
    .slice(0, SKETCH.behaviors);
}

/** Times cannot say more than the frame, and may be a few milliseconds past the end. */
function lengthOf(timed: FileLabels, { unit }: FileLabels, { target: { frames }, offset = 0 }: Fitting): Fit['length'] {
  const slack = unit === 'seconds' ? 1 : 0;
  if (timed.length !== undefined && Math.abs(timed.length - frames) > slack)
    return { frames: timed.length, isStated: true };
  const last = timed.spans.reduce((most, { end }) => Math.max(most, end), 0);
  return last + Math.min(offset, 0) > frames + slack ? { frames: last, isStated: false } : undefined;
}

/** One recording's labels from a file, fitted to the recording that they are about, under the file's identities. */
export function fitLabels(source: FileLabels, fitting: Fitting) {
  const { file, target, behaviorOf, gaps, offset = 0 } = fitting;
  const whole = { start: 0, end: target.frames };
  const dropped = new Map<string, number>();
  const drop = (reason: string, bouts: number) => bouts > 0 && dropped.set(reason, (dropped.get(reason) ?? 0) + bouts);
  const { fps, rate } = rateOf(source, fitting);
  const isPoint = (name: string) => behaviorOf.get(name)?.kind === 'point';
  const points = new Set([...behaviorOf.keys()].filter(isPoint));

  const kept = source.spans.filter(({ behavior }) => behaviorOf.has(behavior));
  drop('the behavior is skipped', boutsIn(source.spans) - boutsIn(kept));
  const onsets = kept.map((span) =>
    span.present && isPoint(span.behavior) && file.absence === 'none' && source.unit === 'seconds'
      ? { ...span, end: span.start }
      : span,
  );
  const timed = inFrames({ ...source, spans: onsets }, fps, points);
  drop('no frame is covered', boutsIn(kept) - boutsIn(timed.spans));

  const covered = Math.min(target.frames - offset, timed.length ?? Infinity);
  const filled = (spans: FileSpan[]) =>
    withGaps({ ...timed, spans: spans.map((span) => ({ ...span, source: undefined })) }, file, gaps, covered).spans;
  const allPredicted = fitting.to?.kind === 'predictions';
  const predicted = timed.spans.filter((span) => allPredicted || isPrediction(span));
  const manual = allPredicted ? [] : timed.spans.filter((span) => !isPrediction(span));
  // A file without bouts is still about its recording: its gaps may be absences.
  const labeled = manual.length > 0 || (predicted.length === 0 && !allPredicted) ? filled(manual) : [];
  const guessed = !fitting.labelsOnly && (predicted.length > 0 || allPredicted) ? filled(predicted) : [];
  if (fitting.labelsOnly) drop('an annotator cannot import predictions', boutsIn(predicted));

  const matches = matchAnimals({ ...timed, spans: labeled.concat(guessed) }, target.animals, fitting.animals);
  const given = fitting.animals?.has(NO_SUBJECT)
    ? fitting.animals.get(NO_SUBJECT)
    : target.animals.length === 1
      ? 0
      : null;
  const unnamed = {
    name: NO_SUBJECT,
    to: typeof given === 'number' && given < target.animals.length ? given : null,
    isGuess: given === null && !fitting.animals?.has(NO_SUBJECT),
  };
  const shifted = <T extends Interval>(range: T) =>
    clip([{ ...range, start: range.start + offset, end: range.end + offset }], whole);
  const counts = { bouts: 0, cut: 0 };

  function place(spans: readonly FileSpan[], mark: (span: FileSpan) => Mark): Tracks {
    const tracks = new Map<string, NamedTrack & { track: Span[] }>();
    // Absences first, so that a bout too short for the new rate keeps its one frame.
    for (const span of spans.toSorted((a, b) => +a.present - +b.present)) {
      const behavior = behaviorOf.get(span.behavior);
      if (!behavior) continue;
      const found = subjectIn(span, behavior, matches, unnamed);
      const part = shifted({ start: span.start, end: span.end, ...mark(span) }).at(0);
      if ('reason' in found || !part) {
        drop('reason' in found ? found.reason : 'the frames are outside the recording', +span.present);
        continue;
      }
      counts.bouts += +span.present;
      counts.cut += +(span.present && part.end - part.start < span.end - span.start);
      const key = `${found.subject} ${behavior.name}`;
      if (!tracks.has(key)) tracks.set(key, { behavior: behavior.name, subject: found.subject, track: [] });
      tracks.get(key)?.track.push(part);
    }
    return toTracks([...tracks.values()].map((named) => ({ ...named, track: paintAll(named.track) })));
  }

  const tracks = place(labeled, markOf);
  const predictions = place(guessed, ({ present, confidence }) => predictedMark(present, confidence));
  const notes = (allPredicted ? [] : timed.notes).flatMap((note): Note[] => {
    const animal = note.animal === undefined ? undefined : matches.get(note.animal)?.to;
    return animal === null || !NOTE_TAG.test(note.tag)
      ? []
      : shifted(animal === undefined ? note : { ...note, animal });
  });
  const shortened = onsets.filter((span, i) => span.end !== kept[i].end).length;
  const remarks = [
    source.unit === 'seconds' &&
      !rate &&
      target.fpsAssumed &&
      `Its rate is not known, so times become frames at ${fps} fps.`,
    counts.cut > 0 && `Cut short at the recording's edge: ${plural(counts.cut, 'bout')}.`,
    shortened > 0 && `Only the start is kept of ${plural(shortened, 'bout')}, as the behavior is a point event.`,
    timed.notes.length > notes.length && `Left out: ${plural(timed.notes.length - notes.length, 'note')}.`,
  ];
  const fit: Fit = {
    frames: target.frames,
    fps: target.fps,
    offset,
    videoOffset: target.offset,
    bouts: counts.bouts,
    length: lengthOf(timed, source, fitting),
    rate,
    dropped: [...dropped].map(([reason, bouts]) => ({ reason, bouts })),
    remarks: remarks.filter((remark) => remark !== false),
    sketch: sketchOf([tracks, predictions], target.frames),
  };
  const isUsed = (span: FileSpan) => span.subject === 'scene' && behaviorOf.get(span.behavior)?.subject === 'animal';
  return { tracks, notes, predictions, fit, animals: [...matches.values(), ...(kept.some(isUsed) ? [unnamed] : [])] };
}

export type Fitted = ReturnType<typeof fitLabels>;
