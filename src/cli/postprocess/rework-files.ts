import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { minimatch } from 'minimatch';
import { memorySource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { readTableFile } from '../../formats/postprocess/read-table.ts';
import { encodeTableAs, type TableFile } from '../../formats/postprocess/table-file.ts';
import { listFiles } from '../../project/files.ts';
import { orProblem } from '../../project/postprocess/gather.ts';
import * as rework from '../../project/postprocess/rework.ts';
import { type Outcome, UsageError } from '../command.ts';
import { refuseExisting, writeOutputs } from '../output.ts';
import type { BinOptions, FolderMergeOptions, MergeOptions, StatisticsOptions } from './rework-commands.ts';
import { givenFolder, readGivenFile, wrote } from './table-io.ts';

async function readTable(file: string): Promise<rework.NamedTable> {
  return { file, table: await readTableFile(memorySource(file, await readGivenFile(file))) };
}

async function writeTable(path: string, table: TableFile): Promise<string[]> {
  return writeOutputs([{ path, bytes: await encodeTableAs(table, /\.xlsx$/i.test(path) ? 'xlsx' : 'csv') }]);
}

export async function binFile(file: string, { binSize, fps, overwrite }: BinOptions): Promise<Outcome> {
  const path = rework.summariesPath(file);
  if (!overwrite) await refuseExisting([path]);
  return wrote(await writeTable(path, rework.binBouts(await readTable(file), binSize, fps)));
}

export async function addStatisticsToFiles({
  inputTables,
  outputSuffix,
  overwrite,
}: StatisticsOptions): Promise<Outcome> {
  const [files, problems]: string[][] = [[], []];
  const add = async (file: string) => {
    const path = overwrite ? file : rework.withSuffix(file, outputSuffix);
    const table = rework.addStatistics(await readTable(file));
    if (!overwrite && existsSync(path))
      throw fileError(
        path,
        `it exists already. Give another --output-suffix, or --overwrite to rewrite ${file} in place.`,
      );
    files.push(...(await writeTable(path, table)));
  };
  for (const file of new Set(inputTables)) await orProblem(problems, add(file));
  return wrote(files, { problems });
}

async function mergeGroups(
  groups: readonly rework.NamedTable[][],
  { outputPrefix, overwrite }: Pick<FolderMergeOptions, 'outputPrefix' | 'overwrite'>,
  skipped: readonly string[] = [],
): Promise<Outcome> {
  const merged = groups.map(rework.mergeTables);
  const paths = merged.map(({ table }) => rework.mergedPath(outputPrefix, table));
  const twice = paths.find((path, i) => paths.indexOf(path) !== i);
  if (twice) throw new UsageError(`Two behaviors would both be written to ${twice}. Choose one with --behaviors.`);
  if (!overwrite) await refuseExisting(paths);
  for (const [i, { table }] of merged.entries()) await writeTable(paths[i], table);
  return wrote(paths, { warnings: [...skipped, ...merged.flatMap(({ warnings }) => warnings)] });
}

export async function mergeFiles(options: MergeOptions): Promise<Outcome> {
  const tables = [];
  for (const file of options.inputTables) tables.push(await readTable(file));
  return mergeGroups([tables], options);
}

export async function mergeFolder(options: FolderMergeOptions): Promise<Outcome> {
  const { tableFolder, tablePattern, behaviors } = options;
  const files = await listFiles(await givenFolder(tableFolder), '', () => !tablePattern.includes('/'));
  const skipped: string[] = [];
  const tables: rework.NamedTable[] = [];
  for (const name of files.filter((file) => minimatch(file, tablePattern)).sort()) {
    const named = await orProblem(skipped, readTable(join(tableFolder, name)), 'It is skipped.');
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
  return mergeGroups(rework.groupTables(wanted), options, skipped);
}
