import { trackOf, type Tracks } from '../labels/labels.ts';
import { type EditTarget, rivalsOf } from '../labels/edits.ts';
import { clip, type Interval, intervalAt, runsOf, subtract, union } from '../tracks/interval.ts';
import type { Prediction } from '../tracks/prediction.ts';
import type { Track } from '../tracks/track.ts';

/** What is left of a bout beside a label is too short to judge below this, and is passed over. */
const MIN_LEFTOVER_SECONDS = 0.35;

/** A bout in which the tracker lost the animal for no longer than this is judged as one. */
export const MAX_GAP_SECONDS = 0.5;

export const DEFAULT_THRESHOLD = 0.5;

/** A near miss reaches this share of the threshold, for this long. */
const NEAR = { share: 0.5, seconds: 0.2 };

/** A track's bouts, joined across up to `maxGap` unknown frames. */
export function joinedBouts(track: Track, maxGap: number): Interval[] {
  const bouts: Interval[] = [];
  track.forEach(({ start, end, present }, i) => {
    if (!present) return;
    const joins = i > 0 && track[i - 1].present && start - track[i - 1].end <= maxGap;
    bouts.push({ start: joins ? bouts.pop()!.start : start, end });
  });
  return bouts;
}

/** The frames that people have settled: by a label of the behavior, or by a bout of one that excludes it. */
export function settledFrames(labels: Tracks, target: EditTarget): readonly Interval[] {
  const own = trackOf(labels, target.behavior, target.subject);
  const rivals = rivalsOf(target).flatMap(({ behavior, subject }) =>
    trackOf(labels, behavior, subject).filter(({ present }) => present),
  );
  return rivals.length > 0 ? union([...own, ...rivals]) : own;
}

/** The bouts, or parts of them, that still need a verdict. */
export function unsettled(bouts: readonly Interval[], settled: readonly Interval[], fps: number): Interval[] {
  const isWhole = (part: Interval) => intervalAt(bouts, part.start) === part;
  return subtract(bouts, settled).filter(
    (part) => part.end - part.start >= MIN_LEFTOVER_SECONDS * fps || isWhole(part),
  );
}

/** Where the model came close, or said yes and was filtered out, away from the slopes of its `bouts`. */
export function nearMisses(prediction: Prediction, bouts: readonly Interval[], fps: number): Interval[] {
  const { probability, states, threshold = DEFAULT_THRESHOLD } = prediction;
  const near = new Uint8Array(probability.length);
  for (let frame = 0; frame < near.length; frame++) near[frame] = +(probability[frame] >= NEAR.share * threshold);
  return runsOf(near, 1).filter(
    (run) =>
      clip(bouts, run).length === 0 &&
      (run.end - run.start >= NEAR.seconds * fps || states.subarray(run.start, run.end).includes(1)),
  );
}
