import { type ByteSource, memorySource } from '../../core/bytes.ts';
import { fileError, InputError, isInputError } from '../../core/errors.ts';
import type { Decoding } from '../../core/evaluation/decoding.ts';
import { type Evaluation, scoreSeries, type Series, type SeriesScore } from '../../core/evaluation/evaluation.ts';
import { type Job, partOf } from '../../core/job.ts';
import { countTransitions, DEFAULT_STAY, transitionsWithout } from '../../core/learn/hmm.ts';
import { durationsIn, kindOfList, labelListIn, type ListedLabel } from '../../formats/evaluation/lists.ts';
import { labelsOfResults, seriesOfResult, strayLabelWarnings } from '../../formats/evaluation/result-series.ts';
import { type ResultTable, resultsIn } from '../../formats/evaluation/results.ts';
import { checkLimit, limits } from '../../formats/limits.ts';
import { readSheets } from '../../formats/text/sheets.ts';
import type { DurationRange } from '../../core/evaluation/blocks.ts';
import { comparable } from '../pairing.ts';
import { baseName } from '../paths.ts';
import type { Project } from '../project.ts';
import { describeRecording } from '../sources/sources.ts';
import { ASSUMED_FPS } from '../timing.ts';
import { durationWarnings, transitionNotes } from './notes.ts';

export interface TableChoices {
  /** These two go over a list among the files. */
  labels?: ListedLabel[];
  durations?: DurationRange[];
  decoding?: Partial<Decoding>;
  /** The rate of tables that number frames and state no times. */
  fps?: number;
  /** Where to look for the recordings that the tables are about. */
  project?: Project;
}

interface TablesEvaluation extends Evaluation {
  /** Of the files that were left out. They are among the warnings too. */
  problems: string[];
  /** The rate given to the tables that state no times, if there are any. */
  untimedFps?: number;
}

/** Keeps a file's problem, so that the others are still scored. */
async function attempt<T>(problems: string[], work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    problems.push(error.message);
    return undefined;
  }
}

async function readAll(files: readonly (() => Promise<ByteSource>)[], problems: string[], job: Job) {
  const found: Pick<TableChoices, 'labels' | 'durations'> & { tables: ResultTable[] } = { tables: [] };
  for (const [i, open] of files.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / files.length, 'Reading tables');
    await attempt(problems, async () => {
      const source = await open();
      const sheets = await readSheets(source).finally(() => source.close());
      const kind = kindOfList(sheets);
      if (kind === 'labels') found.labels = labelListIn(sheets, source.name);
      if (kind === 'durations') found.durations = durationsIn(sheets, source.name);
      for (const table of kind ? [] : resultsIn(sheets, source.name)) {
        const twin = found.tables.find(({ name }) => comparable(name) === comparable(table.name));
        if (twin) throw fileError(source.name, `${twin.file} is about “${twin.name}” too. Rename one of them.`);
        found.tables.push(table);
      }
    });
  }
  return found;
}

/** A table is taken to be about the first animal of the one recording that has its name. */
async function linkOf(project: Project, table: ResultTable, fps: number): Promise<Series['link']> {
  const matches = project.recordings.filter(({ id }) => comparable(baseName(id)) === comparable(table.name));
  if (matches.length !== 1) return undefined;
  const { id, frames, fps: ownFps } = await describeRecording(project, matches[0].id);
  const scale = table.unit === 'frames' ? 1 : table.unit === 'seconds' ? ownFps : ownFps / fps;
  return { recording: id, subject: '0', first: table.first * scale, step: table.step * scale, frames };
}

/** Scores another model's result tables. A label list and duration intervals may be among the files. */
export async function evaluateTables(
  files: readonly (() => Promise<ByteSource>)[],
  choices: TableChoices,
  job: Job = {},
): Promise<TablesEvaluation> {
  const problems: string[] = [];
  const found = await readAll(files, problems, partOf(job, 0, 0.7));
  const list = choices.labels ?? found.labels ?? labelsOfResults(found.tables);
  const durations = choices.durations ?? found.durations;
  const { fps = ASSUMED_FPS, project } = choices;
  const all: Series[] = [];
  const warnings: string[] = [];
  for (const table of found.tables) {
    const series = await attempt(problems, () => seriesOfResult(table, list, fps));
    if (!series) continue;
    warnings.push(...strayLabelWarnings(table, list));
    all.push({ ...series, link: project && (await attempt(warnings, () => linkOf(project, table, fps))) });
  }
  if (all.length === 0)
    throw new InputError(
      problems.join('\n') || 'There is no result table among the files. One has the columns gt and predicted.',
    );

  const decoding: Decoding = {
    method: choices.decoding?.method ?? 'none',
    stay: choices.decoding?.stay ?? DEFAULT_STAY,
  };
  const bare = all.find(({ probabilities }) => !probabilities);
  const noProbabilities = bare && `“${bare.recording}” lacks a column of probabilities for some label, so`;
  if (bare && decoding.method !== 'none') throw new InputError(`${noProbabilities} it cannot be smoothed.`);
  const counts = new Map(all.map(({ recording, truth }) => [recording, countTransitions(list.length, [truth])]));
  const series: SeriesScore[] = [];
  for (const [i, own] of all.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(0.7 + (0.3 * i) / all.length, 'Scoring');
    const transitions = bare ? undefined : transitionsWithout(own.recording, list.length, decoding.stay, counts);
    series.push(scoreSeries(own, list.length, decoding.method, transitions));
  }

  const notes = noProbabilities
    ? [`${noProbabilities} smoothing is not compared.`]
    : transitionNotes(decoding, all.length);
  const untimedFps = found.tables.some(({ unit }) => unit !== 'seconds') ? fps : undefined;
  if (untimedFps && !choices.fps) notes.push(`Tables that state no times are taken to have ${fps} frames per second.`);
  return {
    labels: list.map(({ fullName }) => fullName),
    behaviors: list.map(({ name }) => name),
    decoding,
    durations,
    series,
    notes,
    warnings: [...problems, ...warnings, ...durationWarnings(series, durations)],
    problems,
    untimedFps,
  };
}

interface FilesRequest extends Pick<TableChoices, 'decoding' | 'fps'> {
  files: readonly File[];
}

async function openFile(file: File): Promise<ByteSource> {
  checkLimit(file.name, file.size, limits.textBytes, 'bytes');
  const bytes = await file.arrayBuffer().catch((error: unknown) => {
    throw fileError(file.name, 'it has changed or moved since it was chosen. Choose it again.', error);
  });
  return memorySource(file.name, new Uint8Array(bytes));
}

export function evaluateFiles(project: Project, { files, decoding, fps }: FilesRequest, job: Job) {
  const openers = files.map((file) => () => openFile(file));
  return evaluateTables(openers, { decoding, fps, project }, job);
}

export const readDurations = async (_: Project, file: File) =>
  durationsIn(await readSheets(await openFile(file)), file.name);
