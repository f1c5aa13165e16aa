import { groupBy } from '../../core/collections.ts';
import { type Settings, settingsOf } from '../../formats/boutline/settings.ts';
import type { Folder } from '../../storage/folder.ts';
import { listFiles, mapLimited } from '../files.ts';
import { poseStem, type RecordingFiles } from '../pairing.ts';
import { baseName, directoryOf, withoutExtension } from '../paths.ts';
import { listRecordings, readSettings } from '../project.ts';
import { scanFolder } from '../scan.ts';

/** A recording's files, as paths in the folder that was searched. */
export interface FoundVideo extends RecordingFiles {
  /** What the tables call it: its name without folders, unless another recording has the same. */
  name: string;
  /** The file with its predictions of all behaviors. */
  predictions?: string;
  /** The rate that the project's settings give it. */
  fps?: number;
}

const BESIDE_POSE = /_behavior\.h5$/i;
const PREDICTION_FOLDERS = ['jabs/predictions', 'rotta/predictions', 'predictions'];

/** Where a project at any level above the recording would keep `<inner><recording>.h5`, the nearest first. */
export function projectPredictionPaths(id: string, inner = ''): string[] {
  const parts = id.split('/');
  return parts
    .map((_, depth) => PREDICTION_FOLDERS.map((own) => parts.toSpliced(depth, 0, own + inner).join('/') + '.h5'))
    .reverse()
    .flat();
}

export async function firstExisting(folder: Folder, paths: readonly string[]): Promise<string | undefined> {
  for (const path of paths) if (await folder.stat(path)) return path;
  return undefined;
}

/** The names that tables give to recordings, by id. */
export function tableNames(ids: readonly string[]): Map<string, string> {
  const namesakes = groupBy(ids, baseName);
  return new Map(ids.map((id) => [id, namesakes.get(baseName(id))?.length === 1 ? baseName(id) : id]));
}

/** Predictions that lie apart go to the one recording of their name that has none; the rest stand alone. */
function withStrays(videos: Omit<FoundVideo, 'name'>[], strays: readonly string[], settings: Settings) {
  const idOf = (path: string) => poseStem(path.replace(BESIDE_POSE, '.h5'));
  const byName = groupBy(videos, ({ id }) => baseName(id));
  const alone = [...groupBy(strays, (path) => baseName(idOf(path)))].flatMap(([name, paths]) => {
    const namesakes = byName.get(name) ?? [];
    if (namesakes.length === 1 && paths.length === 1) namesakes[0].predictions ??= paths[0];
    return namesakes.length > 0 ? [] : paths.map((predictions) => ({ id: idOf(predictions), predictions }));
  });
  return [...videos, ...alone.filter(({ id }) => !settingsOf(settings, id).removed)];
}

/**
 * Every recording below a folder, in path order: JABS's pose files with `<video>_behavior.h5` beside them, and JABS and
 * Boutline projects with poses of any format. It reads names, and writes nothing.
 */
export async function findVideos(folder: Folder): Promise<FoundVideo[]> {
  const [media, { settings }, files] = await Promise.all([
    scanFolder(folder),
    readSettings(folder),
    listFiles(folder, '', (path) => /^(jabs|rotta|boutline|node_modules)$/.test(baseName(path))),
  ]);
  const loose = new Set(files.filter((path) => BESIDE_POSE.test(path)));
  const videos = await mapLimited(listRecordings(media, settings), 16, async (recording) => {
    const { id, pose } = recording;
    const stems = pose ? [directoryOf(pose) + baseName(id), poseStem(pose), withoutExtension(pose), id] : [id];
    const beside = stems.map((stem) => `${stem}_behavior.h5`).find((path) => loose.has(path));
    const inProject = projectPredictionPaths(id).filter((path) => path !== pose);
    return { ...recording, predictions: beside ?? (await firstExisting(folder, inProject)) };
  });
  for (const { predictions } of videos) if (predictions) loose.delete(predictions);
  const all: Omit<FoundVideo, 'name'>[] = withStrays(videos, [...loose], settings);
  const names = tableNames(all.map(({ id }) => id));
  return all
    .map((video) => ({ ...video, name: names.get(video.id)!, fps: settingsOf(settings, video.id).fps ?? settings.fps }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
}

export interface FileIn {
  folder: Folder;
  path: string;
}

/** The places that may hold a recording's features, in the order to try them. A `path` is empty or ends in a slash. */
export type FeaturePlaces = (video: RecordingFiles) => FileIn[];

/** `<place>/<video or pose file, without its extension>/<animal>/features.h5` */
export async function findFeatureFile(
  places: FeaturePlaces,
  video: RecordingFiles,
  animal: number,
): Promise<FileIn | undefined> {
  const stems = [...new Set([video.id, baseName(video.id), baseName(withoutExtension(video.pose ?? video.id))])];
  for (const { folder, path: place } of places(video)) {
    const path = await firstExisting(
      folder,
      stems.map((stem) => `${place}${stem}/${animal}/features.h5`),
    );
    if (path) return { folder, path };
  }
  return undefined;
}
