import { type ByteSource, joinBytes, memorySource } from '../../core/bytes.ts';
import { fileError, InputError, messageOf } from '../../core/errors.ts';
import { bitmapHeaderSize, readAviHeader } from '../avi/header.ts';
import { readAhead } from '../bytes.ts';
import { codecName } from '../codecs/names.ts';
import { syntaxOf } from '../codecs/syntax.ts';
import { rateOf } from '../rate.ts';
import { numberByTime } from '../timed-order.ts';
import { convertAdvice, lastAtMost, upright, type VideoTrack } from '../track.ts';
import { numberBySyntax } from '../untimed-order.ts';
import { inputPath, outputPath, runFfmpeg } from './run.ts';

/** A line of ffmpeg's "framecrc" listing. Times are in ticks, and NaN where the file has none. */
interface Listed {
  stored: number;
  shown: number;
  size: number;
  checksum: number;
  key: boolean;
}

const copyVideo = ['-map', '0:V:0', '-c', 'copy', '-copyinkf'];
const packetsPerRead = 64;

async function copyPackets(source: ByteSource, before: string[], outputs: string[][]) {
  const parts: Uint8Array[] = [];
  const facts = new Map<string, string>();
  const listed: Listed[] = [];
  const time = (text: string) => (Number.isSafeInteger(Number(text)) ? Number(text) : NaN);
  await runFfmpeg({
    input: { size: source.size, readSync: readAhead(source, 1 << 20).readSync },
    args: ['-v', 'fatal', ...before, '-i', inputPath, ...outputs.flatMap((output) => [...copyVideo, ...output])],
    onOutput: (bytes) => void parts.push(bytes.slice()),
    onLine(line) {
      const fact = /^#(\w+) 0: (.*)/.exec(line);
      if (fact) facts.set(fact[1], fact[2]);
      if (!line.startsWith('0,')) return;
      const [, stored, shown, , size, checksum, flags] = line.split(/, */);
      const key = !flags?.startsWith('F=') || (Number(flags.slice(2)) & 1) === 1;
      listed.push({ stored: time(stored), shown: time(shown), size: Number(size), checksum: Number(checksum), key });
    },
  });
  return { bytes: joinBytes(parts), facts, listed };
}

const described = new WeakMap<ByteSource, Uint8Array>();

/** Has ffmpeg describe a video's codec, by starting an AVI of it. */
export async function bitmapInfoOf(source: ByteSource): Promise<Uint8Array> {
  let bitmapInfo = described.get(source);
  if (!bitmapInfo) {
    const { bytes } = await copyPackets(source, [], [['-frames:v', '1', '-f', 'avi', '-seekable', '0', outputPath]]);
    if (bytes.length === 0) throw new InputError(`Its codec is unknown. ${convertAdvice}`);
    bitmapInfo = (await readAviHeader(memorySource(source.name, bytes))).bitmapInfo.slice();
    described.set(source, bitmapInfo);
  }
  return bitmapInfo;
}

/** WMV, MPEG and the other containers that only ffmpeg reads. They have no index of frames, so it reads them through. */
export async function openFfmpegTrack(source: ByteSource, container: string): Promise<VideoTrack> {
  const { facts, listed } = await copyPackets(source, [], [['-f', 'framecrc', '-']]);
  if (listed.length === 0) throw new Error('no video can be found in it');
  const [tick, ticks] = (facts.get('tb') ?? '').split('/').map(Number);
  const [width, height] = (facts.get('dimensions') ?? '').split('x').map(Number);
  const codec = codecName(facts.get('codec_id') ?? '');
  const keys = listed.flatMap(({ key }, packet) => (key || packet === 0 ? [packet] : []));
  const secondsAt = (packet: number) => ((listed[packet].stored - listed[0].stored) * tick) / ticks;

  /** ffmpeg's seeks land roughly, so this starts early and finds the packets by their checksums. */
  async function readRun(first: number): Promise<Uint8Array[]> {
    const run = listed.slice(first, first + packetsPerRead);
    const key = keys[lastAtMost(keys, first)];
    for (let margin = 1; ; margin *= 8) {
      const seconds = secondsAt(key) - margin;
      const from = seconds > 0 ? listed.findIndex((_, packet) => secondsAt(packet) >= seconds) : 0;
      const count = ['-frames:v', String(first + run.length - keys[Math.max(0, lastAtMost(keys, from) - 2)])];
      const outputs = [
        [...count, '-f', 'framecrc', '-'],
        [...count, '-f', 'rawvideo', outputPath],
      ];
      const copy = await copyPackets(source, seconds > 0 ? ['-ss', seconds.toFixed(3)] : [], outputs);
      const same = (a: Listed, b?: Listed) => a.size === b?.size && a.checksum === b.checksum;
      const found = copy.listed.findIndex((_, at) => run.every((packet, i) => same(packet, copy.listed[at + i])));
      if (found >= 0) {
        let at = copy.listed.slice(0, found).reduce((sum, { size }) => sum + size, 0);
        return run.map(({ size }) => copy.bytes.slice(at, (at += size)));
      }
      if (!(seconds > 0)) return run.map(() => new Uint8Array());
    }
  }

  const recent = new Map<number, Uint8Array[]>();
  async function read(packet: number): Promise<Uint8Array> {
    const first = packet - (packet % packetsPerRead);
    const run = recent.get(first) ?? (await readRun(first));
    recent.delete(first);
    recent.set(first, run);
    if (recent.size > 6) recent.delete([...recent.keys()][0]);
    return run[packet - first];
  }

  const bitmapInfo = await bitmapInfoOf(source).catch((error: unknown) => {
    throw fileError(source.name, messageOf(error), error);
  });
  const syntax = syntaxOf(codec, bitmapInfo.slice(bitmapHeaderSize), await read(0));
  const timed = listed.every(({ shown }) => !Number.isNaN(shown));
  const times = listed.map(({ shown, stored }) => (timed ? shown : stored));
  const { fps, notices } = rateOf(
    times.toSorted((a, b) => a - b),
    ticks / tick,
  );
  const track: VideoTrack = {
    info: { frames: listed.length, fps, width, height, container, codec, notices },
    orientation: upright,
    bitmapInfo: async () => bitmapInfo,
    ...numberBySyntax({ count: listed.length, keys, read }, syntax),
  };
  if (syntax || !timed) return track;

  const earliest = times.reduce((a, b) => Math.min(a, b));
  const order = numberByTime(
    times.map((time) => time - earliest),
    keys,
  );
  return {
    ...track,
    route: async (frame) => order.route(frame),
    async *packetsFrom(key) {
      for (let packet = key; packet < listed.length; packet++) {
        yield { data: await read(packet), key: listed[packet].key, frame: order.frameOf(packet) };
      }
    },
  };
}
