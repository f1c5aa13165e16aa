import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { fileError } from '../../core/errors.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import { NO_SETTINGS, settingsOf } from '../../formats/boutline/settings.ts';
import { readJabsPredictions } from '../../formats/jabs/predictions.ts';
import { behaviorInFile, behaviorsInFile } from '../../project/clips/behavior.ts';
import { type PlacedPoses, readPlacedPoses } from '../../project/clips/poses.ts';
import { readLabels } from '../../project/labels/recovery.ts';
import { paths, withoutExtension } from '../../project/paths.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { scratchFolder } from '../../storage/scratch-folder.ts';
import { openUntouched } from './clip-files.ts';

const inFolder = (root: string, path: string) => relative(root, path).split(sep).join('/');

/** The nearest folder above a file in which Boutline has kept settings or identities. */
export function projectAbove(path: string): string | undefined {
  const directory = dirname(resolve(path));
  if ([paths.settings, 'boutline/identities'].some((own) => existsSync(join(directory, own)))) return directory;
  return dirname(directory) === directory ? undefined : projectAbove(directory);
}

interface Alignment {
  offset: number;
  corrections: readonly Correction[];
  poses?: PlacedPoses;
}

async function readLoosePoses(video: string, pose: string): Promise<PlacedPoses> {
  await withFile(pose, async () => {});
  // A DeepLabCut project keeps its skeleton one folder above its poses.
  const root = resolve(pose, '../..');
  const files = { id: withoutExtension(basename(pose)), video: basename(video), pose: inFolder(root, pose) };
  return readPlacedPoses({ folder: scratchFolder(nodeFolder(root)), settings: NO_SETTINGS }, files, []);
}

/** Files that are a recording of a project go together as they do in the app. */
export async function readAlignment(video: string, pose: string | undefined): Promise<Alignment> {
  const root = projectAbove(video);
  if (root) {
    const project = await openUntouched(root);
    const files = project.recordings.find((recording) => recording.video === inFolder(root, video));
    if (files?.pose && (pose === undefined || inFolder(root, pose) === files.pose)) {
      const { corrections } = await readLabels(project.folder, files.id);
      const poses = pose ? await readPlacedPoses(project, { ...files, pose: files.pose }, corrections) : undefined;
      return { offset: settingsOf(project.settings, files.id).offset ?? 0, corrections, poses };
    }
  }
  return { offset: 0, corrections: [], poses: pose ? await readLoosePoses(video, pose) : undefined };
}

export async function readBehaviorFile(path: string, name: string | undefined, { corrections, poses }: Alignment) {
  const file = await withFile(path, readJabsPredictions);
  const names = behaviorsInFile(file);
  if (names.length === 0) throw fileError(path, 'it holds predictions of no behavior.');
  const wanted = name ?? (names.length === 1 ? names[0] : undefined);
  const found = wanted === undefined ? undefined : behaviorInFile(file, wanted, corrections);
  if (!found) {
    const problem = name === undefined ? 'it holds several behaviors' : `it has no predictions of “${name}”`;
    throw fileError(path, `${problem}. Give --behavior one of: ${names.join(', ')}.`);
  }
  if (poses && file.frames !== poses.pose.frames) {
    const counts = `its predictions are for ${file.frames} frames, and the pose file has ${poses.pose.frames}`;
    throw fileError(path, `${counts}. Give the pose file that was classified.`);
  }
  return { tracks: found.tracks, frames: file.frames };
}
