// How fast clips are written, and that memory does not grow with their length.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ffmpeg } from '../src/media/clips.fixtures.ts';
import { writeClip } from '../src/media/clips/write-clip.ts';
import { openTrack } from '../src/media/open-track.ts';
import { openFileSource } from '../src/storage/file-source.node.ts';
import { heading, report } from './report.ts';

const directory = mkdtempSync(join(tmpdir(), 'boutline-clips-'));

/** Frames per second, and the peak memory in megabytes after each batch. */
async function measure(side: number, frames: number) {
  ffmpeg(directory, `-f lavfi -i testsrc2=s=${side}x${side}:r=30:d=2 -c:v libx264 -preset ultrafast -g 1 part.avi`);
  ffmpeg(directory, `-stream_loop ${Math.ceil(frames / 60)} -i part.avi -c copy long.avi`);
  const source = await openFileSource(join(directory, 'long.avi'));
  const peaks: number[] = [];
  const progress = () => void peaks.push(process.resourceUsage().maxRSS / 1024);
  const started = performance.now();
  await writeClip(await openTrack(source), { range: { start: 0, end: frames } }, () => {}, { progress });
  source.close();
  return { speed: (1000 * frames) / (performance.now() - started), peaks };
}

try {
  heading('Writing clips');
  const long = await measure(240, 9000);
  const [half, whole] = [long.peaks[long.peaks.length >> 1], long.peaks[long.peaks.length - 1]];
  report({ name: 'Memory after 9,000 frames, over that after 4,500', value: whole / half, atMost: 1.15 });
  const large = await measure(800, 300);
  report({ name: '240 × 240', value: long.speed, unit: 'frames/s', detail: `peak ${Math.round(whole)} MB` });
  const detail = `peak ${Math.round(Math.max(...large.peaks))} MB`;
  report({ name: '800 × 800', value: large.speed, unit: 'frames/s', detail });
} finally {
  rmSync(directory, { recursive: true });
}
