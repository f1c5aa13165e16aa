import type { EncodedPacketSink } from 'mediabunny';
import { textAt, viewOf } from './bytes.ts';
import type { PacketList } from './track.ts';

// The demuxer gives packets one at a time, which takes most of a second for an hour. Its tables say the same at once.

type Listing = Omit<PacketList, 'stamp'>;

/** The contents of the boxes of one type among those that fill `bytes`. */
function boxesIn(bytes: Uint8Array, type: string): Uint8Array[] {
  const found = [];
  for (let at = 0, size; at + 8 <= bytes.length; at += size) {
    size = viewOf(bytes).getUint32(at);
    if (size < 8 || at + size > bytes.length) throw new RangeError('A box has an unusual size.');
    if (textAt(bytes, at + 4) === type) found.push(bytes.subarray(at + 8, at + size));
  }
  return found;
}

function boxAt(bytes: Uint8Array | undefined, ...path: string[]): Uint8Array | undefined {
  return path.reduce((parent, type) => {
    const found = parent ? boxesIn(parent, type) : [];
    if (found.length > 1) throw new RangeError('A box is there twice.');
    return found.at(0);
  }, bytes);
}

/** A table's rows of `width` numbers, end to end. Their count stands at `start`. */
function rowsOf(box: Uint8Array | undefined, width: number, start = 4): Uint32Array {
  if (!box) return new Uint32Array();
  const view = viewOf(box);
  const length = view.getUint32(start) * width;
  if (start + 4 + 4 * length > box.length) throw new RangeError('A table is cut off.');
  const numbers = new Uint32Array(length);
  for (let i = 0; i < length; i++) numbers[i] = view.getUint32(start + 4 + 4 * i);
  return numbers;
}

/** How many packets there are, if the chunks hold exactly those and all lie within the file. Otherwise 0. */
function countPackets(tables: Uint8Array, fileSize: number): number {
  const sizeBox = boxAt(tables, 'stsz');
  if (!sizeBox) return 0;
  const [commonSize, count] = [4, 8].map((at) => viewOf(sizeBox).getUint32(at));
  const sizes = commonSize ? undefined : rowsOf(sizeBox, 1, 8);
  const long = boxAt(tables, 'co64');
  const offsets = long ? rowsOf(long, 2) : rowsOf(boxAt(tables, 'stco'), 1);
  const chunks = offsets.length / (long ? 2 : 1);
  const runs = rowsOf(boxAt(tables, 'stsc'), 3);
  if (runs[0] !== 1 || count > fileSize) return 0;
  let [packet, run] = [0, 0];
  for (let chunk = 0; chunk < chunks; chunk++) {
    if (run + 3 < runs.length && runs[run + 3] === chunk + 1) run += 3;
    const last = packet + runs[run + 1];
    if (last > count) return 0;
    let end = long ? offsets[2 * chunk] * 2 ** 32 + offsets[2 * chunk + 1] : offsets[chunk];
    for (; packet < last; packet++) end += sizes ? sizes[packet] : commonSize;
    if (end > fileSize) return 0;
  }
  return packet === count && run + 3 === runs.length ? count : 0;
}

/** When each packet is shown, in the track's ticks and before any edit list. */
function ticksOf(tables: Uint8Array, count: number): Float64Array | undefined {
  const ticks = new Float64Array(count);
  const [steps, delays] = ['stts', 'ctts'].map((type) => rowsOf(boxAt(tables, type), 2));
  let packet = 0;
  for (let row = 0, time = 0; row < steps.length; row += 2)
    for (let i = 0; i < steps[row] && packet < count; i++, time += steps[row + 1]) ticks[packet++] = time;
  if (packet < count) return undefined;
  packet = 0;
  // Delays are signed, whatever the box's version says.
  for (let row = 0; row < delays.length; row += 2)
    for (let i = 0; i < delays[row] && packet < count; i++) ticks[packet++] += delays[row + 1] | 0;
  return ticks;
}

function keysOf(tables: Uint8Array, count: number): Int32Array {
  const box = boxAt(tables, 'stss');
  const isKey = new Uint8Array(count).fill(box ? 0 : 1);
  for (const number of [1, ...rowsOf(box, 1)]) isKey[number - 1] = 1;
  const keys = [];
  for (let packet = 0; packet < count; packet++) if (isKey[packet]) keys.push(packet);
  return Int32Array.from(keys);
}

export interface Mp4Track {
  /** The contents of the file's "moov" box. */
  index: Uint8Array;
  id: number;
  ticksPerSecond: number;
  fileSize: number;
}

function readTables({ index, id, fileSize }: Mp4Track): { ticks: Float64Array; keys: Int32Array } | undefined {
  if (boxAt(index, 'mvex')) return undefined;
  const track = boxesIn(index, 'trak').find((other) => {
    const header = boxAt(other, 'tkhd');
    return header && viewOf(header).getUint32(header[0] === 1 ? 20 : 12) === id;
  });
  const tables = boxAt(track, 'mdia', 'minf', 'stbl');
  const count = tables ? countPackets(tables, fileSize) : 0;
  const ticks = tables && count > 0 ? ticksOf(tables, count) : undefined;
  return tables && ticks && { ticks, keys: keysOf(tables, count) };
}

/**
 * What walking through `sink` would find. Undefined for a file that is in fragments, cut off or in any way unusual, and
 * if the demuxer disagrees about the first or the last packet.
 */
export async function listMp4Packets(track: Mp4Track, sink: EncodedPacketSink): Promise<Listing | undefined> {
  let tables;
  try {
    tables = readTables(track);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  const listing = { metadataOnly: true };
  const first = tables && (await sink.getFirstPacket(listing));
  if (!tables || !first) return undefined;
  const { ticks, keys } = tables;
  const editedAway = ticks[0] - Math.round(first.timestamp * track.ticksPerSecond);
  const times = ticks.map((tick) => (tick - editedAway) / track.ticksPerSecond);
  const end = times.length - 1;
  const last = await sink.getPacket(times[end], listing);
  const agrees = first.timestamp === times[0] && last?.timestamp === times[end] && last.sequenceNumber === end;
  if (!agrees || (await sink.getNextPacket(last, listing))) return undefined;
  return { times, keys, keyIds: Float64Array.from(keys) };
}
