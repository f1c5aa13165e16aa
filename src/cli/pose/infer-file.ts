import { mkdir, rmdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileError } from '../../core/errors.ts';
import type { Network, NetworkSource } from '../../formats/onnx/heatmap-network.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { threadFrames } from '../../project/pose-inference/decoder.node.ts';
import type { Means } from '../../project/pose-inference/find-poses.ts';
import { poseFileOf } from '../../project/pose-inference/pose-name.ts';
import { type Destination, type Tracked, trackVideo } from '../../project/pose-inference/track-video.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { explainSystemError } from '../../storage/system-errors.node.ts';
import { multiOptionsIn, type PoseFlags } from './infer-flags.ts';

/** In the output folder. */
const CHECKPOINTS = '.pose-checkpoints';

export interface FileRequest {
  video: string;
  source: NetworkSource;
  flags: PoseFlags;
  outDir: string;
  /** In the output folder; by default, named after the video. */
  file?: string;
  checkpoints?: string;
  beforeWriting?: Destination['beforeWriting'];
}

export function trackFile(request: FileRequest, network: Network, means: Means): Promise<Tracked> {
  const { video: path, source, flags, outDir, checkpoints = CHECKPOINTS } = request;
  return withFile(path, async (video) => {
    if ((await stat(outDir).catch(() => null))?.isFile()) {
      throw fileError(outDir, 'this is a file. Name a folder for the poses.');
    }
    await mkdir(outDir, { recursive: true }).catch((error: unknown) => {
      throw explainSystemError(outDir, error);
    });
    const { mtimeMs: modified } = await stat(path);
    const run = {
      video,
      name: basename(path),
      modified,
      source,
      options: multiOptionsIn(flags),
      folder: nodeFolder(outDir),
      checkpoints,
    };
    const destination = {
      file: request.file ?? poseFileOf(basename(path), network.card),
      replace: flags.overwrite,
      fresh: flags.fresh,
      beforeWriting: request.beforeWriting,
      howToReplace: 'Add --overwrite to replace it, or choose another --out-dir.',
    };
    const tracked = await trackVideo(run, network, destination, { frames: threadFrames(path), ...means });
    // It stays if it holds another run's checkpoint.
    if (!request.checkpoints) await rmdir(join(outDir, CHECKPOINTS)).catch(() => {});
    return tracked;
  });
}
