import {
  type Durations,
  durationsTable,
  type DurationUnit,
  labelDurations,
  videosTable,
} from '../../core/agreement/durations.ts';
import { fileError, isInputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Table } from '../../core/table.ts';
import { plural } from '../../core/words.ts';
import { probeVideo } from '../../media/probe.ts';
import { NoLabelsError } from '../../project/agreement/read-files.ts';
import {
  readProjectStudy,
  type ReadStudy,
  readVideoLengths,
  VIDEO_LENGTH,
} from '../../project/agreement/read-project.ts';
import { isVideoName } from '../../project/pairing.ts';
import { listAnnotators } from '../../project/team/annotators.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { openFolder } from '../open-folder.ts';
import { findFiles, mayHoldLabels, projectAmong, readFiles, type StudyFlags } from './inputs.ts';
import { alignedLines, distinctNames, figureFiles, tableFile, writeInto } from './outputs.ts';

export interface DurationFlags extends StudyFlags {
  in?: DurationUnit;
  log?: boolean;
}

interface Measured {
  read?: ReadStudy;
  videos: Durations;
  problems: string[];
  inputs?: string[];
}

async function fromProject(folder: string, { rater, fps }: DurationFlags, job: Job): Promise<Measured> {
  const project = await openFolder(folder);
  const annotators = (await listAnnotators(project.folder)).map((name) => `annotator:${name}`);
  const read = await readProjectStudy(project, { raters: rater ?? ['manual', ...annotators], fps }, job);
  return { read, ...(await readVideoLengths(project, job)) };
}

async function fromFiles(paths: readonly string[], flags: DurationFlags, job: Job): Promise<Measured> {
  const files = await findFiles(paths, (name) => isVideoName(name) || mayHoldLabels(name), flags.outDir);
  const [videos, problems] = [{ name: VIDEO_LENGTH, values: [] } as Durations, [] as string[]];
  const labelFiles = files.filter(({ path }) => !isVideoName(path));
  for (const [i, { path }] of files.filter((file) => isVideoName(file.path)).entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / files.length, 'Counting frames');
    try {
      const source = await openFileSource(path);
      const { frames, fps } = await probeVideo(source).finally(source.close);
      videos.values.push({ recording: path, value: frames / fps });
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  const reading = labelFiles.length > 0 ? readFiles(labelFiles, flags, false, job) : undefined;
  const read = await reading?.catch((error: unknown) => {
    // A folder of videos often has other files beside them.
    if (!(error instanceof NoLabelsError) || videos.values.length === 0) throw error;
    return undefined;
  });
  return { read, videos, problems, inputs: files.map(({ path }) => path) };
}

const recordsOf = ({ columns, rows }: Table) =>
  rows.map((row) => Object.fromEntries(columns.map((column, c) => [column, row[c]])));

const tableLines = (title: string, { columns, rows }: Table) => [title, ...alignedLines([columns, ...rows]), ''];

export async function runDurations(paths: readonly string[], flags: DurationFlags, job: Job = {}) {
  const [folder, reading] = [await projectAmong(paths), partOf(job, 0, 0.7)];
  const measured = await (folder === undefined
    ? fromFiles(paths, flags, reading)
    : fromProject(folder, flags, reading));
  const { read, videos, inputs = [] } = measured;
  const problems = [...new Set([...measured.problems, ...(read?.problems ?? [])])];
  const unit = flags.in ?? (read?.rateUnknown ? 'frames' : 'seconds');
  const names = distinctNames(read?.study.raters.map((rater) => `durations_${rater}`) ?? []);
  const byRater = (read?.study.raters ?? []).flatMap((rater, r) => {
    const rows = read ? labelDurations(read.study, r, unit) : [];
    return rows.length > 0 ? { rater, rows, table: durationsTable(names[r], rows) } : [];
  });
  const ofVideos = videos.values.length > 0 ? videosTable(videos) : undefined;
  if (!ofVideos && byRater.length === 0)
    throw fileError(paths[0], ['no video and no bout was found.', ...problems.slice(0, 3)].join(' '));

  let files: string[] = [];
  if (flags.outDir !== undefined) {
    const { boxFigure } = await import('../../plots/agreement/boxes.ts');
    const { log } = flags;
    const figures = byRater.map(({ rows, table }) =>
      boxFigure(rows, { name: table.name, what: 'Total per recording', unit, log }),
    );
    if (ofVideos) figures.push(boxFigure([videos], { name: ofVideos.name, what: 'Length', unit: 'seconds', log }));
    const tables = [...byRater.map(({ table }) => table), ...(ofVideos ? [ofVideos] : [])].map((table) =>
      tableFile(table, 'tsv'),
    );
    files = await writeInto(flags.outDir, [...tables, ...(await figureFiles(figures, partOf(job, 0.7, 1)))], inputs);
  }
  const annotators = byRater.map(({ rater, table }) => ({ annotator: rater, labels: recordsOf(table) }));
  return {
    json: {
      files,
      unit,
      videos: ofVideos ? recordsOf(ofVideos)[0] : null,
      annotators,
      warnings: read?.notices ?? [],
      problems,
    },
    lines: [
      ...(ofVideos ? tableLines('Length of the videos, in seconds', ofVideos) : []),
      ...byRater.flatMap(({ rater, table }) => tableLines(`${rater}: total per recording, in ${unit}`, table)),
      files.length > 0
        ? `Wrote ${plural(files.length, 'file')} to ${flags.outDir}`
        : '--out-dir saves these with box plots.',
    ],
  };
}
