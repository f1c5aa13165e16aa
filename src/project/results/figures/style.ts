import type { BoutRef } from '../../../core/bouts/bout.ts';
import type { Average } from '../../../core/summaries/groups.ts';
import type { Slot } from '../../../core/summaries/periods.ts';
import { SERIES_COLORS, seriesColor, UNKNOWN_COLOR } from '../../../plots/figure.ts';
import type { Series } from '../../../plots/summary-plots.ts';
import type { Scored } from '../read.ts';

/** What the figures of one source share. */
export interface Style {
  colors: ReadonlyMap<string, string>;
  /** Shows the bouts behind a mark, starting with the one at index `at`. */
  open?: (title: string, bouts: BoutRef[], at?: number) => void;
}

/** A behavior keeps its color where that is one of the color-blind safe ones, and else takes one that is free. */
export function figureColors(behaviors: Scored['behaviors']): Map<string, string> {
  const free = new Set(SERIES_COLORS.filter((color) => color !== UNKNOWN_COLOR));
  const kept = behaviors.map(({ color }) => free.delete(color));
  const spare = [...free];
  return new Map(behaviors.map(({ name, color }, i) => [name, kept[i] ? color : (spare.shift() ?? color)]));
}

export const colorOf = ({ colors }: Style, behavior: string) => colors.get(behavior) ?? SERIES_COLORS[0];

export function seriesOf(groups: readonly string[], behavior: string, style: Style): Series[] {
  const color = (i: number) => (groups.length > 1 ? seriesColor(i) : colorOf(style, behavior));
  return groups.map((name, i) => ({ name, color: color(i) }));
}

export const digits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4 });
export const inWords = ({ mean, sem, n }: Average) =>
  `${digits.format(mean)}${n > 1 ? ` ± ${digits.format(sem)}` : ''} (n = ${n})`;

/** What tells a slot from others of its split. */
export const slotName = ({ recording, subject, period }: Slot, withPeriod = false): string =>
  [recording.id, subject.name, ...(withPeriod ? [period] : [])].join(', ');

/** The mark of something: its tooltip, and a click that opens its bouts. */
export const markOf = ({ open }: Style, name: string, value: string, bouts: () => BoutRef[]) => ({
  title: `${name}: ${value}`,
  pick: open && (() => open(name, bouts())),
});

export const chunks = <T>(items: readonly T[], size: number): T[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, page) => items.slice(page * size, (page + 1) * size));

export const pageName = (name: string, page: number, pages: number): string =>
  pages > 1 ? `${name}_${String(page + 1).padStart(String(pages).length, '0')}` : name;
