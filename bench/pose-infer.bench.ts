// What finding poses costs apart from the network, and that memory does not grow with the video.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { trackFile } from '../src/cli/pose/infer-file.ts';
import { withNetwork } from '../src/formats/onnx/heatmap-network.ts';
import { darkMouseNetwork } from '../src/formats/onnx/heatmap.fixtures.ts';
import { ffmpeg } from '../src/media/clips.fixtures.ts';
import type { PoseEvent } from '../src/project/pose-inference/events.ts';
import { heading, report } from './report.ts';

const FRAMES = 6000;
const directory = mkdtempSync(join(tmpdir(), 'boutline-pose-'));

try {
  heading('Finding poses with a tiny network');
  ffmpeg(directory, '-f lavfi -i testsrc2=s=320x240:r=30:d=4 -c:v libx264 -preset veryfast -pix_fmt yuv420p part.mp4');
  ffmpeg(directory, `-stream_loop ${FRAMES / 120 - 1} -i part.mp4 -c copy long.mp4`);
  const source = { file: 'tiny.onnx', bytes: darkMouseNetwork() };
  const request = { video: join(directory, 'long.mp4'), source, flags: {}, outDir: directory };
  const peaks = [0, 0, 0];
  let speed = 0;
  const onEvent = (event: PoseEvent) => {
    if (event.kind !== 'progress' || event.done === FRAMES) return;
    const third = Math.floor((3 * event.done) / FRAMES);
    peaks[third] = Math.max(peaks[third], process.memoryUsage.rss() / 2 ** 20);
    speed = event.framesPerSecond ?? 0;
  };
  await withNetwork(source, { device: 'cpu', threads: 1 }, (network) => trackFile(request, network, { onEvent }));
  report({ name: '320 × 240, H.264', value: speed, unit: 'frames/s' });
  report({
    name: 'Memory in the last 2,000 frames, over the first 2,000',
    value: peaks[2] / peaks[0],
    atMost: 1.15,
    detail: `${peaks.map(Math.round).join(', ')} MB`,
  });
} finally {
  rmSync(directory, { recursive: true });
}
