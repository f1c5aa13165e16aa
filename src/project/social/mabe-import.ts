// A folder in the layout of the 2025 MABe challenge is taken in a file at a time, and each file only once, so that
// later edits stand. The record of that is written last: an import that was cut short is finished at the next opening.
import { z } from 'zod';
import { InputError, isInputError } from '../../core/errors.ts';
import { beginStep, type Job } from '../../core/job.ts';
import { type Behavior, nameProblem, newBehavior } from '../../core/labels/behavior.ts';
import { isBlank, type Labels, NO_LABELS, toTracks } from '../../core/labels/labels.ts';
import { setFullyLabeled } from '../../core/pairs/fully-labeled.ts';
import { tripleText } from '../../core/social/metric.ts';
import { clip, union } from '../../core/tracks/interval.ts';
import { plural } from '../../core/words.ts';
import { formatVersion } from '../../formats/boutline/schemas.ts';
import type { RecordingSettings, Settings } from '../../formats/boutline/settings.ts';
import { FORMAT_VERSION, parseVersioned } from '../../formats/boutline/versioned.ts';
import { encodeJson } from '../../formats/json.ts';
import { type MabeVideo, readAnnotation, readVideoList } from '../../formats/mabe/tables.ts';
import type { Folder } from '../../storage/folder.ts';
import { scratchFolder } from '../../storage/scratch-folder.ts';
import { listBehaviors, putBehavior } from '../behaviors.ts';
import { listFiles, mapLimited, withSource } from '../files.ts';
import { damagedFiles, FILE_ROLES, joinLabels, readLabelFiles, splitLabels } from '../labels/label-files.ts';
import { type Project, readSettings, updateSettings } from '../project.ts';
import type { OldProjectHandling } from '../rotta.ts';
import { isMabeRecording, mabePaths, type Split, subjectIn } from './mabe-layout.ts';

const LAB_TAG = 'lab';
const GROUPS = { animal: 'Own actions', pair: 'Pair actions' };
const LEARNING = { modelPer: LAB_TAG, decoding: 'ratio', folds: 5 };
const MAX_REMARKS = 5;

const recordSchema = z.looseObject({ formatVersion, imported: z.array(z.string()) });

type Listed = MabeVideo & { id: string; split: Split };

async function listedVideos({ folder, recordings }: Project, remarks: string[]): Promise<Listed[]> {
  const ids = new Set(recordings.map(({ id }) => id));
  const lists = (['train', 'test'] as const).map(async (split): Promise<Listed[]> => {
    if (!(await folder.stat(mabePaths.list(split)))) return [];
    const videos = await withSource(folder, mabePaths.list(split), readVideoList).catch((error: unknown) => {
      if (!isInputError(error)) throw error;
      remarks.push(`${error.message} Its videos have no labels, rate or scale until then.`);
      return [];
    });
    return videos.map((own) => ({ ...own, split, id: mabePaths.recording(split, own.lab, own.video) }));
  });
  return (await Promise.all(lists)).flat().filter(({ id }) => ids.has(id));
}

/** Unlabeled frames are absences only for whitelisted triples, and only in a video that has an annotation file. */
async function readVideoLabels(folder: Folder, { id, lab, video, whitelist }: Listed, remarks: string[]) {
  const path = mabePaths.annotation(lab, video);
  const bouts = await withSource(folder, path, readAnnotation);
  const { readMabeOutline } = await import('../../formats/mabe/tracking.ts');
  const { frames, animals } = await withSource(folder, `${id}.parquet`, readMabeOutline);
  const isUsable = (own: Listed['whitelist'][number]) => subjectIn(animals, own) && !nameProblem(own.action, []);
  const lost = bouts.filter((bout) => !isUsable(bout) || bout.start >= frames).length;
  if (lost > 0) remarks.push(`${path}: left out ${plural(lost, 'bout')} of mice or frames that are not tracked.`);
  const triples = [...new Map(bouts.filter(isUsable).map((bout) => [tripleText(bout), bout]))];
  const tracks = triples.map(([text, triple]) => {
    const own = bouts.filter((bout) => tripleText(bout) === text && bout.end > bout.start);
    const track = clip(union(own), { start: 0, end: frames }).map(({ start, end }) => ({ start, end, present: true }));
    return { behavior: triple.action, subject: subjectIn(animals, triple)!, track };
  });
  const complete = whitelist
    .filter(isUsable)
    .map((own) => ({ behavior: own.action, subject: subjectIn(animals, own)! }));
  const labels: Labels = setFullyLabeled({ ...NO_LABELS, tracks: toTracks(tracks) }, complete, frames);
  return { labels, frames, triples: triples.map(([, triple]) => triple) };
}

async function saveUnlessLabeled(folder: Folder, { id, video }: Listed, labels: Labels, frames: number): Promise<void> {
  const files = await readLabelFiles(folder, id);
  const known = joinLabels(files);
  const missing = [...labels.tracks].filter(([behavior]) => !known.tracks.has(behavior));
  if (damagedFiles(files).length > 0 || isBlank({ ...NO_LABELS, tracks: new Map(missing) })) return;
  const joined = { ...known, tracks: new Map([...known.tracks, ...missing]) };
  const next = splitLabels(files, joined, { videoName: `${video}.mp4`, frames, gaps: [], pointBehaviors: [] });
  for (const role of FILE_ROLES) {
    const { path, bytes } = next[role];
    if (bytes && next[role] !== files[role]) await folder.write(path, bytes, { expected: files[role].bytes });
  }
}

/** What the user has set already stays. */
function withVideos(settings: Settings, videos: readonly Listed[]): Settings {
  const entries = new Map(settings.recordings.map((own) => [own.id, own]));
  for (const { id, lab, split, fps, pixelsPerCm, details } of videos) {
    const own: RecordingSettings = entries.get(id) ?? { id };
    const listed = [{ name: LAB_TAG, value: lab }, { name: 'split', value: split }, ...details];
    const tags = [...new Map([...listed, ...(own.tags ?? [])].map((tag) => [tag.name, tag])).values()];
    entries.set(id, { fps, cmPerPixel: pixelsPerCm && 1 / pixelsPerCm, ...own, tags });
  }
  return { learning: LEARNING, ...settings, recordings: [...entries.values()] };
}

/** A pair does one thing at a time, and so does an animal on its own: each kind of action is an exclusive group. */
async function addBehaviors(folder: Folder, triples: Listed['whitelist']): Promise<void> {
  const listed = listBehaviors(await readSettings(folder));
  for (const name of [...new Set(triples.map(({ action }) => action))].sort()) {
    if (listed.some((known) => known.name === name) || nameProblem(name, [])) continue;
    const subject = triples.some(({ action, target }) => action === name && target !== 'self') ? 'pair' : 'animal';
    const behavior: Behavior = { ...newBehavior(name, listed), subject, group: GROUPS[subject] };
    await putBehavior(folder, behavior, { listed });
    listed.push(behavior);
  }
}

async function importInto(project: Project, job: Job): Promise<Project> {
  const { folder } = project;
  const stored = await folder.read(mabePaths.record);
  const imported = new Set(stored ? parseVersioned(recordSchema, stored, mabePaths.record).imported : []);
  const annotations = new Set(await listFiles(folder, mabePaths.annotationFolder));
  const annotationOf = (id: string) => `${id.replace(/^train_tracking/, mabePaths.annotationFolder)}.parquet`;
  const filesOf = (id: string) => [`${id}.parquet`, ...(annotations.has(annotationOf(id)) ? [annotationOf(id)] : [])];
  const isNew = ({ id }: { id: string }) => filesOf(id).some((path) => !imported.has(path));
  if (!project.recordings.filter(isMabeRecording).some(isNew)) return project;
  const remarks: string[] = [];
  const videos = (await listedVideos(project, remarks)).filter(isNew);
  const triples = videos.flatMap(({ whitelist }) => whitelist);
  let added = 0;
  await mapLimited(videos, 4, async (own) => {
    beginStep(job, added / videos.length, 'Reading the labels in the MABe layout');
    if (annotations.has(annotationOf(own.id))) {
      const read = await readVideoLabels(folder, own, remarks).catch((error: unknown) => {
        if (!isInputError(error)) throw error;
        remarks.push(`${error.message} The video has no labels until then.`);
      });
      if (!read) return;
      await saveUnlessLabeled(folder, own, read.labels, read.frames);
      triples.push(...read.triples);
    }
    for (const path of filesOf(own.id)) imported.add(path);
    added++;
  });
  if (videos.length > 0) {
    await addBehaviors(folder, triples);
    await updateSettings(folder, (settings) => withVideos(settings, videos));
    await folder.write(mabePaths.record, encodeJson({ formatVersion: FORMAT_VERSION, imported: [...imported].sort() }));
  }
  const notice = [
    ...(added > 0 ? [`Read ${plural(added, 'video')} in the MABe layout, whose files are left as they are.`] : []),
    ...remarks.sort().slice(0, MAX_REMARKS),
    ...(remarks.length > MAX_REMARKS ? [`There are ${remarks.length - MAX_REMARKS} more such problems.`] : []),
  ];
  return { ...project, ...(await readSettings(folder)), ...(notice.length > 0 && { notice: notice.join(' ') }) };
}

/** The challenge's data often lies where it cannot be written. Then the project is made in memory, each time. */
export async function openMabeProject(project: Project, handling: OldProjectHandling, job: Job = {}): Promise<Project> {
  const inMemory = () => importInto({ ...project, folder: scratchFolder(project.folder) }, job);
  // Damaged settings are never overwritten, and the import cannot do without them.
  if (project.problems.length > 0) return project;
  if (handling === 'read') return inMemory();
  try {
    return await importInto(project, job);
  } catch (error) {
    if (!isInputError(error) || handling === 'copy') throw error;
    const read = await inMemory();
    const refuse = () => Promise.reject(new InputError(error.message, { cause: error }));
    return { ...read, folder: { ...read.folder, write: refuse, remove: refuse } };
  }
}
