import type { Decoded } from '../decoding.ts';
import { labeledClasses, membersOf, smoothMembers } from '../groups.ts';
import { atRate, countedTransitions, countTransitions, stayTransitions, transitionsWithout } from '../hmm.ts';
import type { BehaviorInfo } from '../model.ts';
import type { HeldOut } from '../report/scores.ts';
import type { TrainingOptions } from './inputs.ts';
import { type Plan, usualRate } from './plan.ts';

function transitionCounts(plan: Plan, members: number[]) {
  return new Map(
    plan.recordings.flatMap(({ recording, subjects }) => {
      const tracks = subjects.map(({ spans }) => members.map((i) => spans[i].filter(({ pseudo }) => !pseudo)));
      const frames = Math.max(...tracks.flat().map((track) => track.at(-1)?.end ?? 0));
      const classes = tracks.map((own) => labeledClasses(own, frames));
      return frames > 0 ? [[recording.id, countTransitions(members.length + 1, classes)] as const] : [];
    }),
  );
}

const keyOf = ({ recording, subject, start }: HeldOut) => JSON.stringify([recording, subject, start]);

const unanswered = (frames: number): Decoded => ({
  states: new Int8Array(frames).fill(-1),
  probability: new Float32Array(frames).fill(NaN),
});

/**
 * The HMM of each behavior whose group is to have one. The held-out answers are smoothed in place, so that scores are
 * of what the model will say; their probabilities stay, since the curves describe what the HMM is given.
 */
export function fitHmms(plan: Plan, { smoothing }: TrainingOptions, heldOut: HeldOut[][]): BehaviorInfo['hmm'][] {
  const hmms: BehaviorInfo['hmm'][] = [];
  plan.behaviors.forEach((own, index) => {
    const choice = smoothing?.find(({ group }) => group === own.group);
    if (!choice || hmms[index]) return;
    const { method, stay } = choice;
    const members = membersOf(plan.behaviors, own);
    const states = members.length + 1;
    const counts = transitionCounts(plan, members);
    const transitions =
      stay === 'counted' ? countedTransitions(states, [...counts.values()]) : stayTransitions(states, stay);
    for (const i of members) hmms[i] = { method, stay, transitions };

    const byKey = members.map((i) => new Map(heldOut[i].map((stretch) => [keyOf(stretch), stretch])));
    for (const [key, { recording, fps, truth }] of new Map(byKey.flatMap((stretches) => [...stretches]))) {
      const answers = byKey.map((stretches) => stretches.get(key) ?? unanswered(truth.length));
      const fair = atRate(transitionsWithout(recording, states, stay, counts), usualRate(plan), fps);
      smoothMembers(answers, fair, method).forEach((smoothed, j) => answers[j].states.set(smoothed.states));
    }
  });
  return hmms;
}
