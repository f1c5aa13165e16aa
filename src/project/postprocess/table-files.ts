import { memorySource } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { checkLimit, limits } from '../../formats/limits.ts';
import { readTableFile } from '../../formats/postprocess/read-table.ts';
import { encodeTableAs, type TableFile, type TableFormat } from '../../formats/postprocess/table-file.ts';
import type { Project } from '../project.ts';
import { orProblem } from './gather.ts';
import { previewOf, type SavedFile } from './preview.ts';
import {
  addStatistics,
  binBouts,
  groupTables,
  mergedPath,
  mergeTables,
  type NamedTable,
  summariesPath,
} from './rework.ts';

export interface TableFilesRequest {
  /** The id tells one file from another where only JSON is compared. */
  files: readonly { id: number; file: File }[];
  binMinutes: number;
  statistics: boolean;
}

interface Made {
  /** Its file's, without the extension. */
  name: string;
  table: TableFile;
  from: string[];
  isBinnedAnew: boolean;
}

async function read(file: File): Promise<NamedTable> {
  checkLimit(file.name, file.size, limits.textBytes, 'bytes');
  const buffer = await file.arrayBuffer().catch((cause) => {
    throw new InputError(`${file.name}: it has changed or gone since it was added. Add it again.`, { cause });
  });
  return { file: file.name, table: await readTableFile(memorySource(file.name, new Uint8Array(buffer))) };
}

/** The files merged by behavior and kind, and each bout table in bins. */
async function rework({ files, binMinutes, statistics }: TableFilesRequest, job: Job) {
  const [problems, warnings]: string[][] = [[], []];
  const tables: NamedTable[] = [];
  for (const [i, { file }] of files.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / files.length, 'Reading tables');
    const table = await orProblem(problems, read(file));
    if (table) tables.push(table);
  }
  const made: Made[] = [];
  const make = async (group: NamedTable[]) => {
    const merged = mergeTables(group);
    warnings.push(...merged.warnings);
    const from = group.map(({ file }) => file);
    const name = (group.length > 1 ? mergedPath(undefined, merged.table) : from[0]).replace(/\.\w+$/, '');
    const whole: Made = { name, table: merged.table, from, isBinnedAnew: false };
    made.push(whole);
    if (merged.table.kind !== 'bouts') return;
    const named = { file: name, table: merged.table };
    if (statistics) whole.table = addStatistics(named);
    const binnedName = summariesPath(`${name}.csv`).replace(/\.csv$/, `_${binMinutes}min`);
    made.push({ name: binnedName, table: binBouts(named, binMinutes), from, isBinnedAnew: true });
  };
  for (const group of groupTables(tables)) await orProblem(problems, make(group));
  return { made, problems, warnings };
}

export async function previewTableFiles(_: Project, request: TableFilesRequest, job: Job) {
  const { made, ...notices } = await rework(request, job);
  return { ...notices, made: made.map((one) => ({ ...one, table: previewOf(one.table) })) };
}

/** `index` is the table's place in the preview. */
export async function encodeTableFiles(
  _: Project,
  request: TableFilesRequest & { index: number; name: string; format: TableFormat },
  job: Job,
): Promise<SavedFile> {
  const { made, problems } = await rework(request, job);
  const one = made.at(request.index);
  if (one?.name !== request.name) throw new InputError(problems[0] ?? 'The files have changed. Add them again.');
  return { name: `${one.name}.${request.format}`, bytes: await encodeTableAs(one.table, request.format) };
}
