import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluateCondition, evaluateQuantity } from './evaluate.ts';
import { compare, constant, MAX_DEPTH, RELATIONS, signal } from './expression.ts';

const scopeOf = (signals, more = {}) => ({
  frames: Object.values(signals)[0].length,
  signals: new Map(Object.entries(signals)),
  ...more,
});

test('each relation compares frame by frame, and a missing value is unknown', () => {
  const scope = scopeOf({ x: Float64Array.of(1, 2, 3, NaN, Infinity) });
  const states = RELATIONS.map((relation) => [
    ...evaluateCondition(compare(signal('x'), relation, constant(2)), scope),
  ]);
  expect(states).toEqual([
    [1, 0, 0, -1, 0],
    [1, 1, 0, -1, 0],
    [0, 0, 1, -1, 1],
    [0, 1, 1, -1, 1],
  ]);
});

test('a value stored in single precision equals the threshold that it was rounded from', () => {
  const scope = scopeOf({ x: Float32Array.of(0.7) });
  expect(evaluateCondition(compare(signal('x'), '>=', constant(0.7)), scope)[0]).toBe(1);
  expect(evaluateCondition(compare(constant(0.7), '>', signal('x')), scope)[0]).toBe(0);
});

test('arithmetic mixes signals and single values', () => {
  const scope = scopeOf({ x: Float32Array.of(1, 9, NaN), wall: 20 });
  const margin = { kind: 'arithmetic', operator: '/', operands: [signal('wall'), constant(5)] };
  const gap = { kind: 'abs', operands: [{ kind: 'arithmetic', operator: '-', operands: [signal('x'), margin] }] };
  expect(evaluateQuantity(margin, scope)).toBe(4);
  expect([...evaluateQuantity(gap, scope)]).toEqual([3, 5, NaN]);
});

test('a group is unknown with any unknown operand, or else only where those could change it', () => {
  const holds = (kind, count, states) => {
    const trues = states.filter(Boolean).length;
    return { all: trues === states.length, any: trues > 0, atLeast: trues >= count, atMost: trues <= count }[kind];
  };
  const completions = ([first, ...rest]) =>
    first === undefined
      ? [[]]
      : (first < 0 ? [0, 1] : [first]).flatMap((state) => completions(rest).map((tail) => [state, ...tail]));
  const kinds = fc.constantFrom('all', 'any', 'atLeast', 'atMost');
  const operands = fc.array(fc.constantFrom(-1, 0, 1), { minLength: 1, maxLength: 5 });
  const property = fc.property(kinds, fc.nat(5), operands, (kind, count, states) => {
    const signals = Object.fromEntries(states.map((state, i) => [i, Float32Array.of(state < 0 ? NaN : state)]));
    const comparisons = states.map((_, i) => compare(signal(String(i)), '>', constant(0.5)));
    const group = { kind, operands: comparisons, ...(kind.startsWith('at') && { count }) };
    const answers = new Set(completions(states).map((own) => Number(holds(kind, count, own))));
    const decided = answers.size === 1 ? [...answers][0] : -1;
    expect(evaluateCondition(group, scopeOf(signals, { knownDecide: true }))[0]).toBe(decided);
    expect(evaluateCondition(group, scopeOf(signals))[0]).toBe(states.includes(-1) ? -1 : decided);
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});

test('too deep a tree is refused', () => {
  let node = compare(constant(1), '<', constant(2));
  for (let depth = 0; depth <= MAX_DEPTH; depth++) node = { kind: 'all', operands: [node] };
  expect(() => evaluateCondition(node, { frames: 1, signals: new Map() })).toThrow('levels deep');
});
