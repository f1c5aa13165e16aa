import { InputError } from '../errors.ts';
import { MAX_DEPTH } from '../expressions/expression.ts';

/** An expression as it was typed. `compile.ts` turns it into one for the engine. */
export type Formula =
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'call'; name: string; operands: Formula[] }
  | { kind: 'operator'; operator: string; operands: Formula[] };

export const operation = (operator: string, ...operands: Formula[]): Formula => ({
  kind: 'operator',
  operator,
  operands,
});

const WORD = String.raw`[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.]*`;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?![\p{L}\p{N}_.])`;
const TOKEN = new RegExp(
  String.raw`(${NUMBER})|"((?:[^"]|"")*)"|'([^']*)'|“([^”]*)”|(${WORD})|[<>=!]=|&&|\|\||\S`,
  'gu',
);

const SPELLINGS = new Map(
  Object.entries({
    and: '&',
    '&&': '&',
    or: '|',
    '||': '|',
    not: '~',
    '!': '~',
    '=': '==',
    '≥': '>=',
    '≤': '<=',
    '−': '-',
  }),
);

/** From the loosest to the tightest. */
const LEVELS = [['|'], ['&'], ['~'], ['<', '<=', '>', '>=', '==', '!='], ['+', '-'], ['*', '/']];

/** A name as a formula takes it: in quotes unless it is a plain word. */
export const quoted = (name: string): string =>
  /^[\p{L}_][\p{L}\p{N}_.]*$/u.test(name) && !SPELLINGS.has(name) ? name : `"${name.replaceAll('"', '""')}"`;

export const call = (name: string, ...operands: (string | number)[]): string =>
  `${name}(${operands.map((own) => (typeof own === 'number' ? own : quoted(own))).join(', ')})`;

function tokensOf(text: string): { text: string; leaf?: Formula }[] {
  return [...text.matchAll(TOKEN)].map((match) => {
    const [whole, number, double, single, curly, word]: (string | undefined)[] = [...match];
    const name = double?.replaceAll('""', '"') ?? single ?? curly ?? word;
    const spelled = SPELLINGS.get(match[0]);
    if (spelled) return { text: spelled };
    if (number) return { text: number, leaf: { kind: 'number', value: Number(number) } };
    return { text: whole ?? '', leaf: name === undefined ? undefined : { kind: 'name', name } };
  });
}

export function parseFormula(text: string): Formula {
  const tokens = tokensOf(text);
  let at = 0;
  const take = (...signs: string[]) => (signs.includes(tokens.at(at)?.text ?? '') ? tokens[at++].text : undefined);
  const unexpected = (wanted: string) => {
    const found = at < tokens.length ? `has “${tokens[at].text}” where it needs` : 'ends without';
    return new InputError(`“${text}” ${found} ${wanted}.`);
  };

  function atom(depth: number): Formula {
    if (take('-')) {
      const inner = level(LEVELS.length, depth + 1);
      if (inner.kind === 'number') return { kind: 'number', value: -inner.value };
      return operation('*', { kind: 'number', value: -1 }, inner);
    }
    const leaf = tokens.at(at)?.leaf;
    if (leaf) at++;
    if (leaf?.kind === 'number' || !take('(')) {
      if (leaf) return leaf;
      throw unexpected('a name or a number');
    }
    const operands = [level(0, depth + 1)];
    while (leaf && take(',')) operands.push(level(0, depth + 1));
    if (!take(')')) throw unexpected('a closing parenthesis');
    return leaf?.kind === 'name' ? { kind: 'call', name: leaf.name, operands } : operands[0];
  }

  function level(tightness: number, depth: number): Formula {
    if (depth > MAX_DEPTH) throw new InputError(`The expression is nested more than ${MAX_DEPTH} levels deep.`);
    const signs = LEVELS.at(tightness);
    if (!signs) return atom(depth);
    if (signs[0] === '~') return take('~') ? operation('~', level(tightness, depth + 1)) : level(tightness + 1, depth);
    let left = level(tightness + 1, depth);
    if (signs[0] === '|' || signs[0] === '&') {
      const operands = [left];
      while (take(signs[0])) operands.push(level(tightness + 1, depth));
      return operands.length > 1 ? operation(signs[0], ...operands) : left;
    }
    for (let sign = take(...signs); sign; sign = take(...signs)) {
      left = operation(sign, left, level(tightness + 1, depth));
      if (signs[0] === '<') break;
    }
    return left;
  }

  const formula = level(0, 0);
  if (at < tokens.length) throw unexpected('an operator such as & or +');
  return formula;
}
