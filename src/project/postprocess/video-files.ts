import type { Movement } from '../../core/bouts/measures.ts';
import { fileError, isInputError } from '../../core/errors.ts';
import { nameProblem } from '../../core/labels/behavior.ts';
import type { Hdf5Group } from '../../formats/hdf5/nodes.ts';
import { readHdf5 } from '../../formats/hdf5/read.ts';
import { versionInName } from '../../formats/jabs/pose-name.ts';
import { oldSafeName, safeName } from '../../formats/jabs/safe-name.ts';
import { readMovement } from '../../formats/postprocess/movement.ts';
import { readCenters, readPoseSize, type Size } from '../../formats/postprocess/pose-outline.ts';
import { type PredictedClasses, readPredictedClasses } from '../../formats/postprocess/predicted-classes.ts';
import type { Folder } from '../../storage/folder.ts';
import { withSource } from '../files.ts';
import type { RecordingFiles } from '../pairing.ts';
import { readPose } from '../poses.ts';
import { ASSUMED_FPS } from '../timing.ts';
import { type FileIn, firstExisting, type FoundVideo, projectPredictionPaths } from './find.ts';

export function inHdf5<T>({ folder, path }: FileIn, use: (root: Hdf5Group) => T): Promise<T> {
  return withSource(folder, path, (source) => readHdf5(source, use));
}

const isJabsPose = (path: string) => versionInName(path) !== undefined;

/** The number of animals and frames, from the pose file. */
export async function readVideoSize(folder: Folder, video: RecordingFiles): Promise<Size> {
  const { pose: path } = video;
  if (!path) throw fileError(video.video ?? video.id, 'it has no pose file.');
  if (isJabsPose(path)) return inHdf5({ folder, path }, readPoseSize);
  const { pose } = await readPose(folder, { ...video, pose: path });
  return { animals: pose.animals.length, frames: pose.frames };
}

/** What tells the animals apart across videos, where the pose file has it. */
export async function readVideoCenters(folder: Folder, { pose }: RecordingFiles): Promise<number[][] | undefined> {
  return pose && isJabsPose(pose) ? inHdf5({ folder, path: pose }, readCenters) : undefined;
}

/** The video file's own rate, else the project's, else 30. Tables need no pictures, so a bad video is passed over. */
export async function readVideoFps(folder: Folder, { video, fps }: FoundVideo): Promise<number> {
  try {
    if (video) return (await withSource(folder, video, (await import('../../media/probe.ts')).probeVideo)).fps;
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
  return fps ?? ASSUMED_FPS;
}

export function readFeatureMovement(file: FileIn, frames: number): Promise<Movement> {
  return inHdf5(file, (root) => readMovement(root, frames));
}

/** Unfiltered, and under the pose file's own identities. */
export async function readVideoClasses(
  folder: Folder,
  { id, predictions }: FoundVideo,
  behaviors: readonly string[],
): Promise<PredictedClasses> {
  const read = (path: string, wanted: readonly string[]) =>
    inHdf5({ folder, path }, (root) => readPredictedClasses(root, wanted));
  const classes: PredictedClasses = predictions
    ? await read(predictions, behaviors)
    : { available: [], states: new Map() };
  for (const behavior of behaviors.filter((name) => !classes.states.has(name) && !nameProblem(name, []))) {
    // JABS up to 0.17 kept a folder for each behavior.
    const names = [...new Set([safeName(behavior), oldSafeName(behavior)])].filter(Boolean);
    const path = await firstExisting(
      folder,
      names.flatMap((name) => projectPredictionPaths(id, `/${name}`)),
    );
    const old = path === undefined ? undefined : await read(path, [behavior]);
    const states = old?.states.get(behavior);
    if (!states) continue;
    classes.states.set(behavior, states);
    classes.available.push(behavior);
    classes.size ??= old?.size;
  }
  return classes;
}
