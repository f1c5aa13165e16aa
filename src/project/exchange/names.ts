import { type Behavior, nameProblem, newBehavior } from '../../core/labels/behavior.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import type { LabelFile } from '../../formats/label-file.ts';
import { JABS_PREDICTIONS } from '../../formats/labels/formats.ts';
import { behaviorsOfFile } from '../../formats/labels/in-frames.ts';
import { newNameProblem } from '../behaviors.ts';
import { comparable } from '../pairing.ts';
import type { BehaviorChoice, ImportOptions } from './plan.ts';

const spelling = (name: string) => comparable(name).replace(/[\s_]+/g, ' ');

/** The behavior that a name means, though it may be spelled a little differently. */
function likeName(name: string, listed: readonly Behavior[], { format }: LabelFile): string | undefined {
  const names = listed.map((behavior) => behavior.name);
  if (names.includes(name)) return name;
  const isFiledAs = (own: string) => format === JABS_PREDICTIONS && !nameProblem(own, []) && safeName(own) === name;
  const heir = listed.find(({ formerNames }) => formerNames?.includes(name));
  return heir?.name ?? names.find(isFiledAs) ?? names.find((own) => spelling(own) === spelling(name));
}

function makeBehavior(found: Partial<Behavior>, name: string, listed: readonly Behavior[]): Behavior {
  const free = newBehavior(name, listed);
  const given = { ...free, ...found, name };
  const color = /^#[0-9a-f]{6}$/i.test(given.color) ? given.color : free.color;
  return { ...given, color, key: listed.some(({ key }) => key === given.key) ? free.key : given.key };
}

/** What becomes of each behavior in the files, and all behaviors as they would then be listed. */
export function planNames(files: readonly LabelFile[], existing: readonly Behavior[], options: ImportOptions) {
  const listed = [...existing];
  const choices = new Map<string, BehaviorChoice>();

  function choose(
    found: Partial<Behavior> & { name: string },
    file: LabelFile,
  ): Omit<BehaviorChoice, 'name' | 'bouts'> {
    const chosen = options.behaviors?.get(found.name);
    if (chosen === null) return { to: null, isNew: false };
    const to = chosen ?? likeName(found.name, listed, file) ?? found.name;
    if (listed.some(({ name }) => name === to)) return { to, isNew: !existing.some(({ name }) => name === to) };
    if (options.labelsOnly) return { to: null, isNew: false, problem: 'An annotator cannot add a behavior.' };
    const problem = newNameProblem(to, listed);
    if (problem) return { to: null, isNew: true, problem };
    listed.push(makeBehavior(found, to, listed));
    return { to, isNew: true };
  }

  for (const file of files) {
    for (const found of behaviorsOfFile(file)) {
      if (!choices.has(found.name)) choices.set(found.name, { name: found.name, bouts: 0, ...choose(found, file) });
    }
    for (const { spans } of file.recordings) {
      for (const { behavior, present } of spans) choices.get(behavior)!.bouts += +present;
    }
  }
  return { choices, listed };
}
