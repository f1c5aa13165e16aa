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
try {
  ffmpeg(directory, '-f lavfi -i testsrc2=s=800x800:r=30:d=2 -c:v libx264 -preset ultrafast -g 1 part.avi');
  ffmpeg(directory, '-stream_loop 19 -i part.avi -c copy long.avi');
  const source = await openFileSource(join(directory, 'long.avi'));
  const track = await openTrack(source);
  heading('Clips of an 800 × 800 AVI');
  for (const frames of [300, 900]) {
    const started = performance.now();
    await writeClip(track, { range: { start: 100, end: 100 + frames } }, () => {});
    report({ name: `${frames} frames`, value: (1000 * frames) / (performance.now() - started), unit: 'frames/s' });
    report({ name: `Peak memory after ${frames} frames`, value: process.resourceUsage().maxRSS / 1024, unit: 'MB' });
  }
  source.close();
} finally {
  rmSync(directory, { recursive: true });
}
