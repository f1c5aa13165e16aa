import { zipSync } from 'fflate';
import type { BoutRef } from '../../core/bouts/bout.ts';
import { boutTable } from '../../core/bouts/bout-table.ts';
import type { State } from '../../core/bouts/filter.ts';
import { toSeries } from '../../core/bouts/series.ts';
import { type Bin, summaryTable, toBins } from '../../core/bouts/summary-table.ts';
import type { Job } from '../../core/job.ts';
import { encodeTableAs, type TableFormat, type TableKind } from '../../formats/postprocess/table-file.ts';
import type { Project } from '../project.ts';
import { runsOfSource } from './from-source.ts';
import { PREVIEW_ROWS, previewOf, type SavedFile } from './preview.ts';
import { makeTables, type TableOptions, tablePath } from './tables.ts';

export interface ProjectTablesRequest extends TableOptions {
  /** When left out, the filtered predictions if the project has any, and else its labels. */
  source?: string;
  behaviors: readonly string[];
  distances: 'none' | 'poses' | 'features';
}

/** Runs of one subject, as the start, end and state of each in turn. */
export interface PackedRuns extends Pick<BoutRef, 'recording' | 'subject'> {
  runs: Int32Array;
}

async function readRuns(project: Project, request: ProjectTablesRequest, job: Job) {
  const { folder } = project;
  const { behaviors, linking } = request;
  const source = request.source ?? ((await folder.list('jabs/predictions')).length > 0 ? 'filtered' : 'manual');
  const features = () => ['jabs/features/', 'features/', 'rotta/features/'].map((path) => ({ folder, path }));
  const distances = ({ none: undefined, poses: 'poses', features } as const)[request.distances];
  return { source, ...(await runsOfSource(project, { source, behaviors }, { linking, distances }, job)) };
}

function packBin({ pieces }: Bin): PackedRuns[] {
  return [...new Set(pieces.map(({ series }) => series))].map((series) => ({
    recording: series.recording!,
    subject: series.subject,
    runs: Int32Array.from(
      pieces.flatMap(({ series: own, run, start, end }) => (own === series ? [start, end, own.runs[run].state] : [])),
    ),
  }));
}

/** The first rows of the first behavior's tables, with the frames behind each row. */
export async function previewTables(project: Project, request: ProjectTablesRequest, job: Job) {
  const { source, behaviors, problems, warnings } = await readRuns(project, request, job);
  const [{ header, videos }] = behaviors;
  const series = toSeries(videos, request.linking);
  const bins = toBins(series, request.binMinutes);
  const shownBins = bins.slice(0, PREVIEW_ROWS);
  const runs: (BoutRef & { state: State })[] = [];
  for (const { recording, subject, runs: own } of series) {
    for (const { start, duration, state } of own.slice(0, PREVIEW_ROWS - runs.length))
      runs.push({ recording: recording!, subject, start, end: start + duration, state });
  }
  const total = series.reduce((count, one) => count + one.runs.length, 0);
  return {
    source,
    problems,
    warnings,
    isKnown: series.some((one) => one.runs.some(({ state }) => state >= 0)),
    bouts: previewOf({ kind: 'bouts', header, ...boutTable(series, request.statistics, PREVIEW_ROWS) }, total),
    summaries: previewOf({ kind: 'summaries', header, ...summaryTable(series, shownBins) }, bins.length),
    runs,
    bins: shownBins.map(packBin),
  };
}

/** One table as its file, or several as a zip file. */
export async function encodeProjectTables(
  project: Project,
  request: ProjectTablesRequest & { kinds: readonly TableKind[]; format: TableFormat },
  job: Job,
): Promise<SavedFile & { problems: string[] }> {
  const { kinds, format } = request;
  const { behaviors, problems } = await readRuns(project, request, job);
  const files = new Map<string, Uint8Array>();
  for (const { header, videos } of behaviors) {
    const tables = makeTables(header, videos, request);
    for (const kind of kinds) {
      const name = tablePath('behavior', header.behavior, kind).replace(/csv$/, format);
      files.set(files.has(name) ? `${files.size}_${name}` : name, await encodeTableAs(tables[kind], format));
    }
  }
  const [[name, bytes]] = files;
  if (files.size === 1) return { name, bytes, problems };
  return { name: 'behavior_tables.zip', bytes: zipSync(Object.fromEntries(files), { level: 1 }), problems };
}
