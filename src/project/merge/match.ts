import { type RecordingSettings, settingsOf } from '../../formats/boutline/settings.ts';
import { parseLinks } from '../../formats/boutline/links.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { videoMetadata } from '../../formats/jabs/project.ts';
import type { JsonObject } from '../../formats/json.ts';
import type { Folder } from '../../storage/folder.ts';
import { readFacts } from '../facts.ts';
import { withSource } from '../files.ts';
import { comparable, type RecordingFiles } from '../pairing.ts';
import { paths } from '../paths.ts';
import { jabsVideoKey, listRecordings, type Project } from '../project.ts';

/** Where one of the source's recordings goes. */
export interface Match {
  /** As the destination has it, or will. */
  files: RecordingFiles;
  /** The destination does not list it now. */
  isNew: boolean;
  copies: { path: string; size: number }[];
  /** What the source knows of a recording that the destination has never had. */
  settings?: RecordingSettings;
  metadata?: JsonObject;
}

async function sameContent(a: Folder, pathInA: string, b: Folder, pathInB: string): Promise<boolean> {
  if ((await a.stat(pathInA))?.size !== (await b.stat(pathInB))?.size) return false;
  return (await withSource(a, pathInA, poseHash)) === (await withSource(b, pathInB, poseHash));
}

/** Untracked instances are linked into animals when a pose file is first read, so one file can be linked two ways. */
async function linksOf(folder: Folder, files: RecordingFiles): Promise<string | undefined> {
  await readFacts(folder, files);
  const bytes = await folder.read(paths.links(files.id));
  return bytes ? parseLinks(bytes, paths.links(files.id)).links.join() : undefined;
}

/** Why labels made on one of two recordings of the same name would not hold for the other, if they would not. */
async function difference(to: Folder, ours: RecordingFiles, from: Folder, theirs: RecordingFiles) {
  if (!ours.pose && !theirs.pose && ours.video && theirs.video) {
    return (await sameContent(to, ours.video, from, theirs.video)) ? undefined : 'the two videos differ';
  }
  if (!ours.pose || !theirs.pose) return 'only one of the two projects has a pose file for it';
  if (!(await sameContent(to, ours.pose, from, theirs.pose))) {
    return 'the two pose files differ, so their animals and frames may not be the same';
  }
  if (!(await from.stat(paths.links(theirs.id)))) return undefined;
  const isLinkedAlike = (await linksOf(to, ours)) === (await linksOf(from, theirs));
  return isLinkedAlike ? undefined : 'the two projects link its instances into animals differently';
}

/** Returns a function that finds a recording's place by its name and its pose file, or says why it has none. */
export function recordingMatcher(destination: Project, source: Project) {
  const [to, from] = [destination.folder, source.folder];
  const entries = destination.settings.recordings.map((entry) => ({ ...entry, removed: undefined }));
  const all = listRecordings(destination.media, { ...destination.settings, recordings: entries });
  const byName = new Map(all.map((files) => [comparable(files.id), files]));

  return async (theirs: RecordingFiles): Promise<Match | string> => {
    const ours = all.find(({ id }) => id === theirs.id) ?? byName.get(comparable(theirs.id));
    const problem = ours && (await difference(to, ours, from, theirs));
    if (problem) return problem;
    // The video goes last: JABS cannot open a project in which one lacks its pose file.
    const wanted = !ours
      ? [paths.links(theirs.id), theirs.pose, theirs.video]
      : [!ours.video && ours.id === theirs.id ? theirs.video : undefined];
    const copies: Match['copies'] = [];
    for (const path of wanted.filter((path) => path !== undefined)) {
      const stat = await from.stat(path);
      if (!stat) continue;
      if (!(await to.stat(path))) copies.push({ path, size: stat.size });
      else if (!(await sameContent(to, path, from, path))) return `the destination has another file called ${path}`;
    }
    if (ours) return { files: ours, isNew: settingsOf(destination.settings, ours.id).removed === true, copies };
    const own = settingsOf(source.settings, theirs.id);
    const fps = own.fps ?? (theirs.video ? undefined : source.settings.fps);
    const metadata = videoMetadata(source.jabs, jabsVideoKey(theirs));
    return { files: theirs, isNew: true, copies, settings: { ...own, ...(fps && { fps }) }, metadata };
  };
}
