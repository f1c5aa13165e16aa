import { tidy } from '../summaries/tables.ts';
import { type Cell, type Table, tableOf } from '../table.ts';
import { type Matrix, PAIR_MEASURES, type PairSum, type Sum, type Total, totalsOf } from './who-to-whom.ts';

// docs/pairs.md defines each column.

type Row<T> = T & { matrix: Matrix };
type Column<T> = [string, (row: Row<T>) => Cell];

function scopeColumns(tag?: string): Column<unknown>[] {
  const group: Column<unknown> = ['group', ({ matrix }) => matrix.scope.group];
  return [
    ['recording', ({ matrix }) => matrix.scope.name],
    ['pooled', ({ matrix }) => matrix.scope.recordings.length > 1],
    ...(tag === undefined ? [] : [group]),
    ['behavior', ({ matrix }) => matrix.behavior],
  ];
}

const valueColumns = (names: readonly (keyof Sum['values'])[]) =>
  names.map((name): Column<Sum> => [name, ({ values }) => tidy(values[name])]);

export const pairRows = (matrices: readonly Matrix[]): Row<PairSum>[] =>
  matrices.flatMap((matrix) => matrix.pairs.map((pair) => ({ ...pair, matrix })));

export const totalRows = (matrices: readonly Matrix[]): Row<Total>[] =>
  matrices.flatMap((matrix) => totalsOf(matrix).map((total) => ({ ...total, matrix })));

export function pairTable(rows: readonly Row<PairSum>[], tag?: string): Table {
  return tableOf('who_to_whom', rows, [
    ...scopeColumns(tag),
    ['agent', ({ matrix, agent }) => matrix.scope.animals[agent]],
    ['target', ({ matrix, target }) => matrix.scope.animals[target]],
    ['symmetric', ({ matrix }) => matrix.isMutual],
    ...valueColumns([...PAIR_MEASURES, 'observed_s', 'unknown_s']),
  ]);
}

export function totalTable(rows: readonly Row<Total>[], tag?: string): Table {
  return tableOf('who_to_whom_totals', rows, [
    ...scopeColumns(tag),
    ['animal', ({ matrix, animal }) => (animal === undefined ? 'All' : matrix.scope.animals[animal])],
    ['role', ({ role }) => role],
    ...valueColumns(['bouts', 'duration_s', 'mean_bout_s', 'observed_s', 'unknown_s']),
  ]);
}

/** None when no pair has any data. */
export const pairTables = (matrices: readonly Matrix[], tag?: string): Table[] =>
  matrices.length > 0 ? [pairTable(pairRows(matrices), tag), totalTable(totalRows(matrices), tag)] : [];
