import type { Arithmetic, Group, Relation } from '../../core/expressions/expression.ts';

export type Operator = Arithmetic | 'abs' | Relation | Group['kind'];

/** The first spelling of each is the one that we write. */
export const SPELLINGS: Record<Operator, string[]> = {
  '+': ['add'],
  '-': ['subtract'],
  '*': ['multiply'],
  '/': ['divide'],
  abs: ['abs'],
  '<': ['less than', '<', 'lt'],
  '<=': ['less than or equal', '<=', '=<', 'lte', 'less than equal'],
  '>': ['greater than', '>', 'gt'],
  '>=': ['greater than or equal', '>=', '=>', 'gte', 'greater than equal'],
  all: ['all', 'and', '&'],
  any: ['any', 'or', '|'],
  atLeast: ['at least', 'minimum'],
  atMost: ['at most', 'maximum'],
};

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries(SPELLINGS).flatMap(([operator, spellings]) => spellings.map((own) => [own, operator as Operator])),
);

/** The keys of a rule file for the sizes of its bout filter. */
export const FILTER_KEYS = { interpolate: 'interpolate', stitch: 'stitch', minBout: 'min_bout' } as const;
