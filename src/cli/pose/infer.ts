import { join } from 'node:path';
import { isCancellation } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { roughDuration } from '../../core/time-left.ts';
import { formatCount, plural } from '../../core/words.ts';
import { withNetwork } from '../../formats/onnx/heatmap-network.ts';
import { coreCount } from '../../project/learning/threads.node.ts';
import type { PoseEvent, PoseProgress } from '../../project/pose-inference/events.ts';
import { type Outcome, warn } from '../command.ts';
import { trackFile } from './infer-file.ts';
import { multiOptionsIn, poseArguments, type PoseFlags } from './infer-flags.ts';
import { frameSizeOf, loadNetworkFile, threadsFor } from './infer-network.ts';

export interface InferOptions extends PoseFlags {
  model: string;
  outDir: string;
}

/** A log gets a line for each new text, so there it changes seldom. */
const LOG_MS = 15_000;
const FIRST_LOG_MS = 1000;

function progressText({ done, total, resumedFrom, framesPerSecond, secondsLeft }: PoseProgress): string {
  if (done === total) return 'Writing the pose file';
  if (!framesPerSecond || !secondsLeft) {
    return resumedFrom > 0 ? `Resuming at frame ${formatCount(resumedFrom)} of ${formatCount(total)}` : 'Finding poses';
  }
  const speed = framesPerSecond.toFixed(framesPerSecond < 10 ? 1 : 0);
  return `${formatCount(done)} of ${plural(total, 'frame')}, ${speed} a second, about ${roughDuration(secondsLeft)} left`;
}

function progressTo(job: Job): (event: PoseEvent) => void {
  let nextLog: number | undefined;
  return (event) => {
    if (event.kind !== 'progress') return;
    const isDue = nextLog === undefined || event.done === event.total || (event.secondsLeft && Date.now() >= nextLog);
    if (!isDue && !process.stderr.isTTY) return;
    nextLog = Date.now() + (nextLog === undefined ? FIRST_LOG_MS : LOG_MS);
    job.progress?.(event.done / event.total, progressText(event));
  };
}

export async function infer(video: string, options: InferOptions, job: Job): Promise<Outcome> {
  const { model, outDir } = options;
  const source = await loadNetworkFile(model, options);
  const began = performance.now();
  const settings = { threads: threadsFor(source, coreCount()), frameSize: frameSizeOf(video) };
  return withNetwork(source, { device: 'cpu', ...settings }, async (network) => {
    const { task, keypoints } = network.card;
    const means = { signal: job.signal, onEvent: progressTo(job) };
    const tracked = await trackFile({ video, source, flags: options, outDir }, network, means).catch((error) => {
      if (isCancellation(error))
        warn(
          `${process.stderr.isTTY ? '\n' : ''}To go on from here, run the command again${options.fresh ? ' without --fresh' : ''}.`,
        );
      throw error;
    });
    const { file, frames, animals, resumedFrom, notices } = tracked;
    const unused = task === 'multi' ? [] : poseArguments(multiOptionsIn(options));
    if (unused.length > 0) notices.push(`This network finds one animal, so ${unused.join(' ')} had no effect.`);
    for (const notice of notices) warn(`note: ${notice}`);
    const seconds = (performance.now() - began) / 1000;
    const path = join(outDir, file);
    const found = task === 'multi' ? `up to ${plural(animals, 'animal')}` : 'one animal';
    const resumed = resumedFrom > 0 ? `, resumed at frame ${formatCount(resumedFrom)}` : '';
    return {
      json: { files: [path], ...tracked, file: undefined, task, keypoints, seconds },
      text: `Wrote ${path}: ${plural(frames, 'frame')} of ${found}, in ${roughDuration(seconds)}${resumed}`,
    };
  });
}
