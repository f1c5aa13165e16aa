import { encode } from 'fast-png';
import { fileError } from '../../core/errors.ts';
import type { Geometry } from '../../core/heatmaps/channel.ts';
import type { HeatMaps } from '../../core/heatmaps/network.ts';
import type { Job } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import type { Network } from '../../formats/onnx/heatmap-network.ts';
import type { Picture } from '../../media/clips/draw.ts';
import { type FrameChoice, type FrameReader, readFrames } from '../../media/frames.ts';
import { undecodable, type VideoTrack } from '../../media/track.ts';

/** An open video, and the network that looks at it. */
export interface Viewing {
  /** The video's name, for messages. */
  name: string;
  track: VideoTrack;
  network: Network;
  /** In place of `readFrames`, to decode in another thread. */
  frames?: FrameReader;
}

/** A file to write. Its name is the video's, without the extension, and then `suffix`. */
export interface ArenaFile {
  suffix: string;
  bytes: () => Uint8Array | Promise<Uint8Array>;
}

const BREATH_MS = 50;

/**
 * Runs the network on these frames, one at a time, and gives `use` its maps. Returns a notice about the frames that
 * could not be decoded, if there were any.
 */
export async function eachMap(
  { name, track, network, frames = readFrames }: Viewing,
  choice: FrameChoice,
  { job, stage }: { job: Job; stage: string },
  use: (frame: number, maps: HeatMaps, geometry: Geometry) => void,
): Promise<string[]> {
  const total = 'start' in choice ? choice.end - choice.start : choice.length;
  let [done, lost, firstLost, breathed] = [0, 0, Infinity, -Infinity];
  job.progress?.(0, stage);
  for await (const { frame, picture } of frames(track, choice)) {
    if (performance.now() - breathed > BREATH_MS) {
      job.progress?.(done / total, stage);
      // Lets a worker's messages and a terminal's signals in.
      await new Promise((resolve) => setTimeout(resolve));
      breathed = performance.now();
    }
    job.signal?.throwIfAborted();
    done++;
    if (picture) {
      const { maps, window, scale } = await network.look(picture);
      use(frame, maps, { scale, width: window.width, height: window.height });
    } else [lost, firstLost] = [lost + 1, Math.min(firstLost, frame)];
  }
  if (lost === total) throw fileError(name, undecodable(firstLost));
  return lost > 0 ? [`${name}: ${plural(lost, 'frame')} could not be decoded, from frame ${firstLost} on.`] : [];
}

/** One frame as a PNG, after `paint` has drawn on it. */
export async function paintedFrame({ name, track }: Viewing, frame: number, paint: (picture: Picture) => void) {
  for await (const { picture } of readFrames(track, [frame])) {
    if (!picture) break;
    const { width, height } = picture;
    const rgba = new Uint8Array(picture.pixels);
    paint({ width, height, rgba });
    return encode({ width, height, data: rgba });
  }
  throw fileError(name, undecodable(frame));
}
