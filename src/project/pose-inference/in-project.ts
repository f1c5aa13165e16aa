import { fileError, isInputError } from '../../core/errors.ts';
import type { MultiOptions } from '../../core/heatmaps/multi-options.ts';
import {
  type DeviceChoice,
  type NetworkSettings,
  type NetworkSource,
  withNetwork,
} from '../../formats/onnx/heatmap-network.ts';
import { readFrames } from '../../media/frames.ts';
import { openTrack } from '../../media/open-track.ts';
import { undecodable } from '../../media/track.ts';
import type { Folder } from '../../storage/folder.ts';
import { withSource } from '../files.ts';
import { type Preview, previewOf } from './events.ts';
import type { Means } from './find-poses.ts';
import { optionsFor, posesIn } from './frame-poses.ts';
import { loadNetwork } from './network.ts';
import { poseFileOf } from './pose-name.ts';
import { checkpointOf, type Run, type Tracked, trackVideo } from './track-video.ts';

const CHECKPOINTS = 'boutline/cache/pose';

export interface PoseSetup {
  /** Its path in the project. */
  network: string;
  device: DeviceChoice;
  options?: Partial<MultiOptions>;
}

export interface TrackingRequest extends PoseSetup {
  video: string;
  /** What the pose file's path starts with; by default, the video's without its extension. */
  stem?: string;
  replace?: boolean;
  fresh?: boolean;
}

/** Tries the network, so that one that does not fit is refused here. `options` are its defaults, for several animals. */
export function describeNetwork(source: NetworkSource, settings: NetworkSettings) {
  return withNetwork(source, settings, async ({ card, device }) => ({
    card,
    device,
    options: card.task === 'multi' ? optionsFor(card) : undefined,
  }));
}

export async function tryFrame(
  folder: Folder,
  request: PoseSetup & { video: string; frame: number },
): Promise<Preview> {
  const { video, frame, device, options } = request;
  const picture = await withSource(folder, video, async (source) => {
    const track = await openTrack(source);
    if (!Number.isInteger(frame) || frame < 0 || frame >= track.info.frames) {
      throw fileError(video, `there is no frame ${frame}. Choose one from 0 to ${track.info.frames - 1}.`);
    }
    for await (const { picture } of readFrames(track, [frame])) if (picture) return picture;
    throw fileError(video, undecodable(frame));
  });
  return withNetwork(await loadNetwork(folder, request.network), { device }, async (network) =>
    previewOf(frame, picture, posesIn(await network.look(picture), network.card, options), network.device),
  );
}

function withRun<T>(
  folder: Folder,
  path: string,
  recipe: Pick<Run, 'source' | 'options'>,
  use: (run: Run) => Promise<T>,
): Promise<T> {
  return withSource(folder, path, async (video) => {
    const modified = (await folder.stat(path))?.modified ?? 0;
    return use({ ...recipe, video, name: path, modified, folder, checkpoints: CHECKPOINTS });
  });
}

/** Writes the pose file beside the video, going on where an earlier run with this network and these options ended. */
export async function trackInProject(folder: Folder, request: TrackingRequest, means?: Means): Promise<Tracked> {
  const { video, device, options, replace, fresh } = request;
  const source = await loadNetwork(folder, request.network);
  const howToReplace = 'Choose to replace it, or move it away.';
  return withRun(folder, video, { source, options }, (run) =>
    withNetwork(source, { device }, (network) =>
      trackVideo(
        run,
        network,
        { file: poseFileOf(video, network.card, request.stem), replace, fresh, howToReplace },
        means,
      ),
    ),
  );
}

/** Those of the videos that tracking would resume. It runs no network. */
export async function unfinishedVideos(folder: Folder, videos: readonly string[], setup: Omit<PoseSetup, 'device'>) {
  const unfinished: { video: string; done: number; total: number }[] = [];
  if ((await folder.list(CHECKPOINTS)).length === 0) return unfinished;
  const recipe = { source: await loadNetwork(folder, setup.network), options: setup.options };
  for (const video of videos) {
    try {
      const { done, total } = await withRun(folder, video, recipe, async (run) => (await checkpointOf(run)).read());
      if (done > 0) unfinished.push({ video, done, total });
    } catch (error) {
      // Tracking that video will say what is wrong with it.
      if (!isInputError(error)) throw error;
    }
  }
  return unfinished;
}
