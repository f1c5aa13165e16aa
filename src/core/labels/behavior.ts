import type { BoutFilter } from '../bouts/filter.ts';
import type { SubjectKind } from '../tracks/subject.ts';

export interface Behavior {
  name: string;
  /** "#rrggbb" */
  color: string;
  /** The key that starts and stops a bout. */
  key?: string;
  description?: string;
  /** A state lasts from one frame to another; a point event is one frame, even beside another. */
  kind: 'state' | 'point';
  subject: SubjectKind;
  /** For a pair: it is symmetric, with no agent or target, and is labeled once for both animals. */
  mutual?: boolean;
  /** Behaviors that name the same group exclude each other. */
  group?: string;
  /** How its predicted bouts are tidied. */
  filter?: BoutFilter;
  /** The YAML of a rule that finds it without a model. The name in it may be an earlier one. */
  rule?: string;
  /** What it was called before. Annotators' files may still use these names. */
  formerNames?: string[];
}

const MAX_BEHAVIOR_NAME = 100;

/** Okabe and Ito's palette, safe for color-blind readers, without its blues: blue means "not behavior". */
export const BEHAVIOR_COLORS = ['#e69f00', '#009e73', '#cc79a7', '#f0e442', '#d55e00', '#a78bfa', '#8fd14f', '#d9b99b'];

const DEFAULT_KEYS = [...'123456789'];

/** A behavior with the first color and key that `others` leave free. */
export function newBehavior(name: string, others: readonly Behavior[]): Behavior {
  const color =
    BEHAVIOR_COLORS.find((free) => others.every((other) => other.color !== free)) ??
    BEHAVIOR_COLORS[others.length % BEHAVIOR_COLORS.length];
  const key = DEFAULT_KEYS.find((free) => others.every((other) => other.key !== free));
  return { name, color, key, kind: 'state', subject: 'animal' };
}

/** Why a name cannot be used, if it cannot. */
export function nameProblem(name: string, taken: readonly string[]): string | undefined {
  if (!/[\p{L}\p{N}]/u.test(name)) return 'A name needs at least one letter or digit.';
  if (name.length > MAX_BEHAVIOR_NAME) return `A name can have at most ${MAX_BEHAVIOR_NAME} characters.`;
  if (taken.includes(name)) return `There is already a behavior called “${name}”.`;
  return undefined;
}

export function excludedBy(behavior: Behavior, all: readonly Behavior[]): string[] {
  if (!behavior.group) return [];
  return all.filter(({ name, group }) => group === behavior.group && name !== behavior.name).map(({ name }) => name);
}
