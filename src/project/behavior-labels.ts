import { InputError } from '../core/errors.ts';
import { beginStep, type Job, orTakeBack, partOf } from '../core/job.ts';
import { type Behavior, excludedBy, newBehavior } from '../core/labels/behavior.ts';
import { renameBehavior, tracksOfBehavior, withoutBehavior } from '../core/labels/edits.ts';
import type { Labels, Tracks } from '../core/labels/labels.ts';
import { type ArchivedBehavior, encodeArchivedBehavior, parseArchivedBehavior } from '../formats/boutline/archive.ts';
import { encodeArchive, fileTimestamp, parseArchive } from '../formats/jabs/archive.ts';
import { behaviorSettings, isMulticlass } from '../formats/jabs/project.ts';
import { safeName } from '../formats/jabs/safe-name.ts';
import { BACKGROUND_CLASS } from '../formats/jabs/training-export.ts';
import type { Folder } from '../storage/folder.ts';
import { checkNewName, putBehavior, suitsJabs, unlistBehavior } from './behaviors.ts';
import { editEach } from './labels/edit-each.ts';
import type { LabelDisk } from './labels/label-disk.ts';
import type { SaveContext } from './labels/label-files.ts';
import type { LabelStore } from './labels/label-store.ts';
import { mergeTracks } from './merge/merge-labels.ts';
import { directoryOf, paths, withoutExtension } from './paths.ts';
import { readSettings } from './project.ts';
import { listAnnotators } from './team/annotators.ts';
import { renameInAudits } from './review/audit-files.ts';

// Renaming, archiving and restoring a behavior with its labels. Each writes the new place before it clears the old one,
// so that stopping halfway leaves labels listed twice or under two names, and never loses one. A cancel is heard until
// the last recording is edited, and puts everything back.

export interface BehaviorWorkspace {
  folder: Folder;
  store: LabelStore;
  disk: LabelDisk;
  contextOf: (id: string) => Promise<SaveContext>;
  /** All behaviors as they are listed now. */
  listed: () => Behavior[];
  /** Called when the lists on disk have changed, and awaited before any label moves. */
  reloadSettings: () => Promise<void>;
}

/** Of the progress, for finding the labels. */
const READING = 0.2;

async function tracksEverywhere({ store, disk }: BehaviorWorkspace, name: string, job: Job) {
  await store.saved();
  const found = new Map<string, Tracks>();
  const ids = await disk.labeledIds();
  for (const [i, id] of ids.entries()) {
    beginStep(job, (READING * i) / ids.length, `Finding the labels of ${name}`);
    const tracks = tracksOfBehavior((await disk.peek(id)).tracks, name);
    if (tracks.size > 0) found.set(id, tracks);
  }
  return found;
}

interface Move {
  what: string;
  stage: string;
  ids: Iterable<string>;
  change: (labels: Labels, id: string) => Labels;
  /** After a cancel, once the labels are as they were: clears the place that was made for them. */
  clearUp: () => Promise<unknown>;
}

function moveLabels({ store }: BehaviorWorkspace, { ids, change, clearUp, ...words }: Move, job: Job) {
  const changes = [...ids].map((id) => ({ id, change: (labels: Labels) => change(labels, id) }));
  return orTakeBack(job, () => editEach(store, { ...words, changes }, job), clearUp);
}

export async function renameEverywhere(space: BehaviorWorkspace, from: string, renamed: Behavior, job: Job = {}) {
  const { folder } = space;
  const listed = space.listed();
  checkNewName(
    renamed.name,
    listed.filter(({ name }) => name !== from),
  );
  const ids = (await tracksEverywhere(space, from, job)).keys();
  const { jabs } = await readSettings(folder);
  if (from === BACKGROUND_CLASS && isMulticlass(jabs)) {
    throw new InputError(`In a multi-class project JABS knows the background as “${from}”, so it cannot be renamed.`);
  }
  const jabsSettings = behaviorSettings(jabs, from);
  const earlier = listed.find(({ name }) => name === from)?.formerNames ?? [];
  const formerNames = [...earlier, from].filter((name) => name !== renamed.name);
  const isTeam = (await listAnnotators(folder)).length > 0;
  await putBehavior(folder, isTeam ? { ...renamed, formerNames } : renamed, { listed, after: from, jabsSettings });
  await space.reloadSettings();
  const move: Move = {
    what: `Renamed ${from} to ${renamed.name}`,
    stage: `Renaming ${from}`,
    ids,
    change: (labels) => renameBehavior(labels, from, renamed.name),
    async clearUp() {
      await unlistBehavior(folder, renamed.name, from);
      const keyHolder = listed.find(({ key }) => key && key === renamed.key);
      if (keyHolder) await putBehavior(folder, keyHolder, { listed });
      await space.reloadSettings();
    },
  };
  await moveLabels(space, move, partOf(job, READING, 1));
  await renameInAudits(folder, from, renamed.name);
  await unlistBehavior(folder, from, renamed.name);
  await space.reloadSettings();
}

/** Moves a behavior's labels to an archive, and returns the archive's name. */
export async function archiveBehavior(space: BehaviorWorkspace, behavior: Behavior, job: Job = {}): Promise<string> {
  const { folder } = space;
  const tracks = await tracksEverywhere(space, behavior.name, job);
  const jabsSettings = behaviorSettings((await readSettings(folder)).jabs, behavior.name);
  const name = await freeArchiveName(folder, behavior.name);
  const stage = `Archiving ${behavior.name}`;
  const videos = [];
  for (const [id, found] of suitsJabs(behavior) ? tracks : []) {
    beginStep(job, READING * (1 + videos.length / tracks.size), stage);
    const context = await space.contextOf(id);
    videos.push({ recording: { ...context, videoName: directoryOf(id) + context.videoName }, tracks: found });
  }
  await folder.write(ownArchive(name), encodeArchivedBehavior({ behavior, jabsSettings, tracks }), { expected: null });
  if (suitsJabs(behavior)) await folder.write(jabsArchive(name), encodeArchive(videos), { expected: null });
  const move: Move = {
    what: `Archived ${behavior.name}`,
    stage,
    ids: tracks.keys(),
    change: (labels) => withoutBehavior(labels, behavior.name),
    clearUp: () => Promise.all([jabsArchive(name), ownArchive(name)].map((path) => folder.remove(path))),
  };
  await moveLabels(space, move, partOf(job, 2 * READING, 1));
  await unlistBehavior(folder, behavior.name);
  await space.reloadSettings();
  return name;
}

/** Brings an archive's behavior and labels back. Labels made since are kept, and so is the archive. */
export async function restoreBehavior(space: BehaviorWorkspace, archive: string, job: Job = {}): Promise<Behavior> {
  const listed = space.listed();
  const { behavior: archived, jabsSettings, tracks } = await readArchive(space.folder, archive, listed);
  const key = listed.some((other) => other.key === archived.key) ? undefined : archived.key;
  const behavior = listed.find(({ name }) => name === archived.name) ?? { ...archived, key };
  await putBehavior(space.folder, behavior, { listed, jabsSettings });
  await space.reloadSettings();
  const all = space.listed();
  const rivals = excludedBy(all.find(({ name }) => name === behavior.name) ?? behavior, all);
  const restore = (labels: Labels, id: string) => ({
    ...labels,
    tracks: mergeTracks(labels.tracks, tracks.get(id) ?? new Map(), () => rivals, 'destination-wins').tracks,
  });
  const move: Move = {
    what: `Restored ${behavior.name}`,
    stage: `Restoring ${behavior.name}`,
    ids: tracks.keys(),
    change: restore,
    async clearUp() {
      if (!listed.includes(behavior)) await unlistBehavior(space.folder, behavior.name).then(space.reloadSettings);
    },
  };
  await moveLabels(space, move, job);
  return behavior;
}

const ownArchive = (name: string) => `${paths.archiveFolder}/${name}.json`;
const jabsArchive = (name: string) => `${paths.jabsArchiveFolder}/${name}.json.gz`;

async function freeArchiveName(folder: Folder, behavior: string): Promise<string> {
  const taken = await listArchives(folder);
  for (let time = Date.now(); ; time += 1000) {
    const name = `${safeName(behavior)}_${fileTimestamp(new Date(time))}`;
    if (!taken.includes(name)) return name;
  }
}

/** The names of our archives and JABS's, newest first: "<safe name>_<date>_<time>". */
export async function listArchives(folder: Folder): Promise<string[]> {
  const entries = await Promise.all([folder.list(paths.archiveFolder), folder.list(paths.jabsArchiveFolder)]);
  const names = entries.flat().flatMap(({ name }) => /^([^.].*_\d{8}_\d{6})\.json(\.gz)?$/.exec(name)?.[1] ?? []);
  return [...new Set(names)].sort((a, b) => b.slice(-15).localeCompare(a.slice(-15)));
}

export async function readArchive(
  folder: Folder,
  name: string,
  listed: readonly Behavior[],
): Promise<ArchivedBehavior> {
  const ours = await folder.read(ownArchive(name));
  if (ours) return parseArchivedBehavior(ours, ownArchive(name));
  const theirs = await folder.read(jabsArchive(name));
  if (!theirs) throw new InputError(`${jabsArchive(name)}: the archive is no longer there.`);
  const videos = [...parseArchive(theirs, jabsArchive(name))].filter(([, tracks]) => tracks.size > 0);
  // An archive without labels has its behavior's name only in the file's.
  const behavior = videos.flatMap(([, tracks]) => [...tracks.keys()]).at(0) ?? name.slice(0, -16);
  return {
    behavior: newBehavior(behavior, listed),
    tracks: new Map(videos.map(([videoName, tracks]) => [withoutExtension(videoName), tracks])),
  };
}
