import type { FeatureSubject } from '../features/feature-set.ts';
import type { Pose } from '../pose/pose.ts';
import { type Interval, totalFrames } from '../tracks/interval.ts';
import { animalsOf, animalSubject, pairSubject, type Subject } from '../tracks/subject.ts';

export function featureSubjectOf(subject: Subject): FeatureSubject {
  const [animal, target] = animalsOf(subject);
  return { animal, target };
}

/** Tells whether every animal of the subject was found in a frame. */
export function presenceOf(pose: Pose, subject: Subject): (frame: number) => boolean {
  const [first, second = first] = animalsOf(subject).map((index) => pose.animals[index]?.present ?? []);
  return (frame) => first[frame] > 0 && second[frame] > 0;
}

/** Every animal, or every ordered pair of them. */
export function subjectsOf(animals: number, kind: 'animal' | 'pair'): Subject[] {
  const all = Array.from({ length: animals }, (_, animal) => animal);
  if (kind === 'animal') return all.map(animalSubject);
  return all.flatMap((agent) => all.filter((target) => target !== agent).map((target) => pairSubject(agent, target)));
}

/** Every frame of some intervals, in their order. */
export function framesOf(intervals: readonly Interval[]): Int32Array {
  const frames = new Int32Array(Math.max(0, totalFrames(intervals)));
  let next = 0;
  for (const { start, end } of intervals) for (let frame = start; frame < end; frame++) frames[next++] = frame;
  return frames;
}
