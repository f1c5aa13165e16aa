import { groupBy } from '../../core/collections.ts';
import { InputError } from '../../core/errors.ts';
import { beginStep, type Job } from '../../core/job.ts';
import { nameProblem } from '../../core/labels/behavior.ts';
import { correctTracks, invertCorrections } from '../../core/labels/corrections.ts';
import { listTracks, NO_LABELS, toTracks, trackOf, type Tracks } from '../../core/labels/labels.ts';
import { clip, totalFrames } from '../../core/tracks/interval.ts';
import { paintAll, withoutOrigins } from '../../core/tracks/track.ts';
import { confidenceOf, encodeImported, parseImported, predictedMark } from '../../formats/boutline/imported.ts';
import type { Folder } from '../../storage/folder.ts';
import { listFiles, updateFile } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { findRecording, type Project } from '../project.ts';
import type { SourceKind } from '../sources/source.ts';
import type { Proposal, Proposed } from './views.ts';

type Origin = Proposal['origin'];

const NAMES = new Map<Origin, string>([
  ['cluster', 'Proposals from a cluster'],
  ['region', 'Proposals from a region of the map'],
  ['similar', 'Proposals like one bout'],
]);

const directoryOf = (origin: string) => `boutline/proposals/${origin}`;
const pathOf = (origin: string, id: string) => `${directoryOf(origin)}/${id}.json`;
const parse = (bytes: Uint8Array | null, path: string) => (bytes ? parseImported(bytes, path) : NO_LABELS.tracks);

async function update(folder: Folder, path: string, change: (stored: Tracks) => Tracks): Promise<void> {
  const codec = { parse: (bytes: Uint8Array | null) => parse(bytes, path), encode: encodeImported };
  if ((await updateFile(folder, path, codec, change)).size === 0) await folder.remove(path);
}

const without = (tracks: Tracks, behavior: string) => listTracks(tracks).filter((own) => own.behavior !== behavior);

/** Where both have a frame, the added one's score counts. */
function joined(stored: Tracks, added: Tracks): Tracks {
  const kept = listTracks(stored).filter(({ behavior, subject }) => trackOf(added, behavior, subject).length === 0);
  const grown = listTracks(added).map(({ behavior, subject, track }) => ({
    behavior,
    subject,
    track: paintAll([...trackOf(stored, behavior, subject), ...track]),
  }));
  return toTracks([...kept, ...grown]);
}

/** Keeps bouts for Review, beside the behavior's earlier ones. No label changes. */
export async function proposeBouts(
  project: Project,
  { behavior, bouts, origin }: Proposal,
  job: Job = {},
): Promise<Proposed> {
  const { folder } = project;
  const problem = nameProblem(behavior, []);
  if (problem) throw new InputError(problem);
  const byRecording = groupBy(bouts, ({ recording }) => recording);
  for (const id of byRecording.keys()) findRecording(project, id);
  for (const [i, [id, own]] of [...byRecording].entries()) {
    beginStep(job, i / byRecording.size, 'Proposing bouts');
    const shown = [...groupBy(own, ({ subject }) => subject)].map(([subject, found]) => ({
      behavior,
      subject,
      track: paintAll(found.map(({ start, end, score }) => ({ start, end, ...predictedMark(true, score) }))),
    }));
    const inFile = correctTracks(toTracks(shown), invertCorrections((await readLabels(folder, id)).corrections));
    await update(folder, pathOf(origin, id), (stored) => joined(stored, inFile));
  }
  return { source: `proposals:${origin}`, bouts: bouts.length };
}

/** The labels that were made of them stay. */
export async function withdrawProposals(
  { folder }: Project,
  { behavior }: { behavior: string },
  job: Job = {},
): Promise<undefined> {
  const files = await proposalFiles(folder);
  for (const [i, path] of files.entries()) {
    beginStep(job, i / files.length, 'Withdrawing proposals');
    await update(folder, path, (stored) => toTracks(without(stored, behavior)));
  }
}

export const proposalFiles = async (folder: Folder): Promise<string[]> =>
  (await listFiles(folder, 'boutline/proposals')).filter((path) => path.endsWith('.json'));

export function renameProposals(folder: Folder, path: string, from: string, to: string): Promise<void> {
  return update(folder, path, (stored) =>
    toTracks(listTracks(stored).map((named) => (named.behavior === from ? { ...named, behavior: to } : named))),
  );
}

/** "proposals:ORIGIN" is bouts that were picked on the Discover screen. All other frames are unknown. */
export const proposals: SourceKind = {
  async list({ folder }) {
    const files = await proposalFiles(folder);
    return [...NAMES]
      .filter(([origin]) => files.some((path) => path.startsWith(`${directoryOf(origin)}/`)))
      .map(([origin, name]) => ({ id: `proposals:${origin}`, name, byPeople: false }));
  },

  async read({ folder }, { id }, { argument }) {
    if (!NAMES.has(argument as Origin)) throw new InputError(`There is no source “proposals:${argument}”.`);
    const stored = parse(await folder.read(pathOf(argument, id)), pathOf(argument, id));
    const scored = stored.size === 0 ? stored : correctTracks(stored, (await readLabels(folder, id)).corrections);
    return {
      tracks: toTracks(listTracks(scored).map((named) => ({ ...named, track: withoutOrigins(named.track) }))),
      confidence(behavior, subject, bout) {
        const spans = clip(trackOf(scored, behavior, subject), bout);
        return spans.reduce((sum, span) => sum + confidenceOf(span) * (span.end - span.start), 0) / totalFrames(spans);
      },
    };
  },
};
