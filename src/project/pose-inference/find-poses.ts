import { type FoundPose, packFrames } from '../../core/heatmaps/found-pose.ts';
import type { MultiOptions } from '../../core/heatmaps/multi-options.ts';
import { hearCancel } from '../../core/job.ts';
import { speedometer } from '../../core/time-left.ts';
import type { Network } from '../../formats/onnx/heatmap-network.ts';
import { type Frame, type FrameReader, readFrames } from '../../media/frames.ts';
import type { VideoTrack } from '../../media/track.ts';
import type { Checkpoint, Piece } from './checkpoint.ts';
import { type PoseEvent, previewOf } from './events.ts';
import { posesIn } from './frame-poses.ts';

/** What differs between the app, the command line and tests. */
export interface Means {
  signal?: AbortSignal;
  frames?: FrameReader;
  onEvent?: (event: PoseEvent) => void;
  /** Milliseconds. */
  now?: () => number;
}

const REPORT_MS = 200;
/** A crash costs a tenth of the time spent so far, within these bounds. */
const SAVE_MS = { least: 1000, most: 60_000 };

async function* inGroups(frames: AsyncIterable<Frame>, size: number): AsyncGenerator<Frame[]> {
  const group: Frame[] = [];
  for await (const frame of frames) if (group.push(frame) === size) yield group.splice(0);
  if (group.length > 0) yield group;
}

async function posesOfGroup(group: Frame[], network: Network, options?: Partial<MultiOptions>) {
  const sights = await network.lookAtAll(group.flatMap(({ picture }) => picture ?? []));
  return group.map(({ picture }) => (picture ? posesIn(sights.shift()!, network.card, options) : []));
}

/** The poses of every frame, going on from the checkpoint and adding to it, also when cancelled or failing. */
export async function findPoses(
  { track, network, options }: { track: VideoTrack; network: Network; options?: Partial<MultiOptions> },
  checkpoint: Checkpoint,
  { signal, frames = readFrames, onEvent, now = () => performance.now() }: Means,
): Promise<{ pieces: Piece[]; resumedFrom: number }> {
  const { pieces, done: resumedFrom } = await checkpoint.read();
  const [total, device] = [track.info.frames, network.device];
  const unsaved: FoundPose[][] = [];
  let [done, lost] = [resumedFrom, 0];
  const began = now();
  let [savedAt, reportedAt] = [began, -Infinity];
  const speedAt = speedometer(total, now);

  async function save(): Promise<void> {
    if (unsaved.length === 0) return;
    const piece = { start: done - unsaved.length, frames: unsaved.length, lost, poses: packFrames(unsaved.splice(0)) };
    lost = 0;
    pieces.push(piece);
    await checkpoint.add(piece, total);
    savedAt = now();
  }

  function report(): void {
    // Timed from the first result, which includes starting the decoder and compiling the network.
    const { perSecond: framesPerSecond, secondsLeft } = (done > resumedFrom && speedAt(done)) || {};
    onEvent?.({ kind: 'progress', done, total, resumedFrom, framesPerSecond, secondsLeft, device });
  }

  signal?.throwIfAborted();
  report();
  if (done === total) return { pieces, resumedFrom };
  try {
    for await (const group of inGroups(frames(track, { start: done, end: total }), network.batch)) {
      if (group[0].frame !== done) throw new Error(`The decoder gave frame ${group[0].frame} for frame ${done}.`);
      const poses = await posesOfGroup(group, network, options);
      unsaved.push(...poses);
      done += group.length;
      lost += group.filter(({ picture }) => !picture).length;
      const time = now();
      if (time - savedAt >= Math.min(SAVE_MS.most, Math.max(SAVE_MS.least, (time - began) / 10))) await save();
      if (time - reportedAt >= REPORT_MS) {
        reportedAt = time;
        const [{ frame, picture }] = group;
        if (picture) onEvent?.({ kind: 'preview', ...previewOf(frame, picture, poses[0], device) });
        report();
        await hearCancel(signal);
      }
      signal?.throwIfAborted();
    }
  } catch (error) {
    // What stopped the run matters more than a failure to save.
    await save().catch(() => {});
    throw error;
  }
  await save();
  if (done !== total) throw new Error(`The decoder gave ${done} of ${total} frames.`);
  report();
  return { pieces, resumedFrom };
}
