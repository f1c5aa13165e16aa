import { InputError } from '../errors.ts';
import type { FrameStates } from '../tracks/track.ts';
import {
  type Arithmetic,
  type Comparison,
  type Condition,
  type Group,
  MAX_DEPTH,
  type Quantity,
} from './expression.ts';

/** A value per frame, or one for all frames. Missing is NaN. */
export type Values = Float32Array | Float64Array | number;

export interface Scope {
  frames: number;
  /** Every signal that the expression names. Arrays have `frames` values. */
  signals: ReadonlyMap<string, Values>;
  /**
   * By default one unknown operand makes a group unknown. With this, the group is still true or false where its known
   * operands decide it, as in "false and unknown".
   */
  knownDecide?: boolean;
}

function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new InputError(`The expression is nested more than ${MAX_DEPTH} levels deep.`);
}

/**
 * Both operands as arrays of one precision. Beside single-precision values a number is rounded as they were, or a
 * stored 0.7 would be less than 0.7.
 */
function aligned(a: Values, b: Values, frames: number) {
  const isSingle =
    [a, b].some((own) => own instanceof Float32Array) && ![a, b].some((own) => own instanceof Float64Array);
  const blank = () => (isSingle ? new Float32Array(frames) : new Float64Array(frames));
  const [left, right] = [a, b].map((own) => (typeof own === 'number' ? blank().fill(own) : own));
  return { left, right, blank };
}

function calculate(operator: Arithmetic, a: Values, b: Values, frames: number): Values {
  const isConstant = typeof a === 'number' && typeof b === 'number';
  const { left, right, blank } = aligned(a, b, isConstant ? 1 : frames);
  const out = blank();
  if (operator === '+') for (let i = 0; i < out.length; i++) out[i] = left[i] + right[i];
  else if (operator === '-') for (let i = 0; i < out.length; i++) out[i] = left[i] - right[i];
  else if (operator === '*') for (let i = 0; i < out.length; i++) out[i] = left[i] * right[i];
  else for (let i = 0; i < out.length; i++) out[i] = left[i] / right[i];
  return isConstant ? out[0] : out;
}

export function evaluateQuantity(node: Quantity, scope: Scope, depth = 0): Values {
  checkDepth(depth);
  if (node.kind === 'number') return node.value;
  if (node.kind === 'signal') {
    const values = scope.signals.get(node.name);
    if (values === undefined) throw new InputError(`There is no signal “${node.name}”.`);
    return values;
  }
  const [a, b] = node.operands.map((operand) => evaluateQuantity(operand, scope, depth + 1));
  if (node.kind === 'arithmetic') return calculate(node.operator, a, b, scope.frames);
  return typeof a === 'number' ? Math.abs(a) : a.map(Math.abs);
}

function evaluateComparison({ relation, operands }: Comparison, scope: Scope, depth: number): FrameStates {
  const [a, b] = operands.map((operand) => evaluateQuantity(operand, scope, depth + 1));
  const { left, right } = relation.startsWith('<') ? aligned(a, b, scope.frames) : aligned(b, a, scope.frames);
  const whenEqual = Number(relation.endsWith('='));
  const states = new Int8Array(scope.frames);
  for (let i = 0; i < states.length; i++)
    states[i] = left[i] < right[i] ? 1 : left[i] > right[i] ? 0 : left[i] === right[i] ? whenEqual : -1;
  return states;
}

/** The fewest and the most true operands with which a group is true. */
function boundsOf(group: Group): [number, number] {
  if ('count' in group) return group.kind === 'atLeast' ? [group.count, Infinity] : [0, group.count];
  return [group.kind === 'all' ? group.operands.length : 1, Infinity];
}

function evaluateGroup(group: Group, scope: Scope, depth: number): FrameStates {
  const { frames, knownDecide } = scope;
  const [trues, unknowns] = [new Uint16Array(frames), new Uint16Array(frames)];
  for (const operand of group.operands) {
    const own = evaluateCondition(operand, scope, depth + 1);
    for (let i = 0; i < frames; i++) {
      if (own[i] > 0) trues[i]++;
      else if (own[i] < 0) unknowns[i]++;
    }
  }
  const [fewest, most] = boundsOf(group);
  const states = new Int8Array(frames).fill(-1);
  for (let i = 0; i < frames; i++) {
    if (unknowns[i] > 0 && !knownDecide) continue;
    const possible = trues[i] + unknowns[i];
    if (trues[i] >= fewest && possible <= most) states[i] = 1;
    else if (possible < fewest || trues[i] > most) states[i] = 0;
  }
  return states;
}

export function evaluateCondition(node: Condition, scope: Scope, depth = 0): FrameStates {
  checkDepth(depth);
  return node.kind === 'compare' ? evaluateComparison(node, scope, depth) : evaluateGroup(node, scope, depth);
}
