import type { VideoTrack } from '../track.ts';
import { h264Syntax } from './h264.ts';
import { mpeg2Syntax, mpeg4Syntax } from './mpeg.ts';

/** What a codec's own headers tell us, for containers that do not say when a picture is shown. */
export interface Syntax {
  /** Whether decoding can start at this packet, judged by its first few kilobytes. */
  isKey(data: Uint8Array): boolean;
  /**
   * Starts on a group of pictures; absent if they are always stored as shown. The function it returns is given each
   * packet in turn and answers with a number that rises in the order shown, or NaN for a damaged packet.
   */
  placer?(): (data: Uint8Array) => number;
  /** Whether the picture is whole only some frames after this key packet ("intra refresh"). */
  isGradual?(key: Uint8Array): boolean;
  webConfig?: VideoDecoderConfig;
  /** Adds the headers that some recorders write only once, but that a decoder needs wherever it starts. */
  withHeaders(key: Uint8Array): Uint8Array;
}

/** `extra` is the codec's data from the container's header, `first` the first packet. */
export function syntaxOf(codec: string, extra: Uint8Array, first: Uint8Array): Syntax | undefined {
  if (codec === 'H.264') return h264Syntax(extra, first);
  if (codec === 'MPEG-4') return mpeg4Syntax(first);
  if (codec === 'MPEG-1' || codec === 'MPEG-2') return mpeg2Syntax(first);
  return undefined;
}

/** Routes from one key earlier wherever a key does not give a whole picture at once. */
export function withRunUp<T extends Pick<VideoTrack, 'allKeys' | 'route' | 'packetsFrom'>>(
  track: T,
  syntax?: Syntax,
): T {
  if (!syntax?.isGradual || track.allKeys) return track;
  const starts = new Map([[0, 0]]);
  async function route(frame: number) {
    const { key, packet } = await track.route(frame);
    let start = starts.get(key);
    if (start === undefined) {
      const { value } = await track.packetsFrom(key).next();
      start = value && syntax?.isGradual?.(value.data) ? (await track.route(value.frame - 1)).key : key;
      starts.set(key, start);
    }
    return { key: start, packet };
  }
  return { ...track, route };
}
