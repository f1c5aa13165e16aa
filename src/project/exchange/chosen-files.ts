import type { Job } from '../../core/job.ts';
import type { LabelReadOptions } from '../../formats/label-file.ts';
import { previewTable } from '../../formats/tables/preview.ts';
import { handleSource } from '../../storage/handle-source.ts';
import type { Project } from '../project.ts';
import { planImport } from './plan-import.ts';
import type { ImportOptions, ReadFile } from './plan.ts';
import { readForImport } from './read-file.ts';

// Files that were dropped on the app or chosen in it.

export interface ChosenFile {
  id: string;
  file: File;
  reading: LabelReadOptions;
}

const SAMPLE_BOUTS = 6;

const open = (file: File) => handleSource(file.name, file, () => Promise.resolve(file));

/** Those of the last plan, since every choice in the dialog makes a new one. */
const cache = new Map<string, ReadFile>();

const keyOf = ({ id, reading }: ChosenFile) => JSON.stringify([id, reading]);

const read = async (chosen: ChosenFile) =>
  cache.get(keyOf(chosen)) ??
  readForImport({ id: chosen.id, path: chosen.file.name }, () => open(chosen.file), chosen.reading);

export async function planChosen(project: Project, input: { files: ChosenFile[]; options: ImportOptions }, job: Job) {
  const wanted = new Set(input.files.map(keyOf));
  for (const key of cache.keys()) if (!wanted.has(key)) cache.delete(key);
  const files: ReadFile[] = [];
  for (const [i, chosen] of input.files.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / input.files.length, 'Reading labels');
    files.push(await read(chosen));
    cache.set(keyOf(chosen), files[i]);
  }
  return planImport(project, files, input.options, job);
}

/** A table's first rows, and the first bouts that are read from it. */
export async function previewChosen(_project: Project, chosen: ChosenFile) {
  const table = await previewTable(await open(chosen.file), chosen.reading);
  const result = await read(chosen);
  if ('problem' in result) return { table, problem: result.problem, bouts: [], count: 0, dropped: [] };
  const all = result.labels.recordings.flatMap(({ spans, unit }) =>
    spans.flatMap(({ behavior, start, end, present }) => (present ? { behavior, start, end, unit } : [])),
  );
  return { table, bouts: all.slice(0, SAMPLE_BOUTS), count: all.length, dropped: result.labels.dropped };
}
