import type { FeatureSubject } from '../features/feature-set.ts';
import type { Pose } from '../pose/pose.ts';
import { type Interval, totalFrames } from '../tracks/interval.ts';
import { animalsOf, animalSubject, pairSubject, type Subject } from '../tracks/subject.ts';

export function featureSubjectOf(subject: Subject): FeatureSubject {
  const [animal, target] = animalsOf(subject);
  return { animal, target };
}

/**
 * Tells whether every animal of the subject was found in a frame, or lost for at most `maxGap` frames around it.
 * It is quickest when asked about ascending frames.
 */
export function presenceOf(pose: Pose, subject: Subject, maxGap = 0): (frame: number) => boolean {
  const [first, second = first] = animalsOf(subject).map((index) => {
    const present = pose.animals[index]?.present ?? new Uint8Array(0);
    let gap = { start: 0, end: 0, short: false };
    return (frame: number) => {
      if (present[frame] > 0) return true;
      if (frame < gap.start || frame >= gap.end) {
        let [start, end] = [frame, frame + 1];
        while (present[start - 1] === 0 && end - start <= maxGap) start--;
        while (present[end] === 0 && end - frame <= 2 * maxGap) end++;
        gap = { start, end, short: end - start <= maxGap && present[start - 1] > 0 && present[end] > 0 };
      }
      return gap.short;
    };
  });
  return (frame) => first(frame) && second(frame);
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
