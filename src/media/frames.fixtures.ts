import { encode } from 'fast-png';
import { joinBytes } from '../core/bytes.ts';
import type { Picture } from '../core/heatmaps/network.ts';
import { asciiBytes } from './bytes.ts';
import { makeBitmapInfo, writeAvi } from './avi/write.ts';

/** An AVI of exactly these pictures, made without ffmpeg. A null is a frame that cannot be decoded; not the first. */
export function losslessVideo(pictures: readonly (Picture | null)[], fps = 30): Uint8Array {
  const { width, height } = pictures[0]!;
  const packets = pictures.map((picture) =>
    picture ? encode({ width, height, data: picture.pixels }, { zlib: { level: 1 } }) : asciiBytes('not a picture'),
  );
  const { bytes } = writeAvi(makeBitmapInfo('MPNG', width, height), packets);
  const video = joinBytes([bytes]);
  const view = new DataView(video.buffer);
  const [frameMicroseconds, streamRate] = [32, 132];
  view.setUint32(frameMicroseconds, Math.round(1e6 / fps), true);
  view.setUint32(streamRate, fps, true);
  return video;
}
