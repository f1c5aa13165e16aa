import { InputError } from '../errors.ts';
import {
  allOf,
  type Arithmetic,
  compare,
  type Condition,
  constant,
  type Expression,
  type Quantity,
  type Relation,
  signal,
} from '../expressions/expression.ts';
import { suggestName } from '../expressions/nearest-name.ts';
import { plural } from '../words.ts';
import type { Formula } from './formula.ts';
import { FUNCTION_NAMES, PRIMITIVES, THRESHOLDS } from './functions.ts';
import type { SeriesKind } from './series.ts';

export interface SeriesType {
  kind: SeriesKind;
  unit?: string;
  labels?: string[];
}

/** What a signal of a compiled expression stands for: a named series, or a primitive of named operands. */
export interface Leaf {
  name: string;
  operands?: string[];
}

export interface Compiled extends SeriesType {
  /** A condition if it is true or false. A truth or a state enters it as a number. */
  expression: Expression;
  /** By their signals' names. */
  leaves: Map<string, Leaf>;
}

/** The names that a formula may use. Each throws for one that it does not know. */
export interface Vocabulary {
  lengthUnit: string;
  series(name: string): SeriesType;
  point(name: string): void;
  boundary(name: string): void;
}

const operandText = (node: Formula): string =>
  node.kind === 'name' ? node.name : node.kind === 'number' ? String(node.value) : '';

const not = (operand: Condition): Condition => ({ kind: 'atMost', count: 0, operands: [operand] });

type Part = SeriesType & ({ quantity: Quantity } | { condition: Condition });

/** Checks a formula's names and types, and gives it in the engine's terms. */
export function compileFormula(formula: Formula, vocabulary: Vocabulary): Compiled {
  const leaves = new Map<string, Leaf>();
  const leaf = (own: Leaf, type: SeriesType): Part => {
    leaves.set(JSON.stringify(own), own);
    return { ...type, quantity: signal(JSON.stringify(own)) };
  };

  function asQuantity(part: Part, user: string): Quantity {
    if (part.kind === 'state') throw new InputError(`“${user}” cannot take a state. Write state == label.`);
    if ('quantity' in part) return part.quantity;
    throw new InputError(`“${user}” cannot take a comparison. Make that a feature, and use its name.`);
  }

  function asCondition(part: Part, user: string): Condition {
    if ('condition' in part) return part.condition;
    if (part.kind === 'boolean') return compare(part.quantity, '>', constant(0));
    throw new InputError(`“${user}” takes what is true or false. Compare the ${part.kind} with something.`);
  }

  function equality(left: Formula, right: Formula): Condition {
    const own = read(left);
    const label = own.labels?.indexOf(operandText(right));
    if (label === -1)
      throw new InputError(
        `There is no state “${operandText(right)}”.${suggestName(operandText(right), own.labels ?? [])}`,
      );
    const a = own.labels && 'quantity' in own ? own.quantity : asQuantity(own, '==');
    const b = label === undefined ? asQuantity(read(right), '==') : constant(label);
    return allOf(compare(a, '>=', b), compare(a, '<=', b));
  }

  function readOperator(operator: string, operands: Formula[]): Part {
    const truth = (condition: Condition): Part => ({ kind: 'boolean', condition });
    if (operator === '==') return truth(equality(operands[0], operands[1]));
    if (operator === '!=') return truth(not(equality(operands[0], operands[1])));
    const parts = operands.map(read);
    if ('&|~'.includes(operator)) {
      const own = parts.map((part) => asCondition(part, operator));
      return truth(operator === '~' ? not(own[0]) : { kind: operator === '&' ? 'all' : 'any', operands: own });
    }
    const [a, b] = parts.map((part) => asQuantity(part, operator));
    if (/[<>]/.test(operator)) return truth(compare(a, operator as Relation, b));
    // A truth masks a value without changing its unit. Any other factor may be a conversion.
    const kept = '+-'.includes(operator) || (operator === '*' && parts.some(({ kind }) => kind === 'boolean'));
    const units = new Set(parts.flatMap(({ unit }) => unit ?? []));
    const unit = kept && units.size === 1 ? [...units][0] : undefined;
    return {
      kind: 'number',
      unit,
      quantity: { kind: 'arithmetic', operator: operator as Arithmetic, operands: [a, b] },
    };
  }

  function readCall(name: string, operands: Formula[]): Part {
    const wrong = (takes: string) => new InputError(`“${name}” takes ${takes}.`);
    if (name === 'abs') {
      if (operands.length !== 1) throw wrong('one number');
      const part = read(operands[0]);
      return { kind: 'number', unit: part.unit, quantity: { kind: 'abs', operands: [asQuantity(part, name)] } };
    }
    const threshold = THRESHOLDS.get(name);
    if (threshold) {
      const [points, limit] = [operands.slice(0, -1), operands[operands.length - 1]];
      if (limit.kind !== 'number' || points.length !== (threshold.points ?? Math.max(1, points.length)))
        throw wrong(`${threshold.points ? plural(threshold.points, 'point') : 'points'} and then a number`);
      return read(threshold.expand(points, limit));
    }
    const primitive = PRIMITIVES.get(name);
    if (!primitive) throw new InputError(`There is no function “${name}”.${suggestName(name, FUNCTION_NAMES)}`);
    const names = operands.map(operandText);
    if (names.length !== primitive.takes.length || names.includes('')) throw wrong(`(${primitive.takes.join(', ')})`);
    primitive.takes.forEach((role, i) => vocabulary[role](names[i]));
    const unit = primitive.unit?.replace('L', vocabulary.lengthUnit);
    return leaf({ name, operands: names }, unit ? { kind: 'number', unit } : { kind: 'boolean' });
  }

  function read(node: Formula): Part {
    if (node.kind === 'number') return { kind: 'number', quantity: constant(node.value) };
    if (node.kind === 'name') return leaf({ name: node.name }, vocabulary.series(node.name));
    return node.kind === 'call' ? readCall(node.name, node.operands) : readOperator(node.operator, node.operands);
  }

  const part = read(formula);
  const { kind, unit, labels } = part;
  const expression = 'quantity' in part && kind !== 'boolean' ? part.quantity : asCondition(part, '');
  return { kind, unit, labels, expression, leaves };
}

/** The name of a feature that is one function; undefined for any other formula. */
export function automaticName(formula: Formula, isDynamic: (boundary: string) => boolean): string | undefined {
  if (formula.kind !== 'call') return undefined;
  const names = formula.operands.map(operandText);
  const last = names[names.length - 1];
  return (
    PRIMITIVES.get(formula.name)?.named(names, isDynamic(last) ? 'dynamic' : 'static') ??
    THRESHOLDS.get(formula.name)?.named(names.slice(0, -1), last)
  );
}
