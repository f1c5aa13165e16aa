import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { isInputError } from '../../core/errors.ts';
import type { NetworkTask } from '../../core/heatmaps/network.ts';
import type { Job } from '../../core/job.ts';
import { type Network, type NetworkSource, withNetwork } from '../../formats/onnx/heatmap-network.ts';
import { probeVideo } from '../../media/probe.ts';
import type { VideoInfo } from '../../media/video.ts';
import { groupBy } from '../../core/collections.ts';
import { mapLimited } from '../../project/files.ts';
import { withFile } from '../../storage/file-source.node.ts';
import type { Input } from './inputs.ts';
import type { Cost } from './plan.ts';

/** Only a few videos of each type are counted: this runs on a login node, which others share. */
const SAMPLES = 5;
const SECONDS_PER_FILE = 5;
/** For decoding a frame, and for finding the peaks in its maps. */
const SECONDS_PER_PIXEL = 30e-9;
/** The decoder's thread, and the process that hands out the videos. */
const BASE_MEGABYTES = 500;
/** Held until the end, and again in the file that is being made. */
const BYTES_PER_POINT = 64;
const GUESSED_ANIMALS = 4;

/** Times the network on a blank frame. The first run also allocates, so it is left out. */
async function secondsPerFrame(network: Network, { width, height }: VideoInfo): Promise<number> {
  const picture = { width, height, pixels: new Uint8Array(4 * width * height) };
  await network.look(picture);
  const began = performance.now();
  await network.look(picture);
  return (performance.now() - began) / 1000 / network.batch + SECONDS_PER_PIXEL * width * height;
}

/** For a network that finds something other than poses. */
interface Looking {
  tasks?: NetworkTask[];
  framesSeen?: (frames: number, info: VideoInfo) => number;
}

/** Scales a few videos to the others by their sizes. A bad one is left for its task to report. */
export async function estimateTracking(
  inputs: readonly Input[],
  source: NetworkSource,
  job: Job,
  { tasks, framesSeen = (frames) => frames }: Looking = {},
): Promise<Cost[]> {
  job.progress?.(0, 'Estimating time and memory');
  const files = await mapLimited(inputs, 16, async ({ path }) => ({
    path,
    type: extname(path).toLowerCase(),
    bytes: (await stat(path).catch(() => null))?.size ?? 0,
  }));
  const samples: ((typeof files)[number] & { info: VideoInfo })[] = [];
  for (const alike of groupBy(files, ({ type }) => type).values()) {
    const bySize = alike.toSorted((a, b) => b.bytes - a.bytes);
    const step = Math.ceil(bySize.length / SAMPLES);
    for (const file of bySize.filter((_, i) => i % step === 0)) {
      job.signal?.throwIfAborted();
      const info = await withFile(file.path, probeVideo).catch(() => null);
      if (info) samples.push({ ...file, info });
    }
  }
  return withNetwork(source, { device: 'cpu', threads: 1, tasks }, async (network) => {
    const times = new Map<string, number>();
    const sizeOf = ({ width, height }: VideoInfo) => `${width} ${height}`;
    for (const { info } of samples) {
      if (times.has(sizeOf(info))) continue;
      const seconds = await secondsPerFrame(network, info).catch((error: unknown) => {
        if (!isInputError(error)) throw error;
      });
      times.set(sizeOf(info), seconds ?? 0);
    }
    const { task, keypoints } = network.card;
    const bytesPerFrame = BYTES_PER_POINT * keypoints.length * (task === 'multi' ? GUESSED_ANIMALS : 1);
    const running = BASE_MEGABYTES + process.resourceUsage().maxRSS / 1024;
    return files.map(({ path, type, bytes }) => {
      const own = samples.filter((sample) => sample.path === path);
      const guesses = (own.length > 0 ? own : samples.filter((sample) => sample.type === type)).map((sample) => {
        const frames = framesSeen((sample.info.frames * bytes) / sample.bytes, sample.info);
        return { frames, seconds: frames * times.get(sizeOf(sample.info))! };
      });
      const most = (key: 'frames' | 'seconds') => Math.max(0, ...guesses.map((guess) => guess[key]));
      return {
        seconds: SECONDS_PER_FILE + most('seconds'),
        megabytes: running + (most('frames') * bytesPerFrame) / 2 ** 20,
      };
    });
  });
}
