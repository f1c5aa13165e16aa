// Trains with default flags on real frames, tests on others, and tracks a video from the same camera.
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { holdOut, type LabeledFrame } from '../src/core/posenet/labeled.ts';
import { readLabeledFrames } from '../src/project/pose-training/labels.node.ts';
import { hasSharedData, sharedPath } from '../src/shared-data.fixtures.ts';
import { measureCli } from './measure-cli.ts';
import { silhouetteError } from './pose-network-baseline.ts';
import { heading, report, skipped } from './report.ts';

const LABELS = sharedPath('data/video/keypoints-openfield');
const VIDEO = { path: sharedPath('data/video/openfield/m3v1mp4.mp4'), frames: 2330 };

async function run(folder: string): Promise<void> {
  const { frames } = await readLabeledFrames(LABELS);
  const { heldOut } = holdOut(frames, 0.25);
  // The test frames are two unbroken runs, and the frames next to those are not trained on either.
  const training = frames.filter((_, i) => ![i - 1, i, i + 1].some((near) => heldOut.includes(frames[near])));
  const lines = readFileSync(join(LABELS, 'CollectedData_Pranav.csv'), 'utf8').split('\n');
  const labelsOf = (name: string, chosen: LabeledFrame[]) => {
    const rows = lines.filter((line, i) => i < 3 || chosen.some((frame) => line.startsWith(`${frame.name},`)));
    writeFileSync(join(folder, name), rows.join('\n'));
    return [join(folder, name), '--images', LABELS];
  };
  const model = join(folder, 'mouse.onnx');

  const trained = await measureCli(['pose', 'train', ...labelsOf('training.csv', training), model]);
  const { steps, plannedSteps } = trained.json;
  const detail = `${trained.json.frames} frames, ${steps} of ${plannedSteps} steps, ${(trained.cpuSeconds / 60).toFixed(1)} CPU min, ${Math.round(trained.megabytes)} MB`;
  report({ name: 'Training', value: trained.seconds / 60, unit: 'min', atMost: 15, detail });
  if (process.env.BOUTLINE_KEEP_NETWORK) copyFileSync(model, process.env.BOUTLINE_KEEP_NETWORK);

  const { json } = await measureCli(['pose', 'test', ...labelsOf('test.csv', heldOut), '--model', model]);
  const each = json.keypoints.map(
    (one: { name: string; meanErrorPx: number }) => `${one.name} ${one.meanErrorPx.toFixed(1)}`,
  );
  report({
    name: `Mean error on ${heldOut.length} unseen frames`,
    value: json.meanErrorPx,
    unit: 'px',
    atMost: 6,
    detail: each.join(', '),
  });
  report({ name: 'The mean pose on the silhouette', value: await silhouetteError(training, heldOut), unit: 'px' });

  const tracked = await measureCli(['pose', 'infer', VIDEO.path, '--model', model, '--out-dir', folder]);
  report({
    name: 'Tracking a 640 × 480 video, with decoding',
    value: VIDEO.frames / tracked.seconds,
    unit: 'frames/s',
    atLeast: 30,
    detail: `${((1000 * tracked.cpuSeconds) / VIDEO.frames).toFixed(1)} CPU ms a frame`,
  });
}

heading('Pose network');
if (hasSharedData) {
  const folder = mkdtempSync(join(tmpdir(), 'boutline-pose-'));
  await run(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
} else skipped('Training on labeled frames', 'the labeled frames are not here');
