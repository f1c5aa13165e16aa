import { extname } from 'node:path';
import { isSameFile } from '../input-guard.ts';
import { groupBy } from '../../core/collections.ts';
import { fileError, InputError, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { compareGroups, type Observation } from '../../core/stats/compare.ts';
import { groupsOf, listed } from '../../core/stats/groups.ts';
import {
  type BracketStyle,
  type CorrectionName,
  DEFAULT_TEST,
  isPaired,
  type PlotKind,
  type TestName,
} from '../../core/stats/names.ts';
import { comparisonsTable, describeGroups, describeTable, longTable } from '../../core/stats/tables.ts';
import { FRAME, wordsOf } from '../../formats/tables/column-names.ts';
import { readValueRows, type ValueRow } from '../../formats/tables/read-observations.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { type Outcome, UsageError, warn } from '../command.ts';
import { type Output, writeOutputs } from '../output.ts';
import { unlessQuick } from '../progress.ts';
import { statsText } from './describe.ts';

export interface StatsOptions {
  value: string;
  by: string[];
  test?: TestName;
  correction?: CorrectionName | 'none';
  pairBy?: string;
  within?: string;
  animal?: string;
  order?: string[];
  sortBy?: string;
  control?: string;
  sheet?: string;
  out?: string;
  figure?: string;
  kind?: PlotKind;
  brackets?: BracketStyle | 'none';
  unit?: string;
  headroom?: number;
  seed?: number;
}

const endingOf = (path: string) => extname(path).slice(1).toLowerCase();

function checkFlags(test: TestName, { pairBy, out, figure, order = [], by }: StatsOptions): void {
  if (isPaired(test) && pairBy === undefined) {
    throw new UsageError(
      `${test} needs --pair-by with the column that names the subject. Rows are never paired by order.`,
    );
  }
  if (out && !['csv', 'xlsx'].includes(endingOf(out))) throw new UsageError('--out must end in .csv or .xlsx.');
  if (figure && !['svg', 'png'].includes(endingOf(figure))) throw new UsageError('--figure must end in .svg or .png.');
  if (order.length > by.length) throw new UsageError('Give --order at most once for each --by.');
}

function averageAnimals(observations: readonly Observation[]): Observation[] {
  const animals = groupBy(observations, ({ handle, group, component, pair }) =>
    JSON.stringify([handle, group, component, pair]),
  );
  return [...animals.values()].map((own) => {
    const values = own.map(({ value }) => value).filter(Number.isFinite);
    return { ...own[0], value: values.reduce((sum, value) => sum + value, 0) / values.length };
  });
}

function observe(rows: readonly ValueRow[], { by, order = [], sortBy, within, animal, pairBy }: StatsOptions) {
  const items = rows.map((row) => ({ ...row, handle: `line ${row.line}` }));
  for (const column of [...by, within, animal].filter((name) => name !== undefined)) {
    const empty = items.filter(({ tags }) => tags[column] === '').map(({ handle }) => handle);
    if (empty.length === 0) continue;
    throw new InputError(`“${column}” is empty on ${listed(empty)}. Fill it in, or delete rows of totals and notes.`);
  }
  const firsts = order.map((values, i) => [by[i], values.split(',').map((value) => value.trim())] as const);
  const { groups, labels } = groupsOf(items, by, { order: Object.fromEntries(firsts), sortBy });
  const observations = items.map(({ handle, value, tags }, i): Observation => {
    const cell = (column?: string) => (column === undefined ? undefined : tags[column]);
    return { handle: cell(animal) ?? handle, group: labels[i], component: cell(within), pair: cell(pairBy), value };
  });
  return { groups, observations: animal === undefined ? observations : averageAnimals(observations) };
}

function analyze(file: string, rows: readonly ValueRow[], test: TestName, options: StatsOptions) {
  const { control, by } = options;
  try {
    const { groups, observations } = observe(rows, options);
    const labels = groups.map(({ label }) => label);
    const comparisons = compareGroups(observations, {
      groups: labels,
      pairs: control === undefined ? undefined : labels.filter((b) => b !== control).map((b) => [control, b] as const),
      test,
      correction: options.correction === 'none' ? undefined : options.correction,
    });
    if (labels.length > 1) return { groups, labels, observations, comparisons };
  } catch (error) {
    throw isInputError(error) ? fileError(file, error.message, error) : error;
  }
  throw fileError(file, `every row has the same “${by.join(', ')}”, so there is nothing to compare.`);
}

function doubts(
  columns: readonly string[],
  labels: readonly string[],
  test: TestName,
  options: StatsOptions,
): string[] {
  const alike = [...groupBy(labels, (label) => label.toLowerCase()).values()].filter(({ length }) => length > 1);
  const hasFrames =
    options.animal === undefined && columns.some((name) => FRAME.test(wordsOf(name)) && wordsOf(name) !== 'frames');
  return [
    alike.length > 0 && `The groups ${listed(alike.flat())} differ only in case, and are kept apart.`,
    hasFrames && 'If each row is a frame, these p-values are too small. Add --animal COLUMN to test animals.',
    options.pairBy !== undefined && !isPaired(test) && `${test} is not a paired test, so --pair-by has no effect.`,
  ].filter((doubt) => doubt !== false);
}

export async function runStats(file: string, options: StatsOptions, job: Job = {}): Promise<Outcome> {
  const { reading, progress } = unlessQuick(job);
  const { value, by, pairBy, within, animal, sheet, out, figure, kind = 'superplot', brackets } = options;
  const test = options.test ?? (pairBy === undefined ? DEFAULT_TEST : 'Wilcoxon');
  checkFlags(test, options);
  if (out && (await isSameFile(out, file))) throw new UsageError('--out would replace the table. Choose another name.');
  const tags = [...by, pairBy, within, animal].filter((column) => column !== undefined);
  const source = reading(await openFileSource(file), 0, 0.4);
  const { rows, columns } = await readValueRows(source, { value, tags, sheet }).finally(() => source.close());
  if (!rows.some((row) => Number.isFinite(row.value))) throw fileError(file, `the column “${value}” has no numbers.`);
  progress?.(0.4, 'Comparing the groups');
  const { groups, labels, observations, comparisons } = analyze(file, rows, test, options);
  const warnings = doubts(columns, labels, test, options);
  warnings.forEach((warning) => warn(warning));

  const outputs: Output[] = [];
  if (out) {
    progress?.(0.6, 'Making the tables');
    const tables = [
      comparisonsTable('comparisons', comparisons),
      describeTable('groups', observations, labels),
      longTable('values', observations),
    ];
    const workbook = async () => (await import('../../formats/tables/write-xlsx.ts')).encodeXlsx(tables);
    outputs.push({ path: out, bytes: endingOf(out) === 'csv' ? encodeCsv(tables[0]) : await workbook() });
  }
  if (figure) {
    progress?.(0.8, 'Drawing the figure');
    const { groupFigure } = await import('../../plots/groups/group-figure.ts');
    const { encodeFigure } = await import('../../plots/figure-file.node.ts');
    const { unit, headroom, seed } = options;
    const plot = { metric: value, kind, observations, groups, unit, headroom, seed, componentLabel: within };
    const drawn = groupFigure(brackets === 'none' ? plot : { ...plot, comparisons, brackets });
    outputs.push({ path: figure, bytes: await encodeFigure(drawn, endingOf(figure) === 'png' ? 'png' : 'svg') });
  }
  const files = await writeOutputs(outputs);
  const summaries = describeGroups(observations, labels);
  return {
    json: { test, correction: comparisons[0].correction ?? null, groups: summaries, comparisons, warnings, files },
    text: statsText(summaries, comparisons, files),
  };
}
