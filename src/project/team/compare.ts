import { fileError, InputError, isInputError } from '../../core/errors.ts';
import { sameBytes } from '../../core/bytes.ts';
import type { Job } from '../../core/job.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { type Labels, listTracks, trackOf, type Tracks } from '../../core/labels/labels.ts';
import { lowerFirst, shownTracks } from '../../core/pairs/mutual.ts';
import { coveredFrames, isDone } from '../../core/team/assignments.ts';
import { alignEvents, type Opinions } from '../../core/team/consensus.ts';
import { type Dispute, findDisputes, isSettled } from '../../core/team/disputes.ts';
import { type Gaps, opinionOf } from '../../core/team/votes.ts';
import { clip, type Interval } from '../../core/tracks/interval.ts';
import { kindOf, type Subject } from '../../core/tracks/subject.ts';
import { plural } from '../../core/words.ts';
import { behaviorsIn, listBehaviors } from '../behaviors.ts';
import { readLabels } from '../labels/recovery.ts';
import { paths } from '../paths.ts';
import { findRecording, type Project } from '../project.ts';
import type { SourceRecording } from '../sources/source.ts';
import { describeRecording, readSource } from '../sources/sources.ts';
import { annotatorDirectory, annotatorFolder, listAnnotators } from './annotators.ts';
import { readWork } from './team-files.ts';

export interface Comparison {
  /** All annotators, recordings or behaviors when left out. */
  raters?: readonly string[];
  recordings?: readonly string[];
  behaviors?: readonly string[];
  gaps: Gaps;
  /** In seconds. */
  tolerance: number;
  fps?: number;
}

interface Rated {
  recording: SourceRecording;
  byRater: { tracks: Tracks; covered: Interval[] }[];
}

export interface Compared {
  recording: SourceRecording;
  tracks: Opinions[];
  /** The project's own. */
  labels: Labels;
}

/** Labels are stored by animal, so they compare only if everyone saw the same instances linked into animals. */
async function checkLinks({ folder }: Project, rater: string, id: string): Promise<void> {
  const path = `${annotatorDirectory(rater)}/identities/${id}.links.json`;
  const own = await folder.read(path);
  if (own && !sameBytes(own, await folder.read(paths.links(id)))) {
    throw fileError(path, `${rater} saw this recording's animals linked differently, so it is left out.`);
  }
}

async function readRater(project: Project, recording: SourceRecording, rater: string): Promise<Tracks> {
  const { tracks } = await readSource(project, recording, `annotator:${rater}`);
  if (tracks.size > 0) await checkLinks(project, rater, recording.id);
  return tracks;
}

async function findRaters({ folder }: Project, wanted?: readonly string[]): Promise<string[]> {
  const all = await listAnnotators(folder);
  if (all.length === 0) throw new InputError('Nobody has labels of their own in this project yet.');
  const unknown = wanted?.find((name) => !all.includes(name));
  if (unknown !== undefined)
    throw new InputError(`This project has no annotator “${unknown}”. It has: ${all.join(', ')}.`);
  return all.filter((name) => wanted?.includes(name) ?? true);
}

/** An animal or pair that nobody labeled at all may not have been watched, so nothing is concluded about it. */
function opinionsIn({ recording, byRater }: Rated, behaviors: readonly Behavior[], query: Comparison): Opinions[] {
  const labeled = byRater.flatMap(({ tracks }) => listTracks(tracks).map(({ subject }) => subject));
  const subjects = new Set<Subject>([...labeled, 'scene', ...(recording.animals.length === 1 ? ['0' as const] : [])]);
  return behaviors.flatMap(({ name: behavior, kind, mutual, subject: about }) =>
    [...new Set([...subjects].map((subject) => (mutual ? lowerFirst(subject) : subject)))].sort().flatMap((subject) => {
      const tracks = byRater.map((rater) => trackOf(rater.tracks, behavior, subject));
      if (kindOf(subject) !== about && tracks.every((track) => track.length === 0)) return [];
      const opinions = tracks.map((track, i) => opinionOf(track, query.gaps === 'absent' ? byRater[i].covered : []));
      const tolerance = Math.round(query.tolerance * recording.fps);
      return { behavior, subject, opinions: kind === 'point' ? alignEvents(opinions, tolerance) : opinions };
    }),
  );
}

/** What the raters say, side by side, about the behaviors that any of them used. One bad recording fails alone. */
export async function compareRaters(project: Project, query: Comparison, job: Job = {}) {
  const raters = await findRaters(project, query.raters);
  const works = await Promise.all(raters.map((name) => readWork(project.folder, name)));
  const ids = (query.recordings?.map((id) => findRecording(project, id)) ?? project.recordings).map(({ id }) => id);
  const rated: (Rated & { labels: Labels })[] = [];
  const problems: string[] = [];
  for (const [i, id] of ids.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / ids.length, 'Reading the annotators’ labels');
    try {
      const recording = await describeRecording(project, id, query.fps);
      const read = await Promise.all(raters.map((name) => readRater(project, recording, name)));
      const byRater = read.map((tracks, r) => ({
        tracks,
        covered: coveredFrames(works[r], recording, tracks.size > 0),
      }));
      rated.push({ recording, byRater, labels: await readLabels(project.folder, id) });
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  const used = rated.flatMap(({ byRater }) => byRater.flatMap(({ tracks }) => behaviorsIn(tracks)));
  const behaviors = listBehaviors(project, used);
  const unknown = query.behaviors?.find((name) => !used.some((one) => one.name === name));
  if (unknown !== undefined) throw new InputError(`None of these annotators has labeled “${unknown}” here.`);
  const wanted = behaviors.filter(
    ({ name }) => query.behaviors?.includes(name) ?? used.some((one) => one.name === name),
  );
  const notes = raters.flatMap((name, r) => {
    const open = works[r].assigned.filter((item) => ids.includes(item.recording) && !isDone(works[r], item)).length;
    if (open === 0 || query.gaps !== 'absent') return [];
    return `${name} has ${plural(open, 'item')} not marked as done, where only labeled frames count.`;
  });
  const compared = rated.map((one): Compared => ({
    recording: one.recording,
    labels: one.labels,
    tracks: opinionsIn(one, wanted, query),
  }));
  return { raters, behaviors, compared, notes, problems };
}

/** By recording, then in the order of time. */
export async function listDisputes(project: Project, query: Comparison, job: Job = {}) {
  const { raters, behaviors, compared, notes, problems } = await compareRaters(project, query, job);
  const disputes = compared.flatMap(({ recording, tracks, labels }) => {
    const decided = shownTracks(labels, behaviors);
    const found = tracks.flatMap(({ behavior, subject, opinions }) =>
      findDisputes(opinions, Math.round(query.tolerance * recording.fps)).map(
        (range): Dispute & { settled: boolean } => ({
          recording: recording.id,
          behavior,
          subject,
          ...range,
          sides: opinions.map((track) => clip(track, range)),
          settled: isSettled(trackOf(decided, behavior, subject), range),
        }),
      ),
    );
    return found.sort((a, b) => a.start - b.start);
  });
  return { raters, disputes, notes, problems };
}

/** Each rater's labels of one recording, under the pose file's identities: the screen applies its own swaps. */
export async function readRaterLanes({ folder }: Project, { id, raters }: { id: string; raters?: readonly string[] }) {
  const names = raters ?? (await listAnnotators(folder));
  return Promise.all(
    names.map(async (name) => ({ name, tracks: (await readLabels(annotatorFolder(folder, name), id)).tracks })),
  );
}
