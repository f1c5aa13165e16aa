import { z } from 'zod';
import { frontByName, isObjectName, isTailName, sidePairs, tailRank } from './anatomy-names.ts';
import { distancesAt, quantile, sampleFrames, valuesAt } from './anatomy-sample.ts';
import { type AnimalPose, column, type Pose } from './pose.ts';

export const anatomySchema = z.object({
  /** The animal faces from `back` to `front`; their usual distance is its body length. */
  front: z.string(),
  back: z.string(),
  /** Keypoints behind `back`. They swing freely, so they do not count toward the body's center. */
  tail: z.array(z.string()),
  /** Mirror images of each other, as [left, right]. */
  sides: z.array(z.tuple([z.string(), z.string()])),
  /** Keypoints that never move, and so are landmarks rather than body parts. */
  fixed: z.array(z.string()),
});

/** What the keypoints of a skeleton are, by name. */
export type Anatomy = z.infer<typeof anatomySchema>;

const SAMPLED_FRAMES = 400;

/** The animal that was found in the most frames. */
export function bestSeenAnimal(pose: Pose): AnimalPose | undefined {
  const seen = pose.animals.map((animal) => sampleFrames(animal, SAMPLED_FRAMES).length);
  return pose.animals[seen.indexOf(Math.max(...seen))];
}

/** Leaves out keypoints that a file names but its tracker hardly ever found. */
export function seenKeypoints(pose: Pose): string[] {
  const animal = bestSeenAnimal(pose);
  if (!animal) return [];
  const frames = sampleFrames(animal, SAMPLED_FRAMES);
  const timesFound = (keypoint: number) => valuesAt(pose, animal, keypoint, 0, frames).filter(Number.isFinite).length;
  return pose.keypoints.filter((_, keypoint) => timesFound(keypoint) > 0.05 * frames.length);
}

/** Works out the anatomy from the keypoints' names and, where those say nothing, from how they move. */
export function inferAnatomy(pose: Pose, fps: number, { stillAreFixed = true } = {}): Anatomy {
  const animal = bestSeenAnimal(pose);
  const frames = animal ? sampleFrames(animal, SAMPLED_FRAMES) : [];
  const still = animal && stillAreFixed ? stillKeypoints(pose, animal, frames) : [];
  const fixed = pose.keypoints.filter((name, i) => still[i] || isObjectName(name));
  if (fixed.length === pose.keypoints.length) fixed.length = 0;
  const body = pose.keypoints.filter((name) => !fixed.includes(name));

  const index = (name: string) => pose.keypoints.indexOf(name);
  const sides = sidePairs(body);
  const seen = seenKeypoints(pose).filter((name) => body.includes(name));
  const usable = seen.length >= 2 ? seen : body;
  const offSide = usable.filter((name) => !sides.flat().includes(name));
  const midline = offSide.length >= 2 ? offSide : usable;
  const leads = animal ? leadsOf(pose, animal, body.map(index), frames, fps) : [];
  const byLead = midline.toSorted((a, b) => (leads[body.indexOf(b)] || 0) - (leads[body.indexOf(a)] || 0));
  const front = frontByName(usable) ?? byLead.find((name) => !isTailName(name)) ?? byLead[0];

  const reach = (name: string) =>
    (animal && quantile(distancesAt(pose, animal, index(front), index(name), frames), 0.5)) || Number.MAX_VALUE;
  const [tailBase, ...tail] = usable
    .filter((name) => name !== front && isTailName(name))
    .sort((a, b) => tailRank(a) - tailRank(b) || reach(a) - reach(b));
  const back = tailBase ?? byLead.findLast((name) => name !== front) ?? front;
  return { front, back, tail, sides, fixed };
}

/** A keypoint is still when it stays within a small part of the ground that most of the moving ones cover. */
function stillKeypoints(pose: Pose, animal: AnimalPose, frames: number[]): boolean[] {
  const spreads = pose.keypoints.map((_, keypoint) => {
    const [width, height] = [0, 1].map((axis) => {
      const values = valuesAt(pose, animal, keypoint, axis, frames);
      if (values.filter(Number.isFinite).length < Math.max(10, frames.length / 4)) return NaN;
      return quantile(values, 0.85) - quantile(values, 0.15);
    });
    return Math.hypot(width, height);
  });
  const widest = quantile(spreads, 1);
  const isStill = (spread: number) => spread < 0.04 * widest;
  return spreads.filter((spread) => spread > 0 && !isStill(spread)).length >= 2 ? spreads.map(isStill) : [];
}

/** How far ahead of the body's center each keypoint tends to be, along the direction of travel. */
function leadsOf(pose: Pose, animal: AnimalPose, body: number[], frames: number[], fps: number): number[] {
  const lag = Math.max(1, Math.round(0.2 * fps));
  const [xs, ys] = [0, 1].map((axis) => body.map((keypoint) => column(pose, animal, keypoint, axis)));
  const median = (values: number[]) => quantile(values, 0.5);
  const leads = body.map(() => 0);
  for (const frame of frames.filter((frame) => frame >= lag && frame + lag < pose.frames)) {
    const [x, y] = [xs, ys].map((axis) => median(axis.map((values) => values[frame])));
    const [dx, dy] = [xs, ys].map((axis) => median(axis.map((values) => values[frame + lag] - values[frame - lag])));
    body.forEach((_, i) => (leads[i] += (xs[i][frame] - x) * dx + (ys[i][frame] - y) * dy || 0));
  }
  return leads;
}

/** The recording as seen in a mirror: x is reversed, and left and right keypoints trade places. */
export function mirrorPose(pose: Pose, sides: Anatomy['sides']): Pose {
  const partners = new Map(sides.flatMap(([left, right]) => [[left, right] as const, [right, left] as const]));
  const sources = pose.keypoints.map((name, i) => {
    const partner = pose.keypoints.indexOf(partners.get(name) ?? name);
    return partner < 0 ? i : partner;
  });
  const mirror = (animal: AnimalPose): AnimalPose => {
    const image = { ...animal, coordinates: animal.coordinates.slice(), confidence: animal.confidence?.slice() };
    sources.forEach((source, keypoint) => {
      for (let axis = 0; axis < pose.dimensions; axis++) {
        const values = column(pose, animal, source, axis);
        column(pose, image, keypoint, axis).set(axis === 0 ? values.map((x) => -x) : values);
      }
      const confidence = animal.confidence?.subarray(source * pose.frames, (source + 1) * pose.frames);
      if (confidence) image.confidence?.set(confidence, keypoint * pose.frames);
    });
    return image;
  };
  return {
    ...pose,
    animals: pose.animals.map(mirror),
    landmarks: pose.landmarks.map((mark) => ({ ...mark, points: mark.points.map(([x, ...rest]) => [-x, ...rest]) })),
  };
}
