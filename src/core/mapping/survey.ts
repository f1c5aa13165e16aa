// What automatic settings need to know of a recording, from a few hundred frames of it.
import { canonicalName } from '../pose/anatomy-names.ts';
import { quantile } from '../pose/anatomy-sample.ts';
import { type AnimalPose, type Pose, pointAt } from '../pose/pose.ts';

/** A part's place in a frame, or null where it is not seen. */
export type Locate = (part: string, frame: number) => number[] | null;

type Counterparts = Record<string, [string, string]>;

const median = (values: number[]) => quantile(values, 0.5);

export const gapBetween = (a: number[] | null, b: number[] | null): number =>
  a && b ? Math.hypot(...a.map((value, axis) => value - b[axis])) : NaN;

function likelihoodAt(pose: Pose, animal: AnimalPose, keypoint: string, frame: number): number {
  const index = pose.keypoints.indexOf(keypoint);
  if (!pointAt(pose, animal, index, frame)) return 0;
  const score = animal.confidence?.[index * pose.frames + frame] ?? 1;
  return Number.isNaN(score) ? 1 : score;
}

/** Pairs become one part when the camera mostly sees one side or the other. From above it sees both, or neither. */
export function sideViewCounterparts(
  pose: Pose,
  animal: AnimalPose,
  sides: [string, string][],
  frames: number[],
): Counterparts {
  const oneSided = sides.flatMap((pair) =>
    frames.map((frame) => {
      const [left, right] = pair.map((keypoint) => likelihoodAt(pose, animal, keypoint, frame));
      return Math.abs(left - right);
    }),
  );
  if (pose.dimensions === 3 || !(median(oneSided) > 0.5)) return {};
  return Object.fromEntries(
    sides.map((pair) => {
      const name = canonicalName(pair[0])
        .split(' ')
        .filter((word) => word !== 'left')
        .join('_');
      return [name && !pose.keypoints.includes(name) ? name : pair.join('_or_'), pair];
    }),
  );
}

export function locator(pose: Pose, animal: AnimalPose, counterparts: Counterparts, minLikelihood: number): Locate {
  const sides = new Map(Object.entries(counterparts));
  return (part, frame) => {
    const keypoints = sides.get(part) ?? [part];
    const scores = keypoints.map((keypoint) => likelihoodAt(pose, animal, keypoint, frame));
    const best = Math.max(...scores);
    return best < minLikelihood
      ? null
      : pointAt(pose, animal, pose.keypoints.indexOf(keypoints[scores.indexOf(best)]), frame);
  };
}

/** Whether z is height: on a floor, an animal ranges less far that way than the other two. */
export function isUpright(places: (number[] | null)[]): boolean {
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const values = places.map((place) => place?.[axis] ?? NaN);
    return quantile(values, 0.95) - quantile(values, 0.05);
  });
  return z < Math.min(x, y);
}

/** Whether any of the parts ranges farther than they are apart. */
export function roams(locate: Locate, parts: string[], frames: number[]): boolean {
  const places = parts.map((part) => frames.map((frame) => locate(part, frame)));
  const size = Math.max(...places.map((own) => median(own.map((place, i) => gapBetween(place, places[0][i]))) || 0));
  const range = (own: (number[] | null)[], axis: number) => {
    const values = own.map((place) => place?.[axis] ?? NaN);
    return quantile(values, 0.95) - quantile(values, 0.05);
  };
  return places.some((own) => Math.hypot(range(own, 0), range(own, 1)) > size);
}

/** The share of stretches of `span` frames, from each of `starts`, in which most parts stay within `reach`. */
export function stillShare(locate: Locate, parts: string[], starts: number[], span: number, reach: number): number {
  const sways = starts.map((start) => {
    const frames = Array.from({ length: 12 }, (_, i) => start + Math.floor((i * span) / 12));
    const ofParts = parts.map((part) => {
      const places = frames.map((frame) => locate(part, frame)).filter((place) => place !== null);
      if (places.length < frames.length / 2) return NaN;
      const usual = places[0].map((_, axis) => median(places.map((place) => place[axis])));
      return quantile(
        places.map((place) => gapBetween(place, usual)),
        0.75,
      );
    });
    return quantile(ofParts, 0.75);
  });
  return sways.filter((sway) => sway < reach).length / (sways.filter(Number.isFinite).length || 1);
}

const CALM = { seconds: 2, samples: 60, jitterQuantile: 0.1, jitterFactor: 3, rhythm: -0.6 };

/** How far some places spread, and whether they swing to and fro, which a tracker's jitter does not. */
function motionOf(places: (number[] | null)[]): { spread: number; swings: boolean } {
  const seen = places.filter((place) => place !== null);
  if (seen.length < places.length / 2) return { spread: NaN, swings: false };
  const usual = seen[0].map((_, axis) => seen.reduce((sum, place) => sum + place[axis], 0) / seen.length);
  const offsets = places.map((place) => usual.map((middle, axis) => (place ? place[axis] - middle : 0)));
  const covariance = (lag: number) =>
    offsets.slice(lag).reduce((sum, own, i) => own.reduce((more, by, axis) => more + by * offsets[i][axis], sum), 0) /
    (offsets.length - lag);
  const variance = covariance(0);
  const lags = Array.from({ length: places.length >> 1 }, (_, i) => i + 1);
  return {
    spread: median(seen.map((place) => gapBetween(place, usual))),
    swings: lags.some((lag) => covariance(lag) < CALM.rhythm * variance),
  };
}

/** The share of moments, from each of `starts`, in which no part moves by more than `least` and its own jitter. */
export function calmShare(locate: Locate, parts: string[], starts: number[], fps: number, least: number): number {
  const span = Math.round(CALM.seconds * fps);
  const count = Math.min(span, CALM.samples);
  const offsets = Array.from({ length: count }, (_, i) => Math.floor((i * span) / count));
  const moves = parts.map((part) => {
    const motions = starts.map((start) => motionOf(offsets.map((offset) => locate(part, start + offset))));
    const jitter = quantile(
      motions.map(({ spread }) => spread),
      CALM.jitterQuantile,
    );
    return motions.map(({ spread, swings }) => spread > least && (swings || spread > CALM.jitterFactor * jitter));
  });
  return starts.filter((_, i) => !moves.some((own) => own[i])).length / starts.length;
}
