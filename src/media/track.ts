import type { VideoInfo } from './video.ts';

/** The bytes of one coded picture. Packets are counted in the order of the file, frames in the order they are shown. */
export interface Packet {
  /** Empty where the file is too damaged to find them. */
  data: Uint8Array;
  /** Decoding can start here. */
  key: boolean;
  /** Negative for a picture that an edit list hides; NaN where damage leaves its place unknown. */
  frame: number;
}

/** The packets that lead to a frame: start at `key`, and go on at least through `packet`. */
export interface Route {
  key: number;
  packet: number;
}

/** How to set a stored picture upright: turn it clockwise, then mirror it left to right. */
export interface Orientation {
  rotation: 0 | 90 | 180 | 270;
  flip: boolean;
}

export const upright: Orientation = { rotation: 0, flip: false };

/** A video's packets, each with its frame number, whatever the container. It borrows its ByteSource. */
/** An MP4's packets. Listing an hour of them takes most of a second, so a file that is opened again is given it back. */
export interface PacketList {
  /** The file's size, first bytes and last bytes. A list with another stamp is not used. */
  stamp: Uint8Array;
  times: Float64Array;
  /** The key packets, and the container's own number for each. */
  keys: Int32Array;
  keyIds: Float64Array;
}

export interface VideoTrack {
  readonly info: VideoInfo;
  readonly orientation: Orientation;
  readonly packetCount: number;
  readonly allKeys: boolean;
  readonly packetList?: PacketList;
  /** Absent for codecs that WebCodecs does not know. */
  readonly webConfig?: VideoDecoderConfig;
  /** The codec as an AVI describes it (BITMAPINFOHEADER and the codec's own data), which is how ffmpeg is told. */
  bitmapInfo(): Promise<Uint8Array>;
  route(frame: number): Promise<Route>;
  /** From a key packet to the end of the video. */
  packetsFrom(key: number): AsyncGenerator<Packet, void>;
}

/** The position of the last item that is at most `value` in an ascending list, or 0 if there is none. */
export function lastAtMost(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = sorted.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const convertAdvice = 'Convert it to H.264, for example with "ffmpeg -i INPUT -vsync passthrough OUTPUT.mp4".';

export const undecodable = (frame: number) =>
  `Frame ${frame} cannot be decoded, because the file is damaged there. The other frames keep their numbers.`;
