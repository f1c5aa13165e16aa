import * as Plot from '@observablehq/plot';
import { labelMargin, shortened } from '../figure.ts';
import { CENTERED } from '../frame.ts';

const MAX_NAME = 28;

/** Named rows at y = 0, 1, …, the first on top. Rows go by number, since two may have one name. */
export function rowsOf(names: readonly string[]) {
  const labels = names.map((name) => shortened(name, MAX_NAME));
  const y: Plot.ScaleOptions = {
    domain: [names.length - 0.5, -0.5],
    ticks: names.map((_, row) => row),
    tickFormat: (row: number) => labels[row],
    tickSize: 0,
    tickPadding: 8,
    label: null,
  };
  const between = names.slice(1).map((_, row) => row + 0.5);
  return { y, marginLeft: labelMargin(labels) + 4, lines: Plot.ruleY(between, { strokeOpacity: 0.12 }) };
}

/** Up to 1, from the round number below the lowest score, and from 0.5 at most. */
export function scoreScale(scores: readonly number[], label: string) {
  const lowest = scores.reduce((least, score) => (score < least ? score : least), 0.55);
  const start = Math.floor(10 * lowest - 0.2) / 10;
  return { ...CENTERED, label, domain: [lowest >= 0 ? Math.max(0, start) : start, 1], ticks: 6, grid: true };
}

/** Offsets that keep `count` marks apart, within `height` of a row. */
export const fanned = (i: number, count: number, height: number): number =>
  count > 1 ? height * (i / (count - 1) - 0.5) : 0;

export const isDefined = ({ value }: { value: number }): boolean => !Number.isNaN(value);
