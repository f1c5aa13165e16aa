import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { drawNumber } from './frame-number.fixtures.ts';

export { readNumber } from './frame-number.fixtures.ts';

/** A short video in which every frame shows its own number. */
export interface Clip {
  name: string;
  frames: number;
  fps: number;
  width: number;
  height: number;
  /** Frame N shows N + first. */
  first: number;
  /** Frames that have no picture. */
  lost: number[];
  /** Frames that lean on a lost one, and may show anything or nothing. */
  marred: number[];
}

interface Recipe extends Partial<Clip> {
  name: string;
  /** Options for ffmpeg, which encodes the numbered frames. */
  encode?: string;
  /** Or: a clip to copy the packets of, with options before and after the input. */
  copy?: [before: string, name: string, after: string];
  /** Or: a clip to damage. */
  damage?: [name: string, change: (bytes: Buffer) => Buffer];
}

const [length, width, height] = [72, 192, 160];
const range = (start: number, end: number) => Array.from({ length: end - start }, (_, i) => start + i);

const x264 = '-c:v libx264 -preset veryfast -crf 20 -sc_threshold 0';
const keys = `${x264} -g 1`;
const groups = `${x264} -g 24 -bf 3 -b_strategy 0`;
const openGroups = `${groups} -g 22 -x264-params open-gop=1`;
const mpeg4 = '-c:v mpeg4 -q:v 3 -g 12';
const retimed = (milliseconds: string) =>
  `-vf settb=1/1000,setpts='${milliseconds}' -vsync passthrough -enc_time_base 1/1000`;

/** Where each picture's chunk starts in an AVI. */
function aviChunks(bytes: Buffer): number[] {
  const starts = [];
  for (let at = bytes.indexOf('movi') + 4; bytes.toString('latin1', at, at + 4) === '00dc';) {
    starts.push(at);
    at += 8 + Math.ceil(bytes.readUInt32LE(at + 4) / 2) * 2;
  }
  return starts;
}

const wipeAviPacket = (packet: number) => (bytes: Buffer) => {
  const at = aviChunks(bytes)[packet];
  return bytes.fill(0, at + 8, at + 8 + bytes.readUInt32LE(at + 4));
};

/** Where a packet's bytes are in an MP4 with one track, stored in one piece. */
function mp4Packet(bytes: Buffer, packet: number): [start: number, end: number] {
  const sizeOf = (i: number) => bytes.readUInt32BE(bytes.indexOf('stsz') + 16 + 4 * i);
  const start = range(0, packet).reduce((at, i) => at + sizeOf(i), bytes.readUInt32BE(bytes.indexOf('stco') + 12));
  return [start, start + sizeOf(packet)];
}

const recipes: Recipe[] = [
  { name: 'keys.avi', encode: keys },
  { name: 'groups.avi', encode: groups },
  { name: 'open-groups.avi', encode: openGroups },
  { name: 'headers-once.avi', encode: `${groups} -flags +global_header` },
  { name: 'with-sound.avi', encode: `-f lavfi -i sine=d=2.4 -map 1 -map 0 -c:a pcm_u8 ${groups}` },
  { name: 'mpeg4.avi', encode: `${mpeg4} -vtag XVID` },
  { name: 'mpeg4-reordered.avi', encode: `${mpeg4} -vtag XVID -bf 2` },
  { name: 'mjpeg.avi', encode: '-c:v mjpeg -q:v 3 -pix_fmt yuvj422p' },
  { name: 'gray.avi', encode: '-c:v rawvideo -pix_fmt gray' },
  { name: 'bgr.avi', encode: '-c:v rawvideo -pix_fmt bgr24' },
  { name: 'ffv1.avi', encode: '-c:v ffv1' },
  { name: 'dropped.avi', encode: `${keys} -vf setpts='(N+2*gte(N,30))/30/TB' -vsync passthrough` },
  { name: 'cut-off.avi', frames: 50, damage: ['keys.avi', (b) => b.subarray(0, aviChunks(b)[50] + 20)] },
  { name: 'cut-group.avi', frames: 29, damage: ['groups.avi', (b) => b.subarray(0, aviChunks(b)[31] + 12)] },
  { name: 'no-index.avi', damage: ['groups.avi', (b) => b.subarray(0, b.lastIndexOf('idx1'))] },
  { name: 'bad-index.avi', damage: ['groups.avi', (b) => b.fill(7, b.length - 600, b.length - 400)] },
  { name: 'bad-key.avi', lost: [33], damage: ['keys.avi', wipeAviPacket(33)] },
  { name: 'bad-group.avi', lost: [29], marred: range(30, 48), damage: ['groups.avi', wipeAviPacket(31)] },

  { name: 'keys.mp4', encode: keys },
  { name: 'groups.mp4', encode: `${groups} -movflags +faststart` },
  { name: 'one-group.mp4', encode: `${x264} -g 300 -bf 0` },
  { name: 'open-groups.mp4', encode: openGroups },
  { name: 'refresh.mp4', encode: `${x264} -g 24 -bf 0 -x264-params intra-refresh=1` },
  { name: 'fragments.mp4', encode: `${groups} -movflags frag_keyframe+empty_moov` },
  { name: 'late-start.mp4', encode: `${groups} -output_ts_offset 7` },
  { name: 'trimmed.mp4', frames: 60, first: 12, copy: ['-ss 0.4', 'groups.mp4', ''] },
  { name: 'turned-90.mp4', encode: `${groups} -vf transpose=cclock` },
  { name: 'turned-180.mp4', encode: `${groups} -vf hflip,vflip` },
  { name: 'turned-270.mp4', encode: `${groups} -vf transpose=clock` },
  { name: 'wide-pixels.mp4', encode: `${groups} -vf setsar=4/3` },
  { name: 'odd-444.mp4', width: 195, height: 163, encode: `${groups} -s 195x163 -pix_fmt yuv444p` },
  { name: 'gray.mp4', width: 194, height: 162, encode: `${groups} -s 194x162 -pix_fmt gray` },
  { name: '23.976.mp4', fps: 24000 / 1001, encode: groups },
  { name: '58.83.avi', fps: 58.83, encode: groups },
  { name: '120.mkv', fps: 120, encode: groups },
  { name: '500.mp4', fps: 500, encode: groups },
  { name: 'slowing.mp4', fps: 71_000 / (36 * 20 + 35 * 80), encode: `${groups} ${retimed('20*N+60*max(N-36,0)')}` },
  { name: 'cut-off.mp4', frames: 29, damage: ['groups.mp4', (b) => b.subarray(0, mp4Packet(b, 30)[0] + 5)] },
  {
    name: 'bad-group.mp4',
    lost: [29],
    marred: range(30, 48),
    damage: ['groups.mp4', (b) => b.fill(0, ...mp4Packet(b, 31))],
  },

  { name: 'mpeg4.mp4', encode: `${mpeg4} -bf 2` },
  { name: 'hevc.mp4', encode: '-c:v libx265 -preset ultrafast -x265-params log-level=error:keyint=22:scenecut=0' },
  { name: 'groups.mov', copy: ['', 'groups.mp4', ''] },
  { name: 'mjpeg.mov', copy: ['', 'mjpeg.avi', ''] },
  { name: 'groups.mkv', copy: ['', 'groups.mp4', ''] },
  { name: 'groups.ts', copy: ['', 'groups.mp4', ''] },
  { name: 'vp9.webm', encode: '-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -crf 30 -b:v 0 -g 24' },
  { name: 'wmv2.wmv', encode: '-c:v wmv2 -q:v 3 -g 24' },
  { name: 'mpeg1.mpg', encode: '-c:v mpeg1video -q:v 3 -g 12 -bf 2' },
  { name: 'mpeg2.mpg', encode: '-c:v mpeg2video -q:v 3 -g 12 -bf 2 -f vob' },
];

export const clips: Clip[] = recipes.map((recipe) => {
  const { name, frames = length, fps = 30, first = 0, lost = [], marred = [] } = recipe;
  return { name, frames, fps, first, lost, marred, width: recipe.width ?? width, height: recipe.height ?? height };
});

/** Runs the system's ffmpeg. Options are separated by spaces, and paths are relative to `directory`. */
export function ffmpeg(directory: string, options: string, input?: Uint8Array): void {
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...options.split(' ').filter(Boolean)], { cwd: directory, input });
}

/** Writes the track's matrix itself, because the option for it differs between versions of ffmpeg. */
function turn(bytes: Buffer, degrees: number): Buffer {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => Math.round(f((degrees * Math.PI) / 180)) * 65536);
  const matrix = bytes.indexOf('tkhd') + 44;
  [cos, sin, 0, -sin, cos].forEach((value, i) => bytes.writeInt32BE(value, matrix + 4 * i));
  return bytes;
}

function make(directory: string, { name, encode, copy, damage, fps = 30 }: Recipe, pixels: Uint8Array): void {
  const read = (file: string) => readFileSync(join(directory, file));
  if (copy) ffmpeg(directory, `${copy[0]} -i ${copy[1]} -c copy ${copy[2]} ${name}`);
  if (damage) writeFileSync(join(directory, name), damage[1](read(damage[0])));
  if (encode) {
    const input = `-f rawvideo -pix_fmt gray -s ${width}x${height} -r ${encode.includes('settb') ? 30 : fps} -i -`;
    const format = encode.includes('-pix_fmt') ? '' : '-pix_fmt yuv420p';
    ffmpeg(directory, `${input} ${encode} ${format} -threads 1 ${name}`, pixels);
  }
  const degrees = Number(/^turned-(\d+)/.exec(name)?.[1]);
  if (degrees) writeFileSync(join(directory, name), turn(read(name), degrees));
}

/** A directory that `fill` has filled, once for each `version`. It appears whole or not at all. */
export function cachedDirectory(path: string, version: string, fill: (directory: string) => void): string {
  const hash = createHash('sha1').update(version).digest('hex').slice(0, 8);
  const directory = `${path}-${hash}`;
  if (existsSync(directory)) return directory;
  mkdirSync(dirname(directory), { recursive: true });
  const draft = mkdtempSync(`${directory}-`);
  try {
    fill(draft);
    renameSync(draft, directory);
  } catch (error) {
    // Another test file may have finished first.
    if (!existsSync(directory)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return directory;
}

/** The directory that holds every clip, made on first use. Copy a clip before changing it. */
export function clipsDirectory(): string {
  const sources = ['clips', 'frame-number'].map((name) =>
    readFileSync(new URL(`${name}.fixtures.ts`, import.meta.url)),
  );
  return cachedDirectory(fileURLToPath(new URL('../../.cache/clips', import.meta.url)), sources.join(), (directory) => {
    const pixels = Buffer.concat(range(0, length).map((frame) => drawNumber(frame, width, height)));
    for (const recipe of recipes) make(directory, recipe, pixels);
  });
}
