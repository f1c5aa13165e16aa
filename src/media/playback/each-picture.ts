import { decodeWithFfmpeg } from '../ffmpeg/decode.ts';
import type { VideoTrack } from '../track.ts';
import type { Picture } from './messages.ts';
import { type Part, pictureMaker } from './pictures.ts';
import { DecodeError, supportedConfig, WebDecoder } from './web-decoder.ts';

/**
 * Lends `use` an upright picture of each frame in `wanted`, whose keys ascend: of the part that is wanted or of the
 * whole, and says which. Frames that are damaged are left out.
 */
export async function eachPicture(
  track: VideoTrack,
  wanted: ReadonlyMap<number, Part>,
  use: (frame: number, picture: Picture, part: Part) => void,
): Promise<void> {
  const frames = [...wanted.keys()];
  const missing = new Set(frames);
  const whole = { x: 0, y: 0, width: track.info.width, height: track.info.height };
  const pictures = pictureMaker(track);

  function lend(frame: number, picture: Picture, part = whole): void {
    try {
      if (missing.delete(frame)) use(frame, picture, part);
    } finally {
      picture.close();
    }
  }

  const config = await supportedConfig(track);
  const web =
    config &&
    new WebDecoder(track, config, async (decoded) => {
      const frame = decoded.timestamp;
      if (!missing.has(frame)) return;
      const picture = await pictures.partOf(decoded, wanted.get(frame)!);
      if (picture) lend(frame, picture, wanted.get(frame));
      else lend(frame, (await pictures.fromDecoded(decoded)).picture);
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
