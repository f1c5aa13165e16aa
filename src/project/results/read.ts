import { byName } from '../../core/collections.ts';
import type { Job } from '../../core/job.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { listTracks, trackOf, type Tracks } from '../../core/labels/labels.ts';
import { lowerFirst } from '../../core/pairs/mutual.ts';
import { gather } from '../../core/summaries/groups.ts';
import { contestedFrames, type ScoredRecording, type ScoredSubject, scoreTrack } from '../../core/summaries/scored.ts';
import { subtract } from '../../core/tracks/interval.ts';
import { animalSubject, kindOf } from '../../core/tracks/subject.ts';
import { listed } from '../../core/stats/groups.ts';
import { plural, subjectName } from '../../core/words.ts';
import { behaviorsIn, type FoundBehavior, listBehaviors } from '../behaviors.ts';
import { tagsOf } from '../learning/tags.ts';
import { findRecording, type Project } from '../project.ts';
import type { SourceRecording } from '../sources/source.ts';
import { eachRecording, listSources, type SourceQuery } from '../sources/sources.ts';
import { ASSUMED_FPS } from '../timing.ts';

/** All that a source says about a project, ready to be summed. */
export interface Scored {
  source: string;
  /** Those that the source has a word on. */
  behaviors: { name: string; color: string }[];
  recordings: ScoredRecording[];
  /** Why recordings were left out. */
  problems: string[];
  /** What a reader of the numbers should know. */
  notices: string[];
}

/** Frames that two exclusive behaviors both claim become unknown for both, so that neither gets time it may not have. */
function scoreSubjects(recording: SourceRecording, tracks: Tracks, behaviors: readonly Behavior[]) {
  let isContested = false;
  const found = [...tracks.values()].flatMap((bySubject) => [...bySubject.keys()]);
  const all = new Set([...recording.animals.map((_, animal) => animalSubject(animal)), ...found, 'scene' as const]);
  const subjects = [...all].sort(byName).map((subject): ScoredSubject => {
    const own = behaviors
      .map((behavior) => ({ ...behavior, track: trackOf(tracks, behavior.name, subject) }))
      .filter(({ track }) => track.length > 0);
    const exclusive = own.filter(({ group, kind }) => group && kind === 'state');
    for (const rivals of gather(exclusive, ({ group = '' }) => group)) {
      const contested = contestedFrames(rivals.map(({ track }) => track));
      isContested ||= contested.length > 0;
      for (const rival of rivals) rival.track = subtract(rival.track, contested);
    }
    return {
      subject,
      name: subjectName(recording.animals, subject),
      tracks: own.map(({ name, track, kind }) => scoreTrack(name, track, recording.frames, kind === 'point')),
    };
  });
  return { subjects, isContested };
}

/** A subject that the source is silent on is unknown throughout. */
function withSilentTracks(recording: ScoredRecording, behaviors: readonly Behavior[]): ScoredRecording {
  const filled = (own: ScoredSubject, listed: readonly Behavior[]) => ({
    ...own,
    tracks: listed.flatMap(
      ({ name, subject, kind }) =>
        own.tracks.find(({ behavior }) => behavior === name) ??
        (subject === kindOf(own.subject) ? scoreTrack(name, [], recording.frames, kind === 'point') : []),
    ),
  });
  const [mutual, others] = [behaviors.filter((one) => one.mutual), behaviors.filter((one) => !one.mutual)];
  const subjects = recording.subjects.flatMap((own) => {
    const name = subjectName(recording.animals ?? [], own.subject, true);
    const together = lowerFirst(own.subject) === own.subject ? mutual : [];
    return [filled(own, others), filled({ ...own, name, isMutual: true }, together)];
  });
  return { ...recording, subjects: subjects.filter(({ tracks }) => tracks.length > 0) };
}

const some = (ids: readonly string[]) => `${plural(ids.length, 'recording')} (${listed(ids)})`;

async function readScored(project: Project, query: SourceQuery, job: Job = {}): Promise<Scored> {
  const [problems, assumed, contested]: string[][] = [[], [], []];
  const read: ScoredRecording[] = [];
  const found = new Map<string, FoundBehavior>();
  const isWanted = (name: string) => query.behaviors?.includes(name) ?? true;
  // All behaviors are read, so that one's numbers do not depend on whether its rivals were asked for.
  const everything = { ...query, behaviors: undefined, tracksOnly: true };
  for await (const { recording, tracks } of eachRecording(project, everything, job, (text) => problems.push(text))) {
    const { id, frames, fps, animals } = recording;
    if (frames === 0) {
      problems.push(`${id}: neither its video nor its pose file can be read, so its length is unknown.`);
      continue;
    }
    const own = behaviorsIn(tracks);
    for (const behavior of own) found.set(behavior.name, behavior);
    const { subjects, isContested } = scoreSubjects(recording, tracks, listBehaviors(project, own));
    if (isContested) contested.push(id);
    if (recording.fpsAssumed) assumed.push(id);
    read.push({ id, frames, fps, animals, tags: tagsOf(project, findRecording(project, id)), subjects });
  }
  const behaviors = listBehaviors(project, [...found.values()]).filter(({ name }) => found.has(name) && isWanted(name));
  const recordings = read.map((recording) => withSilentTracks(recording, behaviors));
  const withoutAbsence = (name: string) =>
    recordings
      .filter(({ subjects }) => subjects.some(({ tracks }) => tracks.some((t) => t.onlyBouts && t.behavior === name)))
      .map(({ id }) => id);
  const partial = behaviors.filter(({ name }) => withoutAbsence(name).length > 0).map(({ name }) => name);
  const notices = [
    assumed.length > 0 && `No file states the frame rate of ${some(assumed)}, so ${ASSUMED_FPS} fps is assumed.`,
    contested.length > 0 &&
      `Behaviors that exclude each other overlap in ${some(contested)}. Those frames count as unknown.`,
    partial.length > 0 &&
      `In ${some([...new Set(partial.flatMap(withoutAbsence))])}, bouts of ${partial.join(', ')} are marked, but no frame is marked absent. ` +
        'Shares and rates of observed time are left empty there; those of the period are given.',
  ].filter((notice) => notice !== false);
  return {
    source: query.source,
    behaviors: behaviors.map(({ name, color }) => ({ name, color })),
    recordings,
    problems,
    notices,
  };
}

/** With no source given: the reviewed predictions where a model has any bouts, else the labels, else any with bouts. */
export async function readResults(project: Project, query: Partial<SourceQuery>, job: Job = {}): Promise<Scored> {
  return readScored(project, { ...query, source: query.source ?? (await usefulSource(project, query, job)) }, job);
}

const PREDICTION_FOLDERS = ['jabs/predictions', 'boutline/predictions', 'rotta/predictions'];

async function usefulSource(project: Project, query: Partial<SourceQuery>, job: Job): Promise<string> {
  const others = (await listSources(project)).map(({ id }) => id).filter((id) => id.includes(':'));
  // Without this look, a project that has only labels would be read through for predictions first.
  const stored = await Promise.all(PREDICTION_FOLDERS.map((path) => project.folder.list(path)));
  for (const source of [...(stored.flat().length > 0 ? ['model'] : []), 'manual', ...others]) {
    for await (const { tracks } of eachRecording(
      project,
      { ...query, source, tracksOnly: true },
      job,
      () => undefined,
    )) {
      const hasBouts = listTracks(tracks).some(({ track }) => track.some(({ present }) => present));
      if (hasBouts) return source === 'model' ? 'reviewed' : source;
    }
  }
  return 'manual';
}
