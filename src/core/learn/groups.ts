// An exclusive group as one problem. Its classes are its members, in their order, and then "none of them".
import type { Track } from '../tracks/track.ts';
import type { Decoded } from './decoding.ts';
import { atRate, type HmmMethod, smoothByHmm, type Transitions } from './hmm.ts';
import type { BehaviorInfo } from './model.ts';

/** The class of each frame by the members' labels; -1 unless just one is present, or all are absent. */
export function labeledClasses(members: readonly Track[], frames: number): Int16Array {
  const classes = new Int16Array(frames).fill(-1);
  const [present, absent] = [new Uint8Array(frames), new Uint8Array(frames)];
  members.forEach((track, member) => {
    for (const span of track) {
      for (let frame = span.start; frame < Math.min(frames, span.end); frame++) {
        if (span.present) classes[frame] = present[frame]++ === 0 ? member : -1;
        else if (++absent[frame] === members.length) classes[frame] = members.length;
      }
    }
  });
  return classes;
}

/** Where the members give no answer, none of them is predicted. */
export function predictedClasses(members: readonly Decoded[]): Int16Array {
  const classes = new Int16Array(members[0].states.length).fill(members.length);
  members.forEach(({ states }, member) => states.forEach((state, frame) => state === 1 && (classes[frame] = member)));
  return classes;
}

const MAX_PROBABILITY = 1 - 1e-7;

/** Each member has a probability of its own. Given that at most one is present, the classes stand as their odds. */
export function classProbabilities(members: readonly Pick<Decoded, 'probability'>[]): Float32Array[] {
  const frames = members[0].probability.length;
  const classes = Array.from({ length: members.length + 1 }, () => new Float32Array(frames));
  for (let frame = 0; frame < frames; frame++) {
    let [sum, answers] = [(classes[members.length][frame] = 1), 0];
    for (let member = 0; member < members.length; member++) {
      const own = Math.min(MAX_PROBABILITY, members[member].probability[frame]);
      if (Number.isNaN(own)) continue;
      sum += classes[member][frame] = own / (1 - own);
      answers++;
    }
    for (const column of classes) column[frame] = answers > 0 ? column[frame] / sum : NaN;
  }
  return classes;
}

export function smoothMembers(members: readonly Decoded[], transitions: Transitions, method: HmmMethod): Decoded[] {
  const { states, probabilities } = smoothByHmm(classProbabilities(members), transitions, method);
  return members.map((own, member) => ({
    states: own.states.map((state, frame) => (state < 0 ? -1 : +(states[frame] === member))),
    probability: own.probability.map((value, frame) => (Number.isNaN(value) ? NaN : probabilities[member][frame])),
  }));
}

type Member = Pick<BehaviorInfo, 'group' | 'subjects' | 'lab'>;

/** The places in `behaviors` of the group that `own` is in, itself included. */
export function membersOf(behaviors: readonly Member[], own: Member): number[] {
  return behaviors.flatMap((other, i) =>
    other === own ||
    (own.group !== undefined && other.group === own.group && other.subjects === own.subjects && other.lab === own.lab)
      ? i
      : [],
  );
}

/** The answers after the HMM of each group that has one. They must cover a whole recording. */
export function smoothGroups(
  behaviors: readonly BehaviorInfo[],
  decoded: readonly Decoded[],
  modelFps: number,
  fps: number,
): Decoded[] {
  const smoothed = [...decoded];
  behaviors.forEach((own, i) => {
    const members = membersOf(behaviors, own);
    if (!own.hmm || members[0] !== i) return;
    const answers = members.map((member) => decoded[member]);
    smoothMembers(answers, atRate(own.hmm.transitions, modelFps, fps), own.hmm.method).forEach(
      (answer, j) => (smoothed[members[j]] = answer),
    );
  });
  return smoothed;
}

/** Whether each HMM has a state for every class of its group. */
export function hmmsFit(behaviors: readonly BehaviorInfo[]): boolean {
  return behaviors.every((own) => {
    const rows = own.hmm ? [own.hmm.transitions, ...own.hmm.transitions] : [];
    return rows.every(({ length }) => length === membersOf(behaviors, own).length + 1);
  });
}
