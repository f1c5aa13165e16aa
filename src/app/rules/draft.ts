import { create } from 'zustand';
import { isInputError } from '../../core/errors.ts';
import { compare, constant, type Relation, signal } from '../../core/expressions/expression.ts';
import type { Rule } from '../../core/expressions/rule.ts';
import { type Behavior, newBehavior } from '../../core/labels/behavior.ts';
import { fileNamePart } from '../../core/words.ts';
import { checkRuleSize, decodeRule, parseRule } from '../../formats/rules/read.ts';
import { ruleYaml, withBehaviorName } from '../../formats/rules/write.ts';
import { newNameProblem, suitsJabs } from '../../project/behaviors.ts';
import { addBehavior, changeBehavior } from '../behaviors/actions.ts';
import { useProject } from '../state/project.ts';
import { choose } from '../state/view.ts';
import { chooseFiles } from '../ui/choose-files.ts';
import { download } from '../ui/download.ts';

export const FIRST_CONDITION = compare(signal('pose/speed in body lengths/s'), '>', constant(1));

const starter = (behavior: string, name: string, relation: Relation, threshold: number, minBout: number): Rule => ({
  behavior,
  definition: compare(signal(name), relation, constant(threshold)),
  filter: { interpolate: 5, stitch: 5, minBout },
});

/** Starting points that suit any skeleton. */
export const STARTERS = [
  starter('Moving', 'pose/speed in body lengths/s', '>', 1, 15),
  starter('Still', 'pose/speed in body lengths/s, mean 0.5 s', '<', 0.2, 30),
  starter('Near another animal', 'pose/pair_contact in body lengths', '<', 0.5, 15),
];

interface Draft {
  yaml: string;
  /** What the YAML says, or last said before it had a `problem`. */
  rule: Rule;
  problem?: string;
  /** It differs from what it was started from. */
  edited: boolean;
}

/** The rule in the editor. It outlasts the panel, but not the project. */
export const useDraft = create<Draft>(() => ({ yaml: ruleYaml(STARTERS[0]), rule: STARTERS[0], edited: false }));

useProject.subscribe(
  (now, before) => now.session !== before.session && useDraft.setState(useDraft.getInitialState(), true),
);

export function editYaml(yaml: string, edited = true): void {
  try {
    useDraft.setState({ yaml, edited, rule: parseRule(yaml, 'This rule'), problem: undefined });
  } catch (error) {
    if (!isInputError(error)) throw error;
    useDraft.setState({ yaml, edited, problem: error.message });
  }
}

/** By way of the YAML, so that the two views never differ. The name is apart, since it may be half typed. */
export function editRule(rule: Rule): void {
  editYaml(ruleYaml({ ...rule, behavior: 'Rule' }));
  editName(rule.behavior);
}

export function editName(behavior: string): void {
  useDraft.setState(({ yaml, rule }) => ({
    yaml: withBehaviorName(yaml, behavior),
    rule: { ...rule, behavior },
    edited: true,
  }));
}

export const startFrom = (rule: Rule): void => editYaml(ruleYaml(rule), false);

export const savedYaml = ({ name, rule }: Behavior): string | undefined => rule && withBehaviorName(rule, name);

export async function importRule(): Promise<void> {
  const [file] = await chooseFiles('.yaml,.yml,.txt');
  checkRuleSize(file.size, file.name);
  editYaml(decodeRule(new Uint8Array(await file.arrayBuffer()), file.name));
}

export function exportRule(): void {
  const { yaml, rule } = useDraft.getState();
  download(`${fileNamePart(rule.behavior)}.yaml`, new TextEncoder().encode(yaml));
}

/** Why no rule can be saved under this name, if none can. */
export function ruleNameProblem(name: string, behaviors: readonly Behavior[]): string | undefined {
  const existing = behaviors.find((behavior) => behavior.name === name);
  if (!existing) return newNameProblem(name, behaviors);
  return suitsJabs(existing) ? undefined : `Rules find bouts of one animal, and ${name} is of another kind.`;
}

/** Gives the rule to the behavior of its name, which is added if the project lacks it. */
export async function saveRule(): Promise<void> {
  const { yaml, rule } = useDraft.getState();
  const name = rule.behavior.trim();
  const { behaviors } = useProject.getState();
  const existing = behaviors.find((behavior) => behavior.name === name);
  if (existing) await changeBehavior(existing, { ...existing, rule: yaml }, `Saved the rule for ${name}`);
  else await addBehavior({ ...newBehavior(name, behaviors), rule: yaml });
  choose({ behavior: name });
  useDraft.setState((now) => ({ edited: now.yaml !== yaml }));
}

export function removeRule(behavior: Behavior): Promise<void> {
  return changeBehavior(behavior, { ...behavior, rule: undefined }, `Removed the rule for ${behavior.name}`);
}
