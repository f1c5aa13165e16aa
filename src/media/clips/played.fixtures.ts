import { execFileSync, spawnSync } from 'node:child_process';
import { readNumber } from '../frame-number.fixtures.ts';

export const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;

/** A video as the system's ffmpeg decodes it, which must find nothing to complain of. */
export function play(path: string) {
  const output = '-pix_fmt rgba -f rawvideo -'.split(' ');
  const run = spawnSync('ffmpeg', ['-loglevel', 'level+info', '-i', path, ...output], { maxBuffer: 1 << 28 });
  const log = run.stderr.toString();
  if (run.status !== 0 || /\[(warning|error)\]/.test(log)) throw new Error(log);
  const [width, height] = / yuv420p.*?, (\d+)x(\d+)/.exec(log)!.slice(1).map(Number);
  const size = 4 * width * height;
  const frames = Array.from({ length: run.stdout.length / size }, (_, i) =>
    run.stdout.subarray(i * size).slice(0, size),
  );
  const colorAt = (frame: number, x: number, y: number) => [...frames[frame].subarray(4 * (y * width + x)).slice(0, 3)];
  return { width, height, frames, colorAt, numbers: frames.map((rgba) => readNumber(rgba, width, height)) };
}

export function probe(path: string) {
  return JSON.parse(execFileSync('ffprobe', ['-v', 'error', '-show_streams', '-of', 'json', path]).toString()).streams;
}

/** Which overlay color this is, allowing for what compression does to a small mark. */
export function hueOf([red, green, blue]: number[]): 'purple' | 'green' | 'none' {
  const lean = (red + blue) / 2 - green;
  return lean > 40 ? 'purple' : lean < -40 ? 'green' : 'none';
}

export const upTo = (start: number, end: number): number[] => Array.from({ length: end - start }, (_, i) => start + i);
