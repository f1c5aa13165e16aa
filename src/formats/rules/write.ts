import { parseDocument, Scalar, stringify } from 'yaml';
import type { FilterSizes } from '../../core/bouts/filter.ts';
import type { Expression } from '../../core/expressions/expression.ts';
import type { Rule } from '../../core/expressions/rule.ts';
import { FILTER_KEYS, SPELLINGS } from './operators.ts';

const STYLE = { lineWidth: 0, singleQuote: true };

function plainOf(node: Expression): unknown {
  if (node.kind === 'signal') return node.name;
  if (node.kind === 'number') return Object.assign(new Scalar(node.value), node.decimal && { minFractionDigits: 1 });
  const operator = node.kind === 'arithmetic' ? node.operator : node.kind === 'compare' ? node.relation : node.kind;
  return { [SPELLINGS[operator][0]]: [...('count' in node ? [node.count] : []), ...node.operands.map(plainOf)] };
}

export function ruleYaml({ behavior, definition, filter }: Rule): string {
  const sizes = Object.entries(FILTER_KEYS).map(([stage, key]) => [key, filter[stage as keyof FilterSizes]]);
  return stringify({ behavior, ...Object.fromEntries(sizes), definition: plainOf(definition) }, STYLE);
}

/** The same rule, comments and all, for another behavior. Text that is not a rule comes back as it is. */
export function withBehaviorName(yaml: string, behavior: string): string {
  const document = parseDocument(yaml);
  if (document.errors.length > 0 || !document.has('behavior') || document.get('behavior') === behavior) return yaml;
  document.set('behavior', behavior);
  return document.toString(STYLE);
}
