import { InputError } from '../errors.ts';
import { distancesAt, quantile, sampleFrames } from './anatomy-sample.ts';
import { type Anatomy, bestSeenAnimal, inferAnatomy, seenKeypoints } from './anatomy.ts';
import type { Pose } from './pose.ts';

/** All that choosing features needs to know about poses. It is small, plain JSON, so it can be cached. */
export interface PoseSurvey {
  /** Ordered so that any first few cover the body as well as they can. */
  keypoints: string[];
  /** Those of them that the tracker hardly ever found. */
  unseen: string[];
  dimensions: 2 | 3;
  animals: number;
  landmarks: string[];
  hasScale: boolean;
  /** From the back to the front, in the poses' own units; 0 when no animal was found. */
  bodyLength: number;
  anatomy: Anatomy;
}

export function surveyPose(pose: Pose, fps: number): PoseSurvey {
  const anatomy = inferAnatomy(pose, fps);
  const seen = seenKeypoints(pose);
  return {
    keypoints: byCoverage(pose, anatomy),
    unseen: pose.keypoints.filter((name) => !seen.includes(name)),
    dimensions: pose.dimensions,
    animals: pose.animals.length,
    landmarks: pose.landmarks.map(({ name }) => name),
    hasScale: pose.cmPerPixel !== undefined,
    bodyLength: bodyLengthOf(pose, anatomy),
    anatomy,
  };
}

function bodyLengthOf(pose: Pose, { front, back }: Anatomy): number {
  const animal = bestSeenAnimal(pose);
  const [a, b] = [front, back].map((name) => pose.keypoints.indexOf(name));
  return (animal && quantile(distancesAt(pose, animal, a, b, sampleFrames(animal, 400)), 0.5)) || 0;
}

/** Starts from the front and back, and keeps adding the keypoint farthest from those already taken. */
function byCoverage(pose: Pose, { front, back, fixed }: Anatomy): string[] {
  const animal = bestSeenAnimal(pose);
  if (!animal) return pose.keypoints;
  const frames = sampleFrames(animal, 40);
  const gaps = new Map(pose.keypoints.filter((name) => !fixed.includes(name)).map((name) => [name, Infinity]));
  const order: string[] = [];
  while (gaps.size > 0) {
    const next = [front, back].find((name) => gaps.has(name)) ?? [...gaps].reduce((a, b) => (b[1] > a[1] ? b : a))[0];
    order.push(next);
    gaps.delete(next);
    for (const [name, gap] of gaps) {
      const distances = distancesAt(pose, animal, pose.keypoints.indexOf(next), pose.keypoints.indexOf(name), frames);
      const distance = quantile(distances, 0.5);
      if (distance < gap) gaps.set(name, distance);
      else if (gap === Infinity) gaps.set(name, 0);
    }
  }
  return [...order, ...fixed];
}

/** What several recordings have in common. Their anatomy is settled by vote, then by the user's `overrides`. */
export function combineSurveys(surveys: readonly PoseSurvey[], overrides: Partial<Anatomy> = {}): PoseSurvey {
  const [first] = surveys;
  if (surveys.some(({ dimensions }) => dimensions !== first.dimensions))
    throw new InputError('Some of the labeled recordings have 2-D poses and some 3-D. Train on one kind at a time.');
  const isShared = (name: string) => surveys.every(({ keypoints }) => keypoints.includes(name));
  const mostVoted = (names: string[]) =>
    [...new Set(names)].map((name) => ({ name, votes: names.filter((other) => other === name).length }));
  const winner = (names: string[]) => mostVoted(names).sort((a, b) => b.votes - a.votes)[0]?.name;

  const fixed =
    overrides.fixed ??
    mostVoted(surveys.flatMap(({ anatomy }) => anatomy.fixed))
      .filter(({ name, votes }) => 2 * votes > surveys.filter(({ keypoints }) => keypoints.includes(name)).length)
      .map(({ name }) => name);
  const body = first.keypoints.filter((name) => isShared(name) && !fixed.includes(name));
  if (body.length < 2)
    throw new InputError(
      'Training needs two or more body keypoints that every labeled recording has under the same name. ' +
        'Leave out the recordings that were tracked with another skeleton.',
    );
  const vote = (end: 'front' | 'back', taken?: string) =>
    winner(surveys.map(({ anatomy }) => anatomy[end]).filter((name) => body.includes(name) && name !== taken)) ??
    body.filter((name) => name !== taken)[0];
  const front = overrides.front ?? vote('front', overrides.back);
  const back = overrides.back ?? vote('back', front);
  if (front === back || !body.includes(front) || !body.includes(back))
    throw new InputError(
      `The heading from "${back}" to "${front}" cannot be used. Choose two different keypoints of: ${body.join(', ')}.`,
    );
  const tail =
    overrides.tail ??
    [...new Set(surveys.flatMap(({ anatomy }) => (anatomy.back === back ? anatomy.tail : [])))].sort();
  return {
    keypoints: [...body, ...fixed],
    unseen: body.filter((name) => surveys.every(({ unseen }) => unseen.includes(name))),
    dimensions: first.dimensions,
    animals: surveys.reduce((most, { animals }) => Math.max(most, animals), 0),
    landmarks: [...new Set(surveys.flatMap(({ landmarks }) => landmarks))].sort(),
    hasScale: surveys.every(({ hasScale }) => hasScale),
    bodyLength:
      quantile(
        surveys.map(({ bodyLength }) => bodyLength || NaN),
        0.5,
      ) || 0,
    anatomy: {
      front,
      back,
      tail: tail.filter((name) => body.includes(name) && name !== front && name !== back),
      sides: (overrides.sides ?? first.anatomy.sides).filter((pair) => pair.every((name) => body.includes(name))),
      fixed,
    },
  };
}
