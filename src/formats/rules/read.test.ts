import { expect, test } from 'vitest';
import { expressionText } from '../../core/expressions/text.ts';
import { BUILT_IN_RULES } from './built-in.ts';
import { OPERATORS } from './operators.ts';
import { decodeRule, parseRule } from './read.ts';
import { ruleYaml, withBehaviorName } from './write.ts';

const ruleOf = (definition) => `behavior: Dart\ndefinition:\n${definition}\n`;
const textOf = (yaml) => expressionText(parseRule(yaml, 'dart.yaml').definition);

test('the built-in rules come back from their YAML', () => {
  expect(BUILT_IN_RULES.size).toBe(8);
  for (const rule of BUILT_IN_RULES.values()) expect(parseRule(ruleYaml(rule), 'rule.yaml')).toMatchObject(rule);
});

test('every spelling of a relation is read', () => {
  const spellings = [...OPERATORS].filter(([, operator]) => /^[<>]/.test(operator));
  expect(spellings).toHaveLength(16);
  for (const [spelling, relation] of spellings)
    expect(textOf(ruleOf(`  '${spelling}': [x, 2.0]`))).toBe(`x ${relation} 2.0`);
});

test('the count may stand anywhere, and aliases repeat a part', () => {
  const yaml = ruleOf('  at most:\n  - lt: [a, &edge {divide: [wall, 5]}]\n  - 1\n  - gt: [{abs: [b]}, *edge]');
  expect(textOf(yaml)).toBe('Maximum of 1.0: (a < (wall / 5), abs(b) > (wall / 5))');
});

test('a file as Windows or a web page leaves it reads the same', () => {
  const yaml = 'Behavior: Dart\r\nMin_Bout: "7"\r\ndefinition:\r\n\u00a0\u00a0Less Than: [x, "−3"]\r\n';
  const rule = parseRule(decodeRule(Buffer.from(`\ufeff${yaml}`, 'utf16le'), 'dart.yaml'), 'dart.yaml');
  expect([rule.behavior, rule.filter, expressionText(rule.definition)]).toEqual(['Dart', { minBout: 7 }, 'x < -3']);
});

test.each([
  [ruleOf('  greter than: [x, 1]'), 'line 3: “greter than” is not an operator. The nearest is “greater than”.'],
  [ruleOf('  lt: [x, 1]\nmin_bouts: 3'), 'line 4: “min_bouts” is not a key of a rule. The nearest is “min_bout”.'],
  [ruleOf('  lt: [x, 1, 2]'), 'line 3: “lt” takes 2 operands, and has 3.'],
  [ruleOf('  all:\n  - lt: [x, 1]\n  - x'), 'line 5: “all” takes conditions.'],
  [ruleOf('  lt:\n  - 1\n  - lt: [x, 1]'), 'line 5: “lt” takes numbers and signals, not a condition.'],
  [ruleOf('  minimum:\n  - lt: [x, 1]'), 'line 3: “minimum” takes one number'],
  [ruleOf('  any: []'), 'line 3: “any” needs at least one condition.'],
  [ruleOf('  add: [x, 1]'), 'line 2: the definition must be one condition'],
  [ruleOf('  lt: [x, 1]\n  gt: [x, 0]'), 'line 4: expected one operator here.'],
  [ruleOf('  >=:\n  - x\n  - 1'), "line 3: >= has another meaning in YAML. Put it in quotes: '>='."],
  [ruleOf('  lt:\n  - x\n  - 1,5'), 'line 5: write “1,5” with a decimal point'],
  [ruleOf('  lt: [x, 1]\nstitch: -1'), 'line 4: “stitch” must be a whole number of frames.'],
  [ruleOf('  __proto__: [x, 1]'), 'line 3: “__proto__” is not an operator.'],
  [ruleOf('  all:\n\t- lt: [x, 1]'), 'line 4: it is not valid YAML'],
  ['behavior: Dart\n', 'line 1: the rule lacks the key “definition”.'],
  ['', 'it is empty.'],
])('a mistake is named with its line: %#', (yaml, message) => {
  expect(() => parseRule(yaml, 'dart.yaml')).toThrow(`dart.yaml: ${message}`);
});

test('endless, exploding and deep trees are refused', () => {
  expect(() => textOf('behavior: Dart\ndefinition: &self\n  all: [*self]')).toThrow('levels deep');
  const doubling = Array.from({ length: 20 }, (_, i) => `  - &n${i + 1} {all: [*n${i}, *n${i}]}`);
  expect(() => textOf(ruleOf(['  all:', '  - &n0 {lt: [x, 1]}', ...doubling].join('\n')))).toThrow('2,000 parts');
  expect(() => textOf(ruleOf(`  ${'{all: ['.repeat(5000)}${']}'.repeat(5000)}`))).toThrow(/^dart\.yaml: /);
});

test('renaming keeps the comments', () => {
  const renamed = withBehaviorName(`# From the pilot\n${ruleOf('  lt: [x, 1]')}`, 'Dash: 2');
  expect(renamed).toContain('# From the pilot');
  expect(parseRule(renamed, 'dart.yaml').behavior).toBe('Dash: 2');
});
