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
