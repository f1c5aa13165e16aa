import { InputError } from '../../core/errors.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import type { ProjectIndex } from '../project.ts';
import type { NamedRule } from './run.ts';

type Lists = Pick<ProjectIndex, 'settings'>;

/** The behaviors that have a rule. A rule is kept with its behavior, so it is renamed and archived with it. */
export function ruleNames({ settings }: Lists): string[] {
  return settings.behaviors.flatMap(({ name, rule }) => (rule === undefined ? [] : name));
}

export async function storedRule(project: Lists, behavior: string): Promise<NamedRule> {
  const yaml = project.settings.behaviors.find(({ name }) => name === behavior)?.rule;
  if (yaml === undefined)
    throw new InputError(`This project has no rule for “${behavior}”.${suggestName(behavior, ruleNames(project))}`);
  return parseStoredRule(behavior, yaml);
}

export async function parseStoredRule(behavior: string, yaml: string): Promise<NamedRule> {
  const origin = `The rule for ${behavior}`;
  const { parseRule } = await import('../../formats/rules/read.ts');
  return { ...parseRule(yaml, origin), behavior, origin };
}
