import { decodeWithFfmpeg } from '../ffmpeg/decode.ts';
import type { VideoTrack } from '../track.ts';
import type { Picture } from './messages.ts';
import { pictureMaker } from './pictures.ts';
import { DecodeError, supportedConfig, WebDecoder } from './web-decoder.ts';

/** Lends `use` the upright picture of each of `frames`, which ascend. Those that are damaged are left out. */
export async function eachPicture(
  track: VideoTrack,
  frames: readonly number[],
  use: (frame: number, picture: Picture) => void,
): Promise<void> {
  const missing = new Set(frames);
  const pictures = pictureMaker(track);

  function lend(frame: number, picture: Picture): void {
    try {
      if (missing.delete(frame)) use(frame, picture);
    } finally {
      picture.close();
    }
  }

  const config = await supportedConfig(track);
  const web =
    config &&
    new WebDecoder(track, config, async (decoded) => {
      if (missing.has(decoded.timestamp)) lend(decoded.timestamp, (await pictures.fromDecoded(decoded)).picture);
    });
  try {
    for (const frame of frames) {
      const { key } = await track.route(frame);
      try {
        while (web && missing.has(frame)) await web.advance(frame, key);
      } catch (error) {
        if (!(error instanceof DecodeError)) throw error;
      }
      if (!missing.has(frame)) continue;
      const group: number[] = [];
      for (const other of missing) if (track.allKeys || (await track.route(other)).key === key) group.push(other);
      await decodeWithFfmpeg(track, group, (decoded, rgba) => lend(decoded, pictures.fromRgba(rgba).picture));
      for (const lost of group) missing.delete(lost);
    }
  } finally {
    web?.close();
  }
}
