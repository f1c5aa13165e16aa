import type { Job } from '../../core/job.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { decodeWithFfmpeg } from '../ffmpeg/decode.ts';
import type { VideoTrack } from '../track.ts';
import { lostPicture, type Picture } from './draw.ts';
import { encodePictures, GROUP_FRAMES } from './encode.ts';
import { startMp4 } from './mp4.ts';
import type { Sink } from './sink.ts';
import { evenSize, rgbaToYuv, yuvBytes } from './yuv.ts';

export interface ClipRequest {
  /** Frames of the video. */
  range: Interval;
  /** Draws on a frame of the video, which is upright. */
  paint?: (picture: Picture, frame: number) => void;
  /** The most memory to spend on pictures that wait for the encoder. */
  batchBytes?: number;
}

const BATCH_BYTES = 192 << 20;
/** A batch holds the thread, so this is also how long cancelling can take. */
const BATCH_FRAMES = 4 * GROUP_FRAMES;
/** Decoding's share of the time that a batch takes. */
const DECODING = 0.35;

/** Lets a worker's messages and a terminal's signals in. */
const pause = () => new Promise((resolve) => setTimeout(resolve));

/**
 * Writes exactly these frames as H.264 in MP4, a batch at a time, so that memory grows neither with the video nor with
 * the clip. Returns the frames that could not be decoded: a crossed-out picture keeps the place of each.
 */
export async function writeClip(track: VideoTrack, request: ClipRequest, sink: Sink, job: Job = {}): Promise<number[]> {
  const { range, paint, batchBytes = BATCH_BYTES } = request;
  const { width, height, fps } = track.info;
  const length = range.end - range.start;
  if (!(range.start >= 0 && length > 0 && range.end <= track.info.frames)) {
    throw new RangeError(`The video has no frames [${range.start}, ${range.end}).`);
  }
  const size = { width, height };
  const pictureBytes = yuvBytes(size);
  const batchLength = Math.min(length, BATCH_FRAMES, Math.max(2, Math.floor(batchBytes / pictureBytes)));
  const yuv = new Uint8Array(batchLength * pictureBytes);
  const mp4 = await startMp4(sink, evenSize(size), fps, length);
  const lost: number[] = [];

  async function reached(frames: number): Promise<void> {
    job.progress?.(frames / length, 'Writing the clip');
    await pause();
    job.signal?.throwIfAborted();
  }

  await reached(0);
  for (let first = range.start; first < range.end; first += batchLength) {
    const frames = Array.from({ length: Math.min(batchLength, range.end - first) }, (_, i) => first + i);
    const missing = new Set(frames);
    const put = (frame: number, picture: Picture) => {
      paint?.(picture, frame);
      rgbaToYuv(picture.rgba, size, yuv.subarray((frame - first) * pictureBytes));
    };
    await decodeWithFfmpeg(track, frames, (frame, rgba) => {
      if (missing.delete(frame)) put(frame, { ...size, rgba });
    });
    for (const frame of missing) put(frame, lostPicture(size));
    lost.push(...missing);
    await reached(first - range.start + DECODING * frames.length);
    const pictures = await encodePictures(yuv.subarray(0, frames.length * pictureBytes), size, fps);
    for (const picture of pictures) await mp4.add(picture);
    await reached(first - range.start + frames.length);
  }
  await mp4.finish();
  return lost;
}
