import type { ByteSource } from '../core/bytes.ts';
import { fileError, messageOf } from '../core/errors.ts';
import { decodeWithFfmpeg } from './ffmpeg/decode.ts';
import { openTrack } from './open-track.ts';
import { undecodable, type VideoTrack } from './track.ts';

export interface FramePixels {
  width: number;
  height: number;
  rgba: Uint8Array;
}

// So that many frames of one file cost one reading of its index.
const tracks = new WeakMap<ByteSource, VideoTrack>();

/** Exactly this frame, counted from 0, upright. */
export async function readFrame(source: ByteSource, frame: number): Promise<FramePixels> {
  const track = tracks.get(source) ?? (await openTrack(source));
  tracks.set(source, track);
  const { frames, width, height } = track.info;
  if (!Number.isInteger(frame) || frame < 0 || frame >= frames) {
    throw fileError(source.name, `there is no frame ${frame}. Choose one from 0 to ${frames - 1}.`);
  }
  let rgba: Uint8Array | undefined;
  await decodeWithFfmpeg(track, [frame], (_, pixels) => (rgba = pixels)).catch((error: unknown) => {
    throw fileError(source.name, messageOf(error), error);
  });
  if (!rgba) throw fileError(source.name, undecodable(frame));
  return { width, height, rgba };
}
