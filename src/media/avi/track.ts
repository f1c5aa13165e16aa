import type { ByteSource } from '../../core/bytes.ts';
import { readAhead, textAt, viewOf } from '../bytes.ts';
import { codecName } from '../codecs/names.ts';
import { type Syntax, syntaxOf } from '../codecs/syntax.ts';
import { type Rate, rateOf, unknownRate } from '../rate.ts';
import { upright, type VideoTrack } from '../track.ts';
import { numberBySyntax } from '../untimed-order.ts';
import { type Chunks, isVideoChunk, noChunks, readIndex, walkChunks } from './chunks.ts';
import { type AviHeader, bitmapHeaderSize, padded, readAviHeader } from './header.ts';

const keysOnly = ['MJPEG', 'uncompressed', 'HFYU', 'FFVH'];

/** Recorders mark a dropped frame with an empty chunk, and Xvid a delayed one with a single byte. */
const holdsPicture = (size: number) => size > 1;

async function readFirstPicture(source: ByteSource, { moviStart, stream }: AviHeader): Promise<Uint8Array> {
  const { read } = readAhead(source, 1 << 16);
  for (let at = moviStart + 4, seen = 0; at + 8 <= source.size && seen < 10_000; seen++) {
    const head = await read(at, at + 8);
    const size = viewOf(head).getUint32(4, true);
    if (isVideoChunk(textAt(head, 0), stream) && holdsPicture(size))
      return read(at + 8, at + 8 + Math.min(size, 1 << 15));
    at += textAt(head, 0) === 'LIST' ? 12 : 8 + padded(size);
  }
  return new Uint8Array();
}

/** Spot checks. One miss may be a damaged frame, whose number only the index still knows. */
async function indexFits(source: ByteSource, header: AviHeader, chunks: Chunks, syntax?: Syntax): Promise<boolean> {
  const last = chunks.starts.length - 1;
  const spots = new Set([0, 1, 2, last >> 2, last >> 1, last - 1, last].filter((i) => i >= 0 && i <= last));
  const fits = await Promise.all(
    [...spots].map(async (i) => {
      const bytes = await source.read(chunks.starts[i] - 8, chunks.starts[i] + Math.min(chunks.sizes[i], 4096));
      if (!isVideoChunk(textAt(bytes, 0), header.stream) || viewOf(bytes).getUint32(4, true) !== chunks.sizes[i])
        return false;
      return !syntax || !holdsPicture(chunks.sizes[i]) || syntax.isKey(bytes.subarray(8)) === chunks.keys[i];
    }),
  );
  return fits.filter((fit) => !fit).length <= (spots.size > 3 ? 1 : 0);
}

/** `slots` are the positions of the chunks that hold a picture. */
function rateOfSlots(slots: number[], rate: number): Rate {
  if (!(rate > 0 && Number.isFinite(rate))) return unknownRate();
  const dropped = slots[slots.length - 1] - slots[0] + 1 - slots.length;
  if (!(dropped > 0)) return { fps: rate, notices: [] };
  // With this many, the header's rate is a clock that the frames are placed on, not the camera's rate.
  if (dropped >= slots.length / 2) return rateOf(slots, rate);
  const notice =
    `The recorder dropped ${dropped} ${dropped === 1 ? 'frame' : 'frames'}. Dropped frames have no picture and no ` +
    `number, so later times fall behind the clock by up to ${Number((dropped / rate).toPrecision(2))} s.`;
  return { fps: rate, notices: [notice] };
}

async function endsReordered(track: Pick<VideoTrack, 'route'>, frames: number): Promise<boolean> {
  for (let frame = Math.max(0, frames - 16); frame < frames; frame++) {
    if ((await track.route(frame)).packet !== frame) return true;
  }
  return false;
}

export async function openAviTrack(source: ByteSource): Promise<VideoTrack> {
  const header = await readAviHeader(source);
  const { bitmapInfo } = header;
  const codec = codecName(textAt(bitmapInfo, 16));
  const syntax = syntaxOf(codec, bitmapInfo.slice(bitmapHeaderSize), await readFirstPicture(source, header));
  const allKeys = keysOnly.includes(codec);

  let chunks = await readIndex(source, header);
  if (!(await indexFits(source, header, chunks, syntax))) chunks = noChunks();
  const indexed = chunks.starts.length;
  const walk = await walkChunks(source, header, chunks, (start) => syntax?.isKey(start) ?? false);

  const slots: number[] = [];
  const keys: number[] = [];
  chunks.sizes.forEach((size, slot) => {
    if (!holdsPicture(size)) return;
    if (allKeys || chunks.keys[slot] || slots.length === 0) keys.push(slots.length);
    slots.push(slot);
  });

  // A group is read once for its order and once to decode it; a lone key picture needs nothing beyond itself.
  const { read } = readAhead(source, keys.length === slots.length ? 1 << 17 : 1 << 21);
  const readPacket = (packet: number) => {
    const slot = slots[packet];
    return read(chunks.starts[slot], chunks.starts[slot] + chunks.sizes[slot]);
  };
  const numbered = numberBySyntax({ count: slots.length, keys, read: readPacket }, syntax);
  // Where pictures are stored out of order, the cut may have taken some that belong before the last two.
  const frames = slots.length - (walk.cutOff && (await endsReordered(numbered, slots.length)) ? 2 : 0);

  const { fps, notices } = rateOfSlots(slots, header.rate);
  if (walk.cutOff) notices.push(`The recording is cut off. Its first ${frames} frames can be shown.`);
  else if (indexed < chunks.starts.length) notices.push('The index is missing or damaged, so opening takes longer.');
  if (!walk.cutOff && header.statedFrames > 0 && header.statedFrames !== chunks.starts.length) {
    notices.push(`The header states ${header.statedFrames} frames, but the file holds ${slots.length}.`);
  }
  const { damagedAfter } = walk;
  if (damagedAfter !== undefined) {
    const frame = slots.filter((slot) => slot < damagedAfter).length;
    notices.push(
      `The file is damaged before frame ${frame}. If frames were lost there, later ones are numbered too low.`,
    );
  }

  const [width, height] = [4, 8].map((at) => Math.abs(viewOf(bitmapInfo).getInt32(at, true)));
  return {
    info: { frames, fps, width, height, container: 'AVI', codec, notices },
    orientation: upright,
    bitmapInfo: async () => bitmapInfo,
    ...numbered,
  };
}
