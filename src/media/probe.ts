import type { ByteSource } from '../core/bytes.ts';
import { openTrack } from './open-track.ts';
import type { VideoInfo } from './video.ts';

/** Counts a video's frames without decoding them. Throws an InputError for a file that cannot be played. */
export async function probeVideo(source: ByteSource): Promise<VideoInfo> {
  return (await openTrack(source)).info;
}
