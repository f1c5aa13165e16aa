import { groupBy } from '../collections.ts';
import { type Cell, type Table, tableOf } from '../table.ts';
import { type Comparison, hasValue, type Observation } from './compare.ts';
import { orderValues } from './groups.ts';
import { describe } from './sample.ts';

type Column<T> = [string, (item: T) => Cell];

/** Three digits, or more where rounding would carry p onto 0.05. */
export function formatP(p: number): string {
  if (Number.isNaN(p)) return 'undefined';
  if (p < 1e-4) return p === 0 ? '< 1e-300' : p.toExponential(1);
  const rounded = Number(p.toPrecision(3));
  return String(rounded === 0.05 ? Number(p.toPrecision(6)) : rounded);
}

const componentColumn = <T extends { component?: string }>(items: readonly T[]): Column<T>[] =>
  items.some(({ component }) => component !== undefined) ? [['component', ({ component }) => component ?? null]] : [];

const estimateColumns = (key: 'effect' | 'difference'): Column<Comparison>[] => [
  [`${key}_name`, (row) => row[key].name],
  [key, (row) => row[key].value],
  [`${key}_ci95_low`, (row) => row[key].low],
  [`${key}_ci95_high`, (row) => row[key].high],
];

export function comparisonsTable(name: string, comparisons: readonly Comparison[]): Table {
  return tableOf(name, comparisons, [
    ...componentColumn(comparisons),
    ['a', ({ a }) => a],
    ['b', ({ b }) => b],
    ['n_a', ({ nA }) => nA],
    ['n_b', ({ nB }) => nB],
    ['test', ({ test }) => test],
    ['statistic', ({ statistic }) => statistic],
    ['df', ({ df }) => df ?? null],
    ['p', ({ p }) => p],
    ['correction', ({ correction }) => correction ?? 'none'],
    ['p_adjusted', ({ pAdjusted }) => pAdjusted],
    ...estimateColumns('effect'),
    ...estimateColumns('difference'),
    [
      'note',
      ({ undefinedBecause, method }) => (undefinedBecause ? `undefined: ${undefinedBecause}` : (method ?? null)),
    ],
  ]);
}

/** What a figure of groups shows. */
export function longTable(name: string, observations: readonly Observation[]): Table {
  return tableOf(name, observations, [
    ['handle', ({ handle }) => handle],
    ['group', ({ group }) => group],
    ['component', ({ component }) => component ?? null],
    ['value', ({ value }) => value],
  ]);
}

export function describeGroups(observations: readonly Observation[], order?: readonly string[]) {
  const labels = order ?? orderValues(observations.map(({ group }) => group));
  return [...groupBy(observations, ({ component }) => component)].flatMap(([component, own]) => {
    const groups = groupBy(own, ({ group }) => group);
    return labels.map((group) => {
      const members = groups.get(group) ?? [];
      const { n, mean, sd, sem, low, high, median, q1, q3 } = describe(
        members.filter(hasValue).map(({ value }) => value),
      );
      return { component, group, n, missing: members.length - n, mean, sd, sem, low, high, median, q1, q3 };
    });
  });
}

export function describeTable(name: string, observations: readonly Observation[], order?: readonly string[]): Table {
  const rows = describeGroups(observations, order);
  const plain = ['group', 'n', 'missing', 'mean', 'sd', 'sem', 'median', 'q1', 'q3'] as const;
  return tableOf(name, rows, [
    ...componentColumn(rows),
    ...plain.map((key): Column<(typeof rows)[number]> => [key, (row) => row[key]]),
    ['mean_ci95_low', ({ low }) => low],
    ['mean_ci95_high', ({ high }) => high],
  ]);
}
