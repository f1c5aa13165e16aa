import type { Expression } from './expression.ts';

const GROUP_NAMES = { all: 'All of', any: 'Any of', atLeast: 'Minimum of', atMost: 'Maximum of' };

const numberText = (value: number, decimal?: boolean) =>
  decimal && Number.isInteger(value) ? value.toFixed(1) : String(value);

/** On one line, as the `Feature Rules` of a bout table. */
export function expressionText(node: Expression, nameOf = (name: string) => name): string {
  if (node.kind === 'number') return numberText(node.value, node.decimal);
  if (node.kind === 'signal') return nameOf(node.name);
  const operands = node.operands.map((operand) => expressionText(operand, nameOf));
  if (node.kind === 'abs') return `abs(${operands[0]})`;
  if (node.kind === 'arithmetic') return `(${operands.join(` ${node.operator} `)})`;
  if (node.kind === 'compare') return operands.join(` ${node.relation} `);
  const count = 'count' in node ? ` ${numberText(node.count, true)}` : '';
  return `${GROUP_NAMES[node.kind]}${count}: (${operands.join(', ')})`;
}
