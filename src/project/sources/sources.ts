import { InputError, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { joinMutual } from '../../core/pairs/mutual.ts';
import { analysis } from '../experiment/source.ts';
import { imported } from '../exchange/imported.ts';
import { readOutline } from '../facts.ts';
import { proposals } from '../mapping/proposals.ts';
import { map } from '../mapping/source.ts';
import { findRecording, type Project } from '../project.ts';
import { rule } from '../rules/source.ts';
import { heldOut } from '../evaluation/held-out-source.ts';
import { annotator } from '../team/annotator-source.ts';
import { timingOf } from '../timing.ts';
import { filtered, manual, model } from './built-in.ts';
import { forOnePass } from './one-pass.ts';
import { reviewed } from './reviewed.ts';
import type { SourceInfo, SourceKind, SourceRecording, SourceTracks } from './source.ts';

/** By what stands before the colon in a source's id. */
const KINDS = new Map<string, SourceKind>([
  ['manual', manual],
  ['model', model],
  ['filtered', filtered],
  ['reviewed', reviewed],
  ['rule', rule],
  ['analysis', analysis],
  ['map', map],
  ['proposals', proposals],
  ['held-out', heldOut],
  ['imported', imported],
  ['annotator', annotator],
]);

export async function listSources(project: Project): Promise<SourceInfo[]> {
  return (await Promise.all([...KINDS.values()].map((kind) => kind.list(project)))).flat();
}

export async function findSource(project: Project, id: string): Promise<SourceInfo> {
  const sources = await listSources(project);
  const found = sources.find((source) => source.id === id);
  if (found) return found;
  throw new InputError(`This project has no source “${id}”. It has: ${sources.map((one) => one.id).join(', ')}.`);
}

/** `givenFps` is the rate of recordings whose files state none. */
export async function describeRecording(project: Project, id: string, givenFps?: number): Promise<SourceRecording> {
  const facts = await readOutline(project.folder, findRecording(project, id));
  const animals = facts.pose?.animals.length ? facts.pose.animals : ['0'];
  return { id, animals, ...timingOf(id, facts, project.settings, givenFps) };
}

/** What a source says about a recording, for `behaviors` or else for all. A mutual one comes once per pair. */
export async function readSource(
  project: Project,
  recording: SourceRecording,
  source: string,
  behaviors?: readonly string[],
  tracksOnly = false,
): Promise<SourceTracks> {
  const [name, ...rest] = source.split(':');
  const kind = KINDS.get(name);
  if (!kind) throw new InputError(`There is no source “${source}”.`);
  const read = await kind.read(project, recording, { argument: rest.join(':'), behaviors, tracksOnly });
  const wanted = new Map([...read.tracks].filter(([behavior]) => behaviors?.includes(behavior) ?? true));
  return { ...read, tracks: joinMutual(wanted, project.settings.behaviors) };
}

export interface SourceQuery {
  source: string;
  /** All of them when left out. */
  recordings?: readonly string[];
  behaviors?: readonly string[];
  /** The rate of recordings whose files state none. */
  fps?: number;
  /** Quicker, but every probability and confidence may be NaN. */
  tracksOnly?: boolean;
}

/** In a browser, most of a recording's time goes to waiting for its dozen small files. */
const READ_AT_ONCE = 4;

/**
 * A source's tracks, one recording after another, so that memory does not grow with the project. A recording that cannot be
 * read fails alone: its message goes to `onProblem`.
 */
export async function* eachRecording(
  project: Project,
  query: SourceQuery,
  job: Job,
  onProblem: (message: string) => void,
): AsyncGenerator<SourceTracks & { recording: SourceRecording }> {
  await findSource(project, query.source);
  const ids = query.recordings ?? project.recordings.map(({ id }) => id);
  const listed = { ...project, folder: forOnePass(project.folder) };
  // Probabilities are large, and a rule holds a recording's poses while it runs.
  const atOnce = query.tracksOnly && !query.source.split(':').includes('rule') ? READ_AT_ONCE : 1;
  function start(id: string) {
    const reading = describeRecording(listed, id, query.fps).then(async (recording) => ({
      recording,
      ...(await readSource(listed, recording, query.source, query.behaviors, query.tracksOnly)),
    }));
    // A failure is dealt with in its turn.
    reading.catch(() => undefined);
    return reading;
  }
  const underWay: ReturnType<typeof start>[] = [];
  for (const i of ids.keys()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / ids.length, 'Reading recordings');
    // Some callers want only the first.
    underWay.push(...ids.slice(i + underWay.length, i === 0 ? 1 : i + atOnce).map(start));
    let read;
    try {
      read = await underWay.shift()!;
    } catch (error) {
      if (!isInputError(error)) throw error;
      onProblem(error.message);
      continue;
    }
    yield read;
  }
}
