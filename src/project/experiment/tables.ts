import { groupBy } from '../../core/collections.ts';
import { flowTable } from '../../core/flow/permutation.ts';
import { transitionsTable } from '../../core/flow/transitions.ts';
import { comparisonsTable, describeTable, longTable } from '../../core/stats/tables.ts';
import { type Cell, type Table, tableOf } from '../../core/table.ts';
import type { AnimalResult, PlanResult, SummaryResult } from './result.ts';

type Column = [string, (animal: AnimalResult) => Cell];

function columnsOf({ name, components, values }: SummaryResult): Column[] {
  const byHandle = groupBy(values, ({ handle }) => handle);
  return (components.length > 0 ? components : [name]).map((column, i) => [
    column,
    ({ handle }) => byHandle.get(handle)?.[i].value ?? null,
  ]);
}

/** One table of all summaries' rows, each with its summary's name and unit in front. */
function stacked(
  name: string,
  summaries: readonly SummaryResult[],
  tableFor: (summary: SummaryResult) => Table,
): Table {
  const parts = summaries.map((summary) => ({ summary, ...tableFor(summary) }));
  const columns = parts.map((part) => part.columns).reduce((a, b) => (b.length > a.length ? b : a), []);
  return {
    name,
    columns: ['summary', 'unit', ...columns],
    rows: parts.flatMap(({ summary, rows, columns: own }) =>
      rows.map((row) => [
        summary.name,
        summary.unit ?? null,
        ...columns.map((column) => row[own.indexOf(column)] ?? null),
      ]),
    ),
  };
}

export function planTables({ animals, summaries, groups, clusters, flow, unit }: PlanResult): Table[] {
  const tags = [...new Set(animals.flatMap((own) => Object.keys(own.tags)))].map((tag): Column => [
    `tag_${tag}`,
    (own) => (Object.hasOwn(own.tags, tag) ? own.tags[tag] : null),
  ]);
  const perAnimal = (name: string, columns: Column[]) =>
    tableOf(name, animals, [['handle', ({ handle }) => handle], ...columns, ...tags]);
  const labels = groups.map(({ label }) => label);
  const tables = [
    perAnimal('results', summaries.filter(({ components }) => components.length === 0).flatMap(columnsOf)),
    stacked('statistics', summaries, ({ name, comparisons }) => comparisonsTable(name, comparisons)),
    stacked('groups', summaries, ({ name, observations }) => describeTable(name, observations, labels)),
    stacked('long', summaries, ({ name, observations }) => longTable(name, observations)),
    perAnimal('recordings', [
      ['group', ({ group }) => group],
      ['fps', ({ fps }) => fps],
      ['first_frame', ({ start }) => start],
      ['last_frame', ({ end }) => end - 1],
      ['seconds', ({ start, end, fps }) => (end - start) / fps],
      [`${unit}_per_pose_unit`, ({ scale }) => scale],
      ['share_missing', ({ missing }) => missing],
    ]),
    ...summaries.flatMap((summary) =>
      summary.components.length > 0 ? perAnimal(summary.name, columnsOf(summary)) : [],
    ),
    ...(clusters ? [clusters.diagnostics] : []),
    ...(flow ? [transitionsTable('transitions', flow.recordings, flow.states), flowTable(flow.comparisons)] : []),
    ...(flow
      ? [
          tableOf(
            'flow_embedding',
            flow.points,
            (['handle', 'group', 'x', 'y'] as const).map((key) => [key, (point) => point[key]]),
          ),
        ]
      : []),
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}
