import { join } from 'node:path';
import { isInputError } from '../../core/errors.ts';
import { columnsOf } from '../../core/features/jabs/columns.ts';
import type { JabsDescription } from '../../core/features/jabs/description.ts';
import { MAX_WINDOW_SIZE } from '../../core/features/jabs/window-size.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Pose } from '../../core/pose/pose.ts';
import { writeFeatureFile } from '../../formats/jabs/features-file.node.ts';
import {
  FEATURE_VERSION,
  type FeatureFileInfo,
  PER_FRAME_GROUP,
  readFeatureFileInfo,
  windowGroup,
  writeFeatureGroup,
  writeFeatureHeader,
} from '../../formats/jabs/features.ts';
import { readPoseFile } from '../../formats/registry.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { withSegmentation } from './segmentation.ts';

/** The `features.h5` files of one pose file, under its own identities. Paths are the system's. */
export interface CacheRequest {
  poseFile: string;
  poseHash: string;
  animals: number;
  cmPerPixel?: number;
  /** Everything that the pose file allows. */
  description: JabsDescription;
  /** Gets a folder for each identity. */
  directory: string;
  windowSizes: readonly number[];
  /** Compute even what is there and current. */
  force?: boolean;
}

/** What one file lacks. Plain data, for a worker. */
export interface CacheTask extends Pick<CacheRequest, 'poseFile' | 'poseHash' | 'description' | 'windowSizes'> {
  path: string;
  identity: number;
  /** The file is current, and only gains window sizes. */
  append: boolean;
}

/** Writes one file at a time, here or on another thread. */
export interface CacheWriter {
  write(task: CacheTask, job: Job): Promise<void>;
  close?(): void;
}

export const cachePath = ({ directory }: CacheRequest, identity: number): string =>
  join(directory, String(identity), 'features.h5');

function countColumns(description: JabsDescription) {
  const columns = columnsOf(description);
  const perFrame = columns.filter(({ window }) => !window).length;
  return { perFrame, windowed: columns.length - perFrame };
}

/** A cache that is missing, damaged or of something else is simply made again. */
async function currentInfo(request: CacheRequest, identity: number): Promise<FeatureFileInfo | null> {
  const info = await withFile(cachePath(request, identity), readFeatureFileInfo).catch((error: unknown) => {
    if (isInputError(error)) return null;
    throw error;
  });
  const scale = request.description.units === 'cm' ? Math.fround(request.cmPerPixel!) : undefined;
  const isCurrent =
    info?.version === FEATURE_VERSION &&
    info.identity === identity &&
    info.poseHash === request.poseHash &&
    info.scale === scale;
  return isCurrent ? info : null;
}

/** The work that is left to do. Window sizes that a current file has already are kept. */
export async function planCaches(request: CacheRequest): Promise<CacheTask[]> {
  const { poseFile, poseHash, description } = request;
  const { perFrame, windowed } = countColumns(description);
  const tasks: CacheTask[] = [];
  for (let identity = 0; identity < request.animals; identity++) {
    const info = await currentInfo(request, identity);
    const had = info?.windowSizes ?? [];
    const isWhole =
      info?.groups.get(PER_FRAME_GROUP) === perFrame &&
      had.every((size) => info.groups.get(windowGroup(size)) === windowed);
    const append = isWhole && !request.force;
    const all = [...new Set([...had, ...request.windowSizes])].filter((size) => size >= 1 && size <= MAX_WINDOW_SIZE);
    const windowSizes = all.filter((size) => !append || !had.includes(size));
    if (append && windowSizes.length === 0) continue;
    tasks.push({ poseFile, poseHash, description, windowSizes, identity, append, path: cachePath(request, identity) });
  }
  return tasks;
}

/** Pass the pose if it has been read already. */
export async function writeCache(task: CacheTask, job: Job = {}, loaded?: Pose): Promise<void> {
  const { description, identity, append, windowSizes } = task;
  const pose = await withFile(task.poseFile, async (source) =>
    withSegmentation(loaded ?? (await readPoseFile(source)).pose, source, description, {
      animals: [identity],
      job: { signal: job.signal },
    }),
  );
  const subject = { pose, identity, description };
  const { perFrame, windowed } = countColumns(description);
  const bytes = 4 * pose.frames * ((append ? 0 : perFrame) + windowed * windowSizes.length);
  await writeFeatureFile(task.path, { append, bytes }, async (root, features) => {
    if (!append) {
      writeFeatureHeader(root, subject, task.poseHash);
      await writeFeatureGroup(features, subject, undefined, partOf(job, 0, 0.1));
    }
    const share = 0.9 / windowSizes.length;
    for (const [i, size] of windowSizes.entries())
      await writeFeatureGroup(features, subject, size, partOf(job, 0.1 + i * share, 0.1 + (i + 1) * share));
  });
}
