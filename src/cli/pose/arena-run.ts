import { stat } from 'node:fs/promises';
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
import { loadNetworkFile } from './infer-network.ts';

export type ArenaFlags = VideoFlags & NetworkFlags & { model: string };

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

export const DONE = 'it was done before. Add --overwrite to do it again.';

/** Runs a network on each video. The first of `suffixes` is that of the file that is written last. */
export async function runOnVideos(
  inputs: Inputs,
  { task, suffixes, flags, job }: { task: NetworkTask; suffixes: string[]; flags: ArenaFlags; job: Job },
  work: (step: Step) => Promise<Report>,
): Promise<Outcome> {
  refuseSharedNames(inputs.items, flags);
  const network = await openNetwork(await loadNetworkFile(flags.model, flags), { tasks: [task] });
  return eachVideo(inputs, job, async (video, own) => {
    const pathOf = (suffix: string) => stemOf(video, flags) + suffix;
    if (await isDone(suffixes.map(pathOf), inputs, flags)) return DONE;

    async function save(files: ArenaFile[]): Promise<string[]> {
      const paths = files.map(({ suffix }) => pathOf(suffix));
      if (!flags.overwrite) await refuseExisting(paths);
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
