import { access, constants, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { fileError } from '../../core/errors.ts';
import type { NetworkTask } from '../../core/heatmaps/network.ts';
import type { Job } from '../../core/job.ts';
import { openNetwork } from '../../formats/onnx/heatmap-network.ts';
import { openTrack } from '../../media/open-track.ts';
import type { ArenaFile, Viewing } from '../../project/pose-inference/arena-video.ts';
import { writeFileAtomic } from '../../storage/atomic-write.node.ts';
import { withFile } from '../../storage/file-source.node.ts';
import type { Outcome } from '../command.ts';
import { refuseExisting } from '../output.ts';
import {
  eachVideo,
  type Inputs,
  refuseSharedNames,
  type Report,
  stemOf,
  type Video,
  type VideoFlags,
} from './arena-videos.ts';
import type { NetworkFlags } from './infer-flags.ts';
import { frameSizeOf, loadNetworkFile } from './infer-network.ts';

/** What a batch sets. It tells the notices itself. */
interface InBatch {
  threads?: number;
  isQuiet?: boolean;
  beforeWriting?: () => Promise<void>;
}

export type ArenaFlags = VideoFlags & NetworkFlags & { model: string } & InBatch;

interface Step {
  video: Video;
  viewing: Viewing;
  job: Job;
  /** Writes the video's files in this order, and returns their paths. */
  save: (files: ArenaFile[]) => Promise<string[]>;
}

/** Whether a video of a folder or list has been done. A single one that has is refused, before any work. */
export async function isDone(
  paths: readonly string[],
  { isMany }: Inputs,
  { overwrite }: VideoFlags,
): Promise<boolean> {
  if (overwrite) return false;
  if (isMany && (await stat(paths[0]).catch(() => null))) return true;
  await refuseExisting(paths);
  return false;
}

/** Hours of work should not end in finding that the result has nowhere to go. */
async function refuseUnwritable(directory: string): Promise<void> {
  const found = await stat(directory).catch(() => null);
  if (!found) return dirname(directory) === directory ? undefined : refuseUnwritable(dirname(directory));
  if (!found.isDirectory()) throw fileError(directory, 'this is a file. Name a folder with --out-dir.');
  await access(directory, constants.W_OK).catch((error: unknown) => {
    throw fileError(directory, 'this folder cannot be written to. Name another with --out-dir.', error);
  });
}

export const DONE = 'it was done before. Add --overwrite to do it again.';

/** Runs a network on each video. The first of `suffixes` is that of the file that is written last. */
export async function runOnVideos(
  inputs: Inputs,
  { task, suffixes, flags, job }: { task: NetworkTask; suffixes: string[]; flags: ArenaFlags; job: Job },
  work: (step: Step) => Promise<Report>,
): Promise<Outcome> {
  refuseSharedNames(inputs.items, flags);
  const settings = { tasks: [task], threads: flags.threads, frameSize: frameSizeOf(inputs.items[0].path) };
  const network = await openNetwork(await loadNetworkFile(flags.model, flags), settings);
  return eachVideo({ ...inputs, isQuiet: flags.isQuiet }, job, async (video, own) => {
    const pathOf = (suffix: string) => stemOf(video, flags) + suffix;
    if (await isDone(suffixes.map(pathOf), inputs, flags)) return DONE;
    await refuseUnwritable(dirname(pathOf('')));

    async function save(files: ArenaFile[]): Promise<string[]> {
      const paths = files.map(({ suffix }) => pathOf(suffix));
      if (!flags.overwrite) await refuseExisting(paths);
      await flags.beforeWriting?.();
      for (const [index, { bytes }] of files.entries()) {
        own.signal?.throwIfAborted();
        await writeFileAtomic(paths[index], await bytes());
      }
      return paths;
    }

    return withFile(video.path, async (source) => {
      const viewing = { name: video.path, track: await openTrack(source), network };
      return work({ video, viewing, job: own, save });
    });
  }).finally(() => network.close());
}
