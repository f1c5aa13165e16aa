import { isSeq } from 'yaml';
import type { FilterSizes } from '../../core/bouts/filter.ts';
import { fileError } from '../../core/errors.ts';
import {
  type Condition,
  constant,
  type Expression,
  isCondition,
  MAX_DEPTH,
  MAX_NODES,
  type Quantity,
} from '../../core/expressions/expression.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import type { Rule } from '../../core/expressions/rule.ts';
import { nameProblem } from '../../core/labels/behavior.ts';
import { formatCount, plural } from '../../core/words.ts';
import { decodeText } from '../text/decode.ts';
import { FILTER_KEYS, OPERATORS } from './operators.ts';
import { YamlFile } from './yaml-file.ts';

const MAX_RULE_BYTES = 2 ** 18;

const KEYS = ['behavior', 'definition', ...Object.values(FILTER_KEYS)];
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function readLeaf(file: YamlFile, node: unknown): Quantity {
  const text = file.textOf(node)?.replace(/^−/, '-');
  if (!text) throw file.error(node, 'an operand must be a number, the name of a signal, or an operator.');
  if (/^[-+]?\d+(,\d+)+$/.test(text)) throw file.error(node, `write “${text}” with a decimal point and no commas.`);
  if (!NUMBER.test(text)) return { kind: 'signal', name: text.replace(/^\/+/, ''), line: file.lineOf(node) };
  if (!Number.isFinite(Number(text))) throw file.error(node, `the number ${text} is too large.`);
  return constant(Number(text), /[.e]/i.test(text));
}

function readDefinition(file: YamlFile, root: unknown): Expression {
  // Counted as they are read, since aliases can make a short file stand for a huge or endless tree.
  let nodes = 0;
  function read(node: unknown, depth: number): Expression {
    if (depth > MAX_DEPTH) throw file.error(node, `the rule is nested more than ${MAX_DEPTH} levels deep.`);
    if (++nodes > MAX_NODES) throw file.error(node, `the rule has more than ${formatCount(MAX_NODES)} parts.`);
    const entries = file.entriesOf(node);
    if (!entries) return readLeaf(file, node);
    if (entries.length !== 1)
      throw file.error(entries.at(1)?.key ?? node, 'expected one operator here. List several under “all” or “any”.');
    const [{ name, key, value }] = entries;
    const operator = OPERATORS.get(name);
    if (!operator) throw file.error(key, `“${name}” is not an operator.${suggestName(name, [...OPERATORS.keys()])}`);
    const list = file.resolve(value);
    if (!isSeq(list)) throw file.error(key, `“${name}” takes a list, with a dash before each operand.`);
    const operands = list.items.map((item) => read(item, depth + 1));

    const quantities = (count: number) => {
      if (operands.length !== count)
        throw file.error(key, `“${name}” takes ${plural(count, 'operand')}, and has ${operands.length}.`);
      const wrong = operands.findIndex(isCondition);
      if (wrong >= 0) throw file.error(list.items[wrong], `“${name}” takes numbers and signals, not a condition.`);
      return operands as [Quantity, Quantity];
    };
    const conditions = (except?: Expression) => {
      const wrong = operands.findIndex((operand) => operand !== except && !isCondition(operand));
      if (wrong >= 0) throw file.error(list.items[wrong], `“${name}” takes conditions. Compare this with something.`);
      if (!operands.some(isCondition)) throw file.error(key, `“${name}” needs at least one condition.`);
      return operands.filter((operand): operand is Condition => operand !== except);
    };
    switch (operator) {
      case 'abs':
        return { kind: 'abs', operands: [quantities(1)[0]] };
      case '+':
      case '-':
      case '*':
      case '/':
        return { kind: 'arithmetic', operator, operands: quantities(2) };
      case 'all':
      case 'any':
        return { kind: operator, operands: conditions() };
      case 'atLeast':
      case 'atMost': {
        const numbers = operands.filter((operand) => operand.kind === 'number');
        if (numbers.length !== 1 || numbers[0].value < 0)
          throw file.error(key, `“${name}” takes one number, 0 or more: how many of its conditions.`);
        return { kind: operator, count: numbers[0].value, operands: conditions(numbers[0]) };
      }
      default:
        return { kind: 'compare', relation: operator, operands: quantities(2) };
    }
  }
  return read(root, 0);
}

export function checkRuleSize(size: number, fileName: string): void {
  if (size > MAX_RULE_BYTES)
    throw fileError(fileName, `it is too large to be a rule; the limit is ${MAX_RULE_BYTES / 1024} kB.`);
}

/** Reads the YAML of a heuristic classifier. Every error gives its line. */
export function parseRule(text: string, fileName: string): Rule {
  checkRuleSize(text.length, fileName);
  const file = new YamlFile(text, fileName);
  const entries = file.entriesOf(file.root);
  if (!entries) {
    const state = text.trim() ? 'not a rule' : 'empty';
    throw fileError(fileName, `it is ${state}. A rule is YAML with the keys “behavior” and “definition”.`);
  }
  for (const [i, { name, key }] of entries.entries()) {
    if (!KEYS.includes(name)) throw file.error(key, `“${name}” is not a key of a rule.${suggestName(name, KEYS)}`);
    if (entries.findIndex((other) => other.name === name) < i) throw file.error(key, `“${name}” is given twice.`);
  }
  const find = (name: string) => entries.find((entry) => entry.name === name);
  const [named, defined] = ['behavior', 'definition'].map((name) => {
    const entry = find(name);
    if (!entry) throw file.error(file.root, `the rule lacks the key “${name}”.`);
    return entry;
  });

  const behavior = file.textOf(named.value) ?? '';
  const problem = nameProblem(behavior, []);
  if (problem) throw file.error(named.key, `“behavior” must be a name. ${problem}`);
  const definition = file.entriesOf(defined.value) && readDefinition(file, defined.value);
  if (!definition || !isCondition(definition))
    throw file.error(defined.key, 'the definition must be one condition, such as “less than” or “all”, with no dash.');

  const filter: Partial<FilterSizes> = {};
  for (const [stage, name] of Object.entries(FILTER_KEYS)) {
    const entry = find(name);
    if (!entry) continue;
    const size = file.textOf(entry.value) ?? '';
    if (!/^\d{1,9}(\.0*)?$/.test(size)) throw file.error(entry.key, `“${name}” must be a whole number of frames.`);
    filter[stage as keyof FilterSizes] = Number(size);
  }
  return { behavior, definition, filter };
}

/** A rule file's text, in whichever encoding it was saved. */
export function decodeRule(bytes: Uint8Array, fileName: string): string {
  checkRuleSize(bytes.length, fileName);
  return decodeText(bytes, fileName);
}
