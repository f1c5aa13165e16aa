import { memorySource } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import { writeAvi } from '../avi/write.ts';
import { convertAdvice, lastAtMost, type Packet, type VideoTrack } from '../track.ts';
import { inputPath, outputPath, runFfmpeg } from './run.ts';

const turns = { 0: [], 90: ['transpose=clock'], 180: ['hflip', 'vflip'], 270: ['transpose=cclock'] };

/** The most coded data held at once. */
const maxBatchBytes = 512 << 20;

async function readBatch(track: VideoTrack, frames: readonly number[]): Promise<Packet[]> {
  let [first, last] = [Infinity, 0];
  for (const frame of frames) {
    const { key, packet } = await track.route(frame);
    [first, last] = [Math.min(first, key), Math.max(last, packet)];
  }
  const packets: Packet[] = [];
  if (track.allKeys) {
    for (const frame of frames) {
      const { value } = await track.packetsFrom((await track.route(frame)).key).next();
      if (value) packets.push(value);
    }
    return packets;
  }
  let bytes = 0;
  for await (const packet of track.packetsFrom(first)) {
    if (packets.push(packet) > last - first) break;
    if ((bytes += packet.data.length) > maxBatchBytes) {
      throw new InputError(`The video has too few key frames to seek this far. ${convertAdvice}`);
    }
  }
  return packets;
}

/**
 * Decodes frames that lie near each other, and hands each over, upright, as soon as it is ready. Those that are
 * damaged are left out. `rgba` is reused for the next frame.
 *
 * ffmpeg never seeks here, since where it lands depends on the container. It gets a small AVI of just the packets
 * needed, and each picture is known by the position of the packet it came from.
 */
export async function decodeWithFfmpeg(
  track: VideoTrack,
  frames: readonly number[],
  onFrame: (frame: number, rgba: Uint8Array<ArrayBuffer>) => void,
): Promise<void> {
  const packets = (await readBatch(track, frames)).filter(({ data }) => data.length > 0);
  const { bytes, starts } = writeAvi(
    await track.bitmapInfo(),
    packets.map(({ data }) => data),
  );
  const wanted = new Set(frames);
  // In runs, since ffmpeg works through the whole expression for every picture.
  const selected: [number, number][] = [];
  packets.forEach(({ frame }, i) => {
    if (!wanted.has(frame)) return;
    if (i > 0 && wanted.has(packets[i - 1].frame)) selected[selected.length - 1][1] = starts[i];
    else selected.push([starts[i], starts[i]]);
  });
  if (selected.length === 0) return;

  const { width, height, codec } = track.info;
  const filters = [
    'showinfo=checksum=0',
    `select='${selected.map(([first, last]) => `between(pos,${first},${last})`).join('+')}'`,
    ...turns[track.orientation.rotation],
    ...(track.orientation.flip ? ['hflip'] : []),
    `scale=${width}:${height}:flags=bilinear`,
  ];
  const rgba = new Uint8Array(width * height * 4);
  const coming: number[] = [];
  let filled = 0;
  let latest = -Infinity;
  let problem: string | undefined;

  await runFfmpeg({
    input: memorySource('batch', bytes),
    args: [
      // Without "showall", H.264 withholds some sound pictures after a start in an open group.
      ...[
        '-v',
        'info',
        '-probesize',
        '32',
        '-flags2',
        '+showall',
        '-fflags',
        '+noparse+nofillin',
        '-f',
        'avi',
        '-i',
        inputPath,
      ],
      ...['-vf', filters.join(','), '-vsync', 'drop', '-pix_fmt', 'rgba'],
      ...['-f', 'rawvideo', '-avioflags', 'direct', '-flush_packets', '1', outputPath],
    ],
    onLine(line) {
      if (/Decoder .* not found|doesn't support.* AV1/.test(line))
        problem = `Video coded as ${codec} cannot be decoded here.`;
      const position = Number(/ n: *\d+ .* pos: *(\d+) /.exec(line)?.[1]);
      const index = lastAtMost(starts, position);
      if (starts[index] !== position) return;
      const { frame } = packets[index];
      if (frame < latest) problem = `The file does not say in which order its ${codec} pictures are shown.`;
      if (frame > latest) latest = frame;
      if (wanted.has(frame)) coming.push(frame);
    },
    onOutput(part) {
      for (let at = 0; at < part.length;) {
        const piece = part.subarray(at, at + rgba.length - filled);
        rgba.set(piece, filled);
        at += piece.length;
        filled = (filled + piece.length) % rgba.length;
        const frame = filled === 0 ? coming.shift() : undefined;
        if (frame !== undefined && !problem) onFrame(frame, rgba);
      }
    },
  });
  if (problem) throw new InputError(`${problem} ${convertAdvice}`);
}
