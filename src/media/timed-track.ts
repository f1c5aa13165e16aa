import {
  CustomSource,
  type EncodedPacket,
  EncodedPacketSink,
  Input,
  type InputVideoTrack,
  Logging,
  LogLevel,
  MATROSKA,
  MP4,
  QTFF,
  WEBM,
} from 'mediabunny';
import { type ByteSource, sameBytes } from '../core/bytes.ts';
import { fileError } from '../core/errors.ts';
import { makeBitmapInfo } from './avi/write.ts';
import { readAhead, textAt, viewOf } from './bytes.ts';
import { h264Syntax } from './codecs/h264.ts';
import { codecName } from './codecs/names.ts';
import { withRunUp } from './codecs/syntax.ts';
import { bitmapInfoOf } from './ffmpeg/track.ts';
import { listMp4Packets } from './mp4-packets.ts';
import { rateOf } from './rate.ts';
import { numberByTime } from './timed-order.ts';
import { lastAtMost, type PacketList, type VideoTrack } from './track.ts';

// It warns on the console about codecs that it cannot decode, which ffmpeg then does.
Logging.level = LogLevel.Silent;

const fourccs = new Map(Object.entries({ avc: 'H264', hevc: 'hvc1', vp8: 'VP80', vp9: 'VP90', av1: 'AV01' }));

/** Where the contents of an MP4's index lie if it is whole, and whether its last box runs past the end of the file. */
async function surveyBoxes(source: ByteSource): Promise<{ index?: [start: number, end: number]; cutOff: boolean }> {
  let index: [number, number] | undefined;
  for (let at = 0; at + 16 <= source.size;) {
    const head = await source.read(at, at + 16);
    if (textAt(head, 4) === 'moof') break;
    const stated = viewOf(head).getUint32(0);
    const size = stated === 1 ? Number(viewOf(head).getBigUint64(8)) : stated || source.size - at;
    if (size < 8) break;
    at += size;
    if (at > source.size) return { index, cutOff: textAt(head, 4) === 'mdat' };
    if (textAt(head, 4) === 'moov') index ??= [at - size + (stated === 1 ? 16 : 8), at];
  }
  return { index, cutOff: false };
}

const STAMP_BYTES = 1 << 14;

async function stampOf(source: ByteSource): Promise<Uint8Array> {
  const { size } = source;
  const ends = await Promise.all([source.read(0, STAMP_BYTES), source.read(Math.max(0, size - STAMP_BYTES), size)]);
  return Uint8Array.from([...new TextEncoder().encode(String(size)), ...ends[0], ...ends[1]]);
}

export async function listPackets(sink: EncodedPacketSink): Promise<Omit<PacketList, 'stamp'>> {
  const [times, keys, keyIds]: number[][] = [[], [], []];
  const listing = { metadataOnly: true };
  for (let packet = await sink.getFirstPacket(listing); packet; packet = await sink.getNextPacket(packet, listing)) {
    if (packet.type === 'key' || times.length === 0) {
      keys.push(times.length);
      keyIds.push(packet.sequenceNumber);
    }
    times.push(packet.timestamp);
  }
  return { times: Float64Array.from(times), keys: Int32Array.from(keys), keyIds: Float64Array.from(keyIds) };
}

/** A list that can be kept for the next opening: `known` itself, if the file is still the same. */
async function stampedList(
  source: ByteSource,
  track: InputVideoTrack,
  index: [start: number, end: number],
  known?: PacketList,
): Promise<PacketList> {
  const stamp = await stampOf(source);
  if (known && sameBytes(known.stamp, stamp)) return known;
  const sink = new EncodedPacketSink(track);
  const ticksPerSecond = await track.getTimeResolution();
  const mp4 = { index: await source.read(...index), id: track.id, ticksPerSecond, fileSize: source.size };
  return { stamp, ...((await listMp4Packets(mp4, sink)) ?? (await listPackets(sink))) };
}

/** MP4, MOV, Matroska and WebM, in which every packet says when it is shown. */
export async function openTimedTrack(
  source: ByteSource,
  container: 'MP4' | 'Matroska',
  known?: PacketList,
): Promise<VideoTrack> {
  const notices: string[] = [];
  const boxes = container === 'MP4' ? await surveyBoxes(source) : undefined;
  if (boxes && !boxes.index) {
    throw fileError(
      source.name,
      'this MP4 file is cut off: its index (the "moov" box) is missing, so the recording or the copy did not finish. ' +
        'Copy it again from the original, or rebuild the index with a repair tool such as untrunc.',
    );
  }
  const blocks = readAhead(source, 1 << 18);
  // The library's cache counts the bytes it is given, and a view would keep its whole block alive.
  const read = async (start: number, end: number) => (await blocks.read(start, end)).slice();
  const input = new Input({
    formats: [MP4, QTFF, MATROSKA, WEBM],
    source: new CustomSource({ getSize: () => source.size, read, maxCacheSize: 1 << 22 }),
  });
  const track = await input.getPrimaryVideoTrack();
  if (!track) throw fileError(source.name, 'the file holds no video track. Replace it with the video.');

  const sink = new EncodedPacketSink(track);
  const packetList = boxes?.index && (await stampedList(source, track, boxes.index, known));
  const { times, keys, keyIds } = packetList ?? (await listPackets(sink));
  const order = numberByTime(times, keys);
  const ticksPerSecond = await track.getTimeResolution();
  const stated = boxes ? 0 : ((await track.getDurationFromMetadata()) ?? Infinity);
  const mayBeCut = boxes ? boxes.cutOff : stated > (order.shownTimes.at(-1) ?? 0) + 0.5;
  const frames = mayBeCut ? order.framesBeforeCut() : order.shownTimes.length;
  if (boxes?.cutOff || frames < order.shownTimes.length)
    notices.push(`The file is cut off. Its first ${frames} frames can be shown.`);
  const ticks = order.shownTimes.slice(0, frames).map((time) => Math.round(time * ticksPerSecond));
  const rate = rateOf(ticks, ticksPerSecond);

  /** Times may repeat, so this looks up an earlier key if need be and walks on to the very packet. */
  async function keyPacket(key: number): Promise<EncodedPacket | null> {
    const position = lastAtMost(keys, key);
    let packet = await sink.getKeyPacket(times[key]);
    if (packet?.sequenceNumber === keyIds[position]) return packet;
    const earlier = keys.findLast((other) => times[other] < times[key]);
    packet = (earlier ? await sink.getKeyPacket(times[earlier]) : null) ?? (await sink.getFirstPacket());
    while (packet && packet.sequenceNumber < keyIds[position]) packet = await sink.getNextPacket(packet);
    return packet?.sequenceNumber === keyIds[position] ? packet : null;
  }

  const codec = await track.getCodec();
  const fourcc = fourccs.get(codec ?? '');
  const webConfig = (fourcc && (await track.getDecoderConfig())) || undefined;
  const [width, height] = [await track.getCodedWidth(), await track.getCodedHeight()];
  const rotation = await track.getRotation();
  const extra = webConfig?.description as Uint8Array | undefined;
  const first = codec === 'avc' ? ((await sink.getFirstPacket()) ?? undefined) : undefined;
  const syntax = first && h264Syntax(extra ?? new Uint8Array(), first.data);
  const format = await input.getFormat();
  const timed: VideoTrack = {
    info: {
      frames,
      fps: rate.fps,
      ...(rotation % 180 ? { width: height, height: width } : { width, height }),
      container: format === QTFF ? 'MOV' : format === WEBM ? 'WebM' : container,
      codec: codecName(codec ?? String(await track.getInternalCodecId())),
      notices: [...notices, ...rate.notices],
    },
    orientation: { rotation, flip: await track.getFlip() },
    packetCount: times.length,
    allKeys: keys.length === times.length,
    ...(packetList && { packetList }),
    webConfig,
    async bitmapInfo() {
      if (!fourcc) return bitmapInfoOf(source);
      return makeBitmapInfo(fourcc, width, height, extra);
    },
    route: async (frame) => order.route(frame),
    async *packetsFrom(key) {
      let index = key;
      for (let packet = await keyPacket(key); packet; packet = await sink.getNextPacket(packet)) {
        const data = syntax && index === key ? syntax.withHeaders(packet.data) : packet.data;
        yield { data, key: packet.type === 'key', frame: order.frameOf(index++) };
      }
    },
  };
  return withRunUp(timed, syntax);
}
