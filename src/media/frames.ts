import type { Picture } from '../core/heatmaps/network.ts';
import type { Interval } from '../core/tracks/interval.ts';
import { decodeWithFfmpeg } from './ffmpeg/decode.ts';
import { webPictures } from './frames-web.ts';
import type { VideoTrack } from './track.ts';

export interface Frame {
  frame: number;
  /** Upright, and the receiver's to keep. Null where the file is too damaged to decode. */
  picture: Picture | null;
}

/** A range, or frame numbers that ascend. */
export type FrameChoice = Interval | readonly number[];

/** The most memory for pictures that were decoded and not yet asked for. */
const BATCH_BYTES = 96 << 20;
/** Starting ffmpeg costs as much as decoding some frames, so short groups of pictures are decoded together. */
const ENOUGH_FRAMES = 100;

export const batchLength = ({ info }: VideoTrack): number =>
  Math.max(2, Math.min(300, Math.floor(BATCH_BYTES / (4 * info.width * info.height))));

function* numbersOf({ info }: VideoTrack, choice: FrameChoice): Generator<number> {
  const [first, last] = 'start' in choice ? [choice.start, choice.end - 1] : [choice[0], choice.at(-1)!];
  if (first < 0 || last >= info.frames) throw new RangeError(`The video has no frames ${first} to ${last}.`);
  if ('start' in choice) for (let frame = first; frame <= last; frame++) yield frame;
  else yield* choice;
}

/** Frames that one pass of a decoder serves well: a pass ends at a key frame where it can, and skips no whole group. */
async function* passes(track: VideoTrack, choice: FrameChoice, most: number): AsyncGenerator<number[]> {
  const enough = Math.min(ENOUGH_FRAMES, batchLength(track));
  let frames: number[] = [];
  let groupStart = 0;
  let previous = { key: -1, packet: -1 };
  for (const frame of numbersOf(track, choice)) {
    const route = await track.route(frame);
    if (route.key !== previous.key) {
      const skips = !track.allKeys && frame - frames.at(-1)! > 1 && route.key > previous.packet + 1;
      if (frames.length >= enough || (frames.length > 0 && skips)) yield frames.splice(0);
      groupStart = frames.length;
    }
    if (frames.length >= most) {
      yield frames.slice(0, groupStart || most);
      [frames, groupStart] = [frames.slice(groupStart || most), 0];
    }
    frames.push(frame);
    previous = route;
  }
  if (frames.length > 0) yield frames;
}

async function decodePass(track: VideoTrack, frames: readonly number[], take: (frame: Frame) => void): Promise<void> {
  const { width, height } = track.info;
  let next = 0;
  await decodeWithFfmpeg(track, frames, (frame, rgba) => {
    while (frames[next] < frame) take({ frame: frames[next++], picture: null });
    if (frames[next] === frame) take({ frame: frames[next++], picture: { width, height, pixels: rgba.slice() } });
  });
  while (next < frames.length) take({ frame: frames[next++], picture: null });
}

/** Exactly these frames, in order, each once. Memory does not grow with their number. */
export async function* readFrames(track: VideoTrack, choice: FrameChoice): AsyncGenerator<Frame, void> {
  const web = await webPictures(track);
  try {
    for await (const frames of passes(track, choice, batchLength(track))) {
      let done = 0;
      for (; web && done < frames.length; done++) {
        const picture = await web.read(frames[done], choice);
        if (!picture) break;
        yield { frame: frames[done], picture };
      }
      const ready: Frame[] = [];
      if (done < frames.length) await decodePass(track, frames.slice(done), (frame) => ready.push(frame));
      for (let frame; (frame = ready.shift());) yield frame;
    }
  } finally {
    web?.close();
  }
}

/**
 * The same frames, for a thread that can block in `take` until there is room. No picture is held, so a pass runs through
 * a whole group of pictures however long it is, and nothing is decoded twice.
 */
export async function pushFrames(track: VideoTrack, choice: FrameChoice, take: (frame: Frame) => void): Promise<void> {
  for await (const frames of passes(track, choice, Infinity)) await decodePass(track, frames, take);
}

/** `readFrames`, or something that does the same in another thread. */
export type FrameReader = (track: VideoTrack, choice: FrameChoice) => AsyncIterable<Frame>;
