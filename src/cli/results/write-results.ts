import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { ByteSource } from '../../core/bytes.ts';
import { fileError, InputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { PairMeasure } from '../../core/pairs/who-to-whom.ts';
import { DEFAULT_LIGHTS, type Lights } from '../../core/summaries/daily.ts';
import type { Measure } from '../../core/summaries/measures.ts';
import { type Period, periodProblem, slotsOf } from '../../core/summaries/periods.ts';
import { placeRecording } from '../../core/summaries/samples.ts';
import type { Table } from '../../core/table.ts';
import { plural } from '../../core/words.ts';
import { resultsSettings } from '../../formats/boutline/results-settings.ts';
import { readMetadata } from '../../formats/tables/day-samples.ts';
import { encodeFigure } from '../../plots/figure-file.node.ts';
import type { Figure } from '../../plots/figure.ts';
import { allDailyFigures, figurePaths, resultFigures } from '../../project/results/figures/all.ts';
import { figureColors } from '../../project/results/figures/style.ts';
import { readResults, type Scored } from '../../project/results/read.ts';
import { withGroups } from '../../project/results/summary-groups.ts';
import { readSummaryTables } from '../../project/results/summary-tables.ts';
import {
  boutsFile,
  csvFiles,
  dailyTables,
  type NamedFile,
  type ResultsOptions,
  resultTables,
  workbookFile,
} from '../../project/results/tables.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { UsageError } from '../command.ts';
import { openFolder } from '../open-folder.ts';
import { writeOutputs } from '../output.ts';

export interface ResultsFlags {
  outDir: string;
  formats: string[];
  source?: string;
  behavior?: string[];
  bin?: number;
  period?: Period[];
  groupBy?: string;
  measures?: Measure[];
  pairMeasure?: PairMeasure;
  dayBin?: number;
  lightsOn?: number;
  lightsOff?: number;
  dropFirstDay?: boolean;
  metadata?: string;
  fps?: number;
}

interface Results {
  source?: string;
  tables: Table[];
  bouts?: () => NamedFile;
  figures: () => Figure[];
  warnings: string[];
  problems: string[];
}

const NOTHING_LEFT = 'No experiment lasts longer than 24 hours, so --drop-first-day leaves nothing.';

function dailyOptions(flags: ResultsFlags, saved: Lights) {
  const lights = { on: flags.lightsOn ?? saved.on, off: flags.lightsOff ?? saved.off };
  if (lights.on === lights.off) throw new UsageError('The lights must come on and go off at different times.');
  return { lights, dropFirstDay: flags.dropFirstDay ?? false };
}

function checkChoices(folder: string, { source, behaviors, recordings, problems }: Scored, flags: ResultsFlags): void {
  if (recordings.length === 0) throw fileError(folder, `no recording can be read. ${problems[0]}`);
  const missing = flags.behavior?.find((wanted) => behaviors.every(({ name }) => name !== wanted));
  if (missing !== undefined) throw fileError(folder, `the source “${source}” has no behavior “${missing}”.`);
  if (behaviors.length === 0) {
    throw fileError(folder, `the source “${source}” is empty. Label or classify first, or give another --source.`);
  }
  const tags = new Set(recordings.flatMap((recording) => [...recording.tags.keys()]));
  if (flags.groupBy !== undefined && !tags.has(flags.groupBy)) {
    throw fileError(
      folder,
      `no recording has the tag “${flags.groupBy}”. Its tags: ${[...tags].join(', ') || 'none'}.`,
    );
  }
}

function warningsAbout({ recordings, notices }: Scored, options: ResultsOptions, tables: readonly Table[]): string[] {
  const reached = new Set(slotsOf(recordings, { by: 'period', periods: options.periods }).map(({ period }) => period));
  const undated = recordings.filter((recording) => !placeRecording(recording));
  const isDated = undated.length < recordings.length;
  return [
    ...notices,
    ...options.periods.map(({ name }) => !reached.has(name) && `No recording reaches the period “${name}”.`),
    undated.length > 0 &&
      (isDated || options.dropFirstDay) &&
      `The multi-day plots leave out ${plural(undated.length, 'recording')} with no start time, such as ${undated[0].id}.`,
    isDated && options.dropFirstDay && tables.every(({ name }) => name !== 'days') && NOTHING_LEFT,
  ].filter((warning) => warning !== false);
}

async function fromProject(folder: string, flags: ResultsFlags, job: Job): Promise<Results> {
  if (flags.metadata) throw new UsageError('--metadata goes with summary tables. A project is grouped by its tags.');
  const twin = flags.period?.map((one, i, all) => periodProblem(one, all.slice(0, i))).find(Boolean);
  if (twin) throw new UsageError(twin);
  const project = await openFolder(folder);
  const saved = resultsSettings(project.settings);
  const options = {
    ...dailyOptions(flags, saved.lights),
    binSeconds: flags.bin,
    periods: flags.period ?? saved.periods,
    tag: flags.groupBy,
    pairMeasure: flags.pairMeasure,
    dayBinMinutes: flags.dayBin ?? 60,
  };
  const scored = await readResults(project, { source: flags.source, behaviors: flags.behavior, fps: flags.fps }, job);
  checkChoices(folder, scored, flags);
  const { source, recordings, behaviors, problems } = scored;
  const tables = resultTables(recordings, options);
  return {
    source,
    tables,
    bouts: () => boutsFile(recordings, options.tag),
    figures: () => resultFigures(recordings, options, { colors: figureColors(behaviors) }, flags.measures),
    warnings: [...project.problems, ...warningsAbout(scored, options, tables)],
    problems,
  };
}

async function withFiles<T>(paths: readonly string[], use: (sources: ByteSource[]) => Promise<T>): Promise<T> {
  const sources: ByteSource[] = [];
  try {
    for (const path of paths) sources.push(await openFileSource(path));
    return await use(sources);
  } finally {
    for (const source of sources) source.close();
  }
}

async function fromSummaries(paths: readonly string[], flags: ResultsFlags): Promise<Results> {
  const stray = (['source', 'behavior', 'bin', 'period', 'measures', 'pairMeasure', 'dayBin'] as const).find(
    (flag) => flag in flags,
  );
  if (stray)
    throw new UsageError(
      `--${stray.replace(/[A-Z]/, '-$&').toLowerCase()} goes with a project folder, not with summary tables.`,
    );
  if (flags.groupBy !== undefined && !flags.metadata) throw new UsageError('--group-by needs --metadata here.');
  const options = dailyOptions(flags, DEFAULT_LIGHTS);
  const read = await withFiles(paths, readSummaryTables);
  const metadata = flags.metadata && (await withFiles([flags.metadata], ([source]) => readMetadata(source)));
  const table = metadata ? withGroups(read, metadata, flags.groupBy) : { ...read, notices: [] };
  const tables = dailyTables(table, options);
  if (tables.length === 0) throw new InputError(NOTHING_LEFT);
  const figures = () => allDailyFigures(table, options, { colors: new Map() });
  return { tables, figures, warnings: table.notices, problems: [] };
}

export async function writeResults(paths: readonly string[], flags: ResultsFlags, job: Job = {}) {
  const found = await Promise.all(paths.map((path) => stat(path).catch(() => null)));
  if (found.includes(null)) throw fileError(paths[found.indexOf(null)], 'there is no such file or folder.');
  const isProject = found.some((one) => one?.isDirectory());
  if (isProject && paths.length > 1) throw new UsageError('Give one project folder, or summary tables.');
  const { source, tables, bouts, figures, warnings, problems } = isProject
    ? await fromProject(paths[0], flags, partOf(job, 0, 0.3))
    : await fromSummaries(paths, flags);

  const files: string[] = [];
  const write = async (...named: NamedFile[]) => {
    job.signal?.throwIfAborted();
    files.push(...(await writeOutputs(named.map(({ name, bytes }) => ({ path: join(flags.outDir, name), bytes })))));
  };
  job.progress?.(0.3, 'Writing tables');
  if (flags.formats.includes('csv')) await write(...csvFiles(tables), ...(bouts ? [bouts()] : []));
  if (flags.formats.includes('xlsx')) await write(await workbookFile(tables, (message) => warnings.push(message)));
  const pictures = (['svg', 'png'] as const).filter((format) => flags.formats.includes(format));
  const drawn = pictures.length > 0 ? figures() : [];
  for (const [i, path] of figurePaths(drawn).entries()) {
    job.progress?.(0.4 + (0.6 * i) / drawn.length, 'Drawing figures');
    for (const format of pictures)
      await write({ name: `${path}.${format}`, bytes: await encodeFigure(drawn[i], format) });
  }
  return { files, source, warnings, problems };
}
