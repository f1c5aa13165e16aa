import type * as Plot from '@observablehq/plot';
import type { Comparison } from '../../core/stats/compare.ts';
import type { BracketStyle } from '../../core/stats/names.ts';
import { formatP } from '../../core/stats/tables.ts';
import { svgElement } from '../figure.ts';
import { textWidth } from './text.ts';

const LEVELS = [0.05, 0.01, 0.001, 0.0001];
const ROW = 19;

/** `isStrict` leaves a p that equals a level outside it. */
export const stars = (p: number, isStrict = false): string =>
  '*'.repeat(LEVELS.filter((level) => (isStrict ? p < level : p <= level)).length);

export function bracketText(
  { pAdjusted: p, test }: Pick<Comparison, 'pAdjusted' | 'test'>,
  style: BracketStyle,
): string {
  if (Number.isNaN(p)) return style === 'full' ? `${test} undefined` : 'undefined';
  if (style === 'star') return stars(p) || 'ns';
  if (style === 'full') return `${test} p ${p === 0 ? '' : '= '}${formatP(p)}`;
  const level = LEVELS.findLast((own) => p <= own);
  return level ? `p ≤ ${level}` : `p = ${p < 0.055 ? formatP(p) : p.toFixed(2)}`;
}

export interface Bracket {
  /** On the x scale. */
  from: number;
  to: number;
  text: string;
}

/** Stacks brackets above the frame, the narrow ones lowest. One unit of x takes `unit` pixels. */
export function stackBrackets(brackets: readonly Bracket[], unit: number) {
  const taken: [number, number][][] = [];
  const byWidth = brackets.toSorted((a, b) => Math.round(1e6 * (a.to - a.from - (b.to - b.from))) || a.from - b.from);
  const placed = byWidth.map((bracket) => {
    const middle = (unit * (bracket.from + bracket.to)) / 2;
    const half = Math.max((unit * (bracket.to - bracket.from)) / 2 - 1, textWidth(bracket.text) / 2);
    const free = taken.findIndex((row) =>
      row.every(([left, right]) => middle + half <= left || middle - half >= right),
    );
    const row = free >= 0 ? free : taken.push([]) - 1;
    taken[row].push([middle - half, middle + half]);
    return { ...bracket, row };
  });
  const mark: Plot.RenderFunction = (_index, { x }, _values, { marginTop, width }, { document }) => {
    const group = svgElement(document, 'g', { 'aria-label': 'significance', 'font-size': 10 });
    for (const { from, to, text, row } of placed) {
      const [left, right, y] = [Number(x?.(from)) + 1.5, Number(x?.(to)) - 1.5, marginTop - 9 - row * ROW];
      const isStars = text.startsWith('*');
      const middle = Math.min((left + right) / 2, width - 0.46 * textWidth(text));
      const place = { x: middle, y: y - (isStars ? 0 : 3.5), 'font-size': isStars ? 13 : 10 };
      group.append(
        svgElement(document, 'path', { d: `M${left},${y + 4}V${y}H${right}v4`, fill: 'none', stroke: 'currentColor' }),
        svgElement(document, 'text', place, text),
      );
    }
    return group;
  };
  return { mark, height: taken.length > 0 ? taken.length * ROW + 4 : 0 };
}
