import { InputError } from '../../core/errors.ts';
import type { Decoding } from '../../core/evaluation/decoding.ts';
import { membersOf } from '../../core/learn/groups.ts';
import { DEFAULT_STAY, stayTransitions } from '../../core/learn/hmm.ts';
import type { Model } from '../../core/learn/model.ts';
import type { LearningSettings } from '../../formats/boutline/models-settings.ts';

type Smoothing = NonNullable<LearningSettings['smoothing']>;

const NO_GROUP = 'Smoothing is for an exclusive group, and no behavior is in one.';
const NO_METHOD = 'A stay probability needs a method of smoothing: viterbi, forward-backward or causal.';

/** The setting with some groups' choice changed. What `change` leaves out stays as it was. */
export function withSmoothing(saved: Smoothing = [], groups: readonly string[], change: Partial<Decoding>): Smoothing {
  if (groups.length === 0 && change.method !== 'none') throw new InputError(NO_GROUP);
  const changed = [...new Set(groups)].flatMap((group) => {
    const before = saved.find((own) => own.group === group);
    const { method = before?.method ?? 'none', stay = before?.stay ?? DEFAULT_STAY } = change;
    return method === 'none' ? [] : { group, method, stay };
  });
  if (changed.length === 0 && !change.method) throw new InputError(NO_METHOD);
  return [...saved.filter(({ group }) => !groups.includes(group)), ...changed];
}

/** A trained model, with its groups decoded another way. */
export function resmoothed(model: Model, change: Partial<Decoding>): Model {
  const saved = model.behaviors.flatMap(({ group, hmm }) => (group !== undefined && hmm ? { ...hmm, group } : []));
  const choices = withSmoothing(
    saved,
    model.behaviors.flatMap(({ group }) => group ?? []),
    change,
  );
  const behaviors = model.behaviors.map((own) => {
    const choice = choices.find(({ group }) => group === own.group);
    if (!choice) return { ...own, hmm: undefined };
    const { method, stay } = choice;
    if (stay !== 'counted') {
      const transitions = stayTransitions(membersOf(model.behaviors, own).length + 1, stay);
      return { ...own, hmm: { method, stay, transitions } };
    }
    if (own.hmm?.stay === 'counted') return { ...own, hmm: { ...own.hmm, method } };
    throw new InputError(
      'The model holds no counted transitions. Count them when training, or give a stay probability.',
    );
  });
  return { ...model, behaviors };
}
