import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { minimatch } from 'minimatch';
import { memorySource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { readTableFile } from '../../formats/postprocess/read-table.ts';
import { encodeTableAs, type TableFile } from '../../formats/postprocess/table-file.ts';
import { listFiles } from '../../project/files.ts';
import { orProblem } from '../../project/postprocess/gather.ts';
import * as rework from '../../project/postprocess/rework.ts';
import { type Outcome, UsageError } from '../command.ts';
import { type Output, refuseExisting, writeOutputs } from '../output.ts';
import { type QuietJob, unlessQuick } from '../progress.ts';
import type { BinOptions, FolderMergeOptions, MergeOptions, StatisticsOptions } from './rework-commands.ts';
import { givenFolder, readGivenFile, wrote } from './table-io.ts';

async function readTable(file: string, job: QuietJob, fraction: number): Promise<rework.NamedTable> {
  const source = job.reading(memorySource(file, await readGivenFile(file)), fraction, fraction);
  return { file, table: await readTableFile(source) };
}

async function tableOutput(path: string, table: TableFile, job: Job, fraction: number): Promise<Output> {
  job.progress?.(fraction, `Writing ${path}`);
  return { path, bytes: await encodeTableAs(table, /\.xlsx$/i.test(path) ? 'xlsx' : 'csv') };
}

export async function binFile(
  file: string,
  { binSize, fps, overwrite }: BinOptions,
  whole: Job = {},
): Promise<Outcome> {
  const job = unlessQuick(whole);
  const path = rework.summariesPath(file);
  if (!overwrite) await refuseExisting([path]);
  const bouts = await readTable(file, job, 0);
  job.progress?.(0.5, 'Counting the bins');
  return wrote(await writeOutputs([await tableOutput(path, rework.binBouts(bouts, binSize, fps), job, 0.8)]));
}

export async function addStatisticsToFiles(
  { inputTables, outputSuffix, overwrite }: StatisticsOptions,
  whole: Job = {},
): Promise<Outcome> {
  const job = unlessQuick(whole);
  const inputs = [...new Set(inputTables)];
  const [files, problems]: string[][] = [[], []];
  const add = async (file: string, i: number) => {
    const path = overwrite ? file : rework.withSuffix(file, outputSuffix);
    const table = rework.addStatistics(await readTable(file, job, i / inputs.length));
    if (!overwrite && existsSync(path))
      throw fileError(
        path,
        `it exists already. Give another --output-suffix, or --overwrite to rewrite ${file} in place.`,
      );
    files.push(...(await writeOutputs([await tableOutput(path, table, job, (i + 0.6) / inputs.length)])));
  };
  for (const [i, file] of inputs.entries()) await orProblem(problems, add(file, i));
  return wrote(files, { problems });
}

/** Of a merge's progress. */
const READING = 0.6;

async function mergeGroups(
  groups: readonly rework.NamedTable[][],
  { outputPrefix, overwrite }: Pick<FolderMergeOptions, 'outputPrefix' | 'overwrite'>,
  job: Job,
  skipped: readonly string[] = [],
): Promise<Outcome> {
  job.progress?.(READING, 'Merging the tables');
  const merged = groups.map(rework.mergeTables);
  const paths = merged.map(({ table }) => rework.mergedPath(outputPrefix, table));
  const twice = paths.find((path, i) => paths.indexOf(path) !== i);
  if (twice) throw new UsageError(`Two behaviors would both be written to ${twice}. Choose one with --behaviors.`);
  if (!overwrite) await refuseExisting(paths);
  const outputs = [];
  for (const [i, { table }] of merged.entries())
    outputs.push(await tableOutput(paths[i], table, job, 0.8 + (0.2 * i) / merged.length));
  await writeOutputs(outputs);
  return wrote(paths, { warnings: [...skipped, ...merged.flatMap(({ warnings }) => warnings)] });
}

export async function mergeFiles(options: MergeOptions, whole: Job = {}): Promise<Outcome> {
  const job = unlessQuick(whole);
  const tables = [];
  for (const file of options.inputTables)
    tables.push(await readTable(file, job, (READING * tables.length) / options.inputTables.length));
  return mergeGroups([tables], options, job);
}

export async function mergeFolder(options: FolderMergeOptions, whole: Job = {}): Promise<Outcome> {
  const job = unlessQuick(whole);
  const { tableFolder, tablePattern, behaviors } = options;
  const files = await listFiles(await givenFolder(tableFolder), '', () => !tablePattern.includes('/'));
  const skipped: string[] = [];
  const tables: rework.NamedTable[] = [];
  const names = files.filter((file) => minimatch(file, tablePattern)).sort();
  for (const [i, name] of names.entries()) {
    const reading = readTable(join(tableFolder, name), job, (READING * i) / names.length);
    const named = await orProblem(skipped, reading, 'It is skipped.');
    // The result of an earlier run would bring back rows that have been changed since.
    if (!named || resolve(named.file) === resolve(rework.mergedPath(options.outputPrefix, named.table))) continue;
    if (named.table.rows.length > 0) tables.push(named);
    else skipped.push(`${named.file}: it has no rows. It is skipped.`);
  }
  if (tables.length === 0)
    throw fileError(tableFolder, [`no bout table or summary table matches “${tablePattern}”.`, ...skipped].join('\n'));
  const available = [...new Set(tables.map(({ table }) => table.header.behavior))];
  const unknown = behaviors?.find((behavior) => !available.includes(behavior));
  if (unknown !== undefined)
    throw fileError(tableFolder, `it has no table of “${unknown}”. It has tables of: ${available.sort().join(', ')}.`);
  const wanted = tables.filter(({ table }) => behaviors?.includes(table.header.behavior) ?? true);
  return mergeGroups(rework.groupTables(wanted), options, job, skipped);
}
