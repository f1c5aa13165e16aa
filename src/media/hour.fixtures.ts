import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cachedDirectory, ffmpeg } from './clips.fixtures.ts';
import { drawNumber } from './frame-number.fixtures.ts';

/** An hour at 30 fps. Frame N shows N modulo `period`. */
export const hour = { frames: 108_000, fps: 30, width: 800, height: 800, period: 250 };

/**
 * The directory of keys.avi and keys.mp4 (H.264, every frame a key, over 1 GB each) and groups.mp4 (a key every 250
 * frames), made on first use by repeating one short piece. It takes 5 GB, so it lives among the temporary files.
 */
export function hourDirectory(): string {
  return cachedDirectory(join(tmpdir(), 'boutline-hour'), JSON.stringify(hour), (directory) => {
    const { frames, fps, width, height, period } = hour;
    const pixels = Buffer.concat(
      Array.from({ length: period }, (_, frame) => drawNumber(frame, width / 4, height / 4)),
    );
    // The noise stands in for bedding, and gives the frames about the size of a real recording's.
    const encode =
      `-f rawvideo -pix_fmt gray -s ${width / 4}x${height / 4} -r ${fps} -i - ` +
      `-vf format=yuv420p,noise=c0s=14,scale=${width}:${height} -c:v libx264 -preset veryfast -sc_threshold 0`;
    ffmpeg(directory, `${encode} -g 1 -qp 33 piece.avi`, pixels);
    ffmpeg(directory, `${encode} -g ${period} -crf 23 piece.mp4`, pixels);
    const repeat = `-stream_loop ${frames / period - 1}`;
    ffmpeg(directory, `${repeat} -i piece.avi -c copy -r ${fps} keys.avi`);
    ffmpeg(directory, `-i keys.avi -c copy keys.mp4`);
    ffmpeg(directory, `${repeat} -i piece.mp4 -c copy groups.mp4`);
  });
}
