import type { ByteSource } from '../core/bytes.ts';
import { fileError, isInputError, messageOf } from '../core/errors.ts';
import { openAviTrack } from './avi/track.ts';
import { isFamiliar } from './codecs/names.ts';
import { decodeWithFfmpeg } from './ffmpeg/decode.ts';
import { openFfmpegTrack } from './ffmpeg/track.ts';
import { type Container, containerOf, describeOther, sniffLength } from './sniff.ts';
import { convertAdvice, type PacketList, type VideoTrack } from './track.ts';

const maxSide = 16_384;

async function demux(source: ByteSource, container: Container, known?: PacketList): Promise<VideoTrack> {
  if (container === 'AVI') return openAviTrack(source);
  if (container !== 'MP4' && container !== 'Matroska') return openFfmpegTrack(source, container);
  const { openTimedTrack } = await import('./timed-track.ts');
  return openTimedTrack(source, container, known);
}

/** Goes by a file's content, never by its name. */
export async function openTrack(source: ByteSource, known?: PacketList): Promise<VideoTrack> {
  if (source.size === 0) throw fileError(source.name, 'the file is empty. Copy it again from the original.');
  const head = await source.read(0, sniffLength);
  const container = containerOf(head);
  if (!container) {
    const kind = describeOther(head);
    throw fileError(
      source.name,
      kind
        ? `this is not a video: it appears to be ${kind}. Give it its proper extension, or replace it with the video.`
        : `this is not a kind of video that Boutline knows, or its start is damaged. ${convertAdvice}`,
    );
  }
  const damaged = (why: string, cause?: unknown) =>
    fileError(source.name, `this ${container} file is damaged (${why}). Copy it again from the original.`, cause);
  const track = await demux(source, container, known).catch((error: unknown) => {
    throw isInputError(error) ? error : damaged(messageOf(error), error);
  });
  const { frames, width, height } = track.info;
  if (frames === 0) throw damaged('it holds no whole frame');
  if (!(Math.min(width, height) > 0 && Math.max(width, height) <= maxSide)) {
    throw damaged(`it states a picture of ${width} × ${height} pixels`);
  }
  if (!isFamiliar(track.info.codec)) {
    await decodeWithFfmpeg(track, [0], () => {}).catch((error: unknown) => {
      throw fileError(source.name, messageOf(error), error);
    });
  }
  return track;
}
