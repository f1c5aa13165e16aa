import { InputError, isInputError } from '../core/errors.ts';
import type { Job } from '../core/job.ts';
import { encodeSettings, NO_SETTINGS, parseSettings, type Settings } from '../formats/boutline/settings.ts';
import { sortedKeys } from '../formats/jabs/project.ts';
import { encodeJson, type JsonObject, parseJsonObject } from '../formats/json.ts';
import type { Folder } from '../storage/folder.ts';
import { updateFile } from './files.ts';
import type { RecordingFiles } from './pairing.ts';
import { baseName, directoryOf, paths } from './paths.ts';
import type { OldProjectHandling } from './rotta.ts';
import { type MediaFiles, scanFolder } from './scan.ts';
import { listRecordings } from './setup/list-recordings.ts';
import { isMabeRecording } from './social/mabe-layout.ts';

/** What a project holds, as plain data that can be sent to a worker. */
export interface ProjectIndex {
  media: MediaFiles;
  recordings: RecordingFiles[];
  settings: Settings;
  /** `jabs/project.json`, as parsed; empty if there is none. */
  jabs: JsonObject;
  /** Why a settings file could not be read. The project opens without it, and it is not overwritten. */
  problems: string[];
  /** What opening did about an old rotta/ project. */
  notice?: string;
}

export interface Project extends ProjectIndex {
  folder: Folder;
}

const settingsFile = {
  parse: (bytes: Uint8Array | null) => (bytes ? parseSettings(bytes, paths.settings) : NO_SETTINGS),
  encode: encodeSettings,
};

const jabsFile = {
  parse: (bytes: Uint8Array | null) => (bytes ? parseJsonObject(bytes, paths.jabsProject) : {}),
  encode: (project: JsonObject) => encodeJson(sortedKeys(project)),
};

/** Lists a folder's recordings and reads its settings. Videos, poses and labels are read when they are needed. */
export async function openProject(
  folder: Folder,
  old: OldProjectHandling = 'copy-or-read',
  scanned?: MediaFiles,
  job: Job = {},
): Promise<Project> {
  const [media, settings, isOld] = await Promise.all([
    scanned ?? scanFolder(folder, job),
    readSettings(folder),
    awaitsCopy(folder),
  ]);
  const project = { folder, media, recordings: listRecordings(media, settings.settings), ...settings };
  if (project.recordings.some(isMabeRecording))
    return (await import('./social/mabe-import.ts')).openMabeProject(project, old, job);
  return isOld ? (await import('./rotta.ts')).openOldProject(project, old, job) : project;
}

async function awaitsCopy(folder: Folder): Promise<boolean> {
  const entries = await folder.list('rotta');
  return (
    entries.some(({ name }) => /^(project\.json|annotations)$/.test(name)) && !(await folder.stat(paths.rottaRecord))
  );
}

export async function readSettings(folder: Folder): Promise<Pick<ProjectIndex, 'settings' | 'jabs' | 'problems'>> {
  const problems: string[] = [];
  const read = async <T>(path: string, parse: (bytes: Uint8Array | null) => T) => {
    const bytes = await folder.read(path);
    try {
      return parse(bytes);
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(`${error.message} The project opens without these settings; labels are not affected.`);
      return parse(null);
    }
  };
  const [settings, jabs] = await Promise.all([
    read(paths.settings, settingsFile.parse),
    read(paths.jabsProject, jabsFile.parse),
  ]);
  return { settings, jabs, problems };
}

export { listRecordings };

export function findRecording({ recordings }: Pick<ProjectIndex, 'recordings'>, id: string): RecordingFiles {
  const found = recordings.find((recording) => recording.id === id);
  if (!found) throw new InputError(`There is no recording called “${id}” in this project.`);
  return found;
}

/** The name by which JABS knows a recording. With no video, that is an MP4 of the pose file's stem. */
export function jabsVideoName({ id, video }: RecordingFiles): string {
  return video ? baseName(video) : `${baseName(id)}.mp4`;
}

/** Its key in `jabs/project.json`: the same, with its subfolder, so that two videos of one name stay apart. */
export const jabsVideoKey = (files: RecordingFiles): string => directoryOf(files.id) + jabsVideoName(files);

export function updateSettings(folder: Folder, update: (settings: Settings) => Settings): Promise<Settings> {
  return updateFile(folder, paths.settings, settingsFile, update);
}

export function updateJabsProject(folder: Folder, update: (project: JsonObject) => JsonObject): Promise<JsonObject> {
  return updateFile(folder, paths.jabsProject, jabsFile, update);
}
