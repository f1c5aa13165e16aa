import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { ActionBout, Solution, Triple } from '../../core/social/metric.ts';
import type { Table } from '../../core/table.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { MABE_COLUMNS } from './annotations.ts';
import { readParquetTable } from './parquet-table.ts';
import { readRows, type Row, rowsOf } from './rows.ts';

/** A row of train.csv or test.csv. */
export interface MabeVideo {
  lab: string;
  video: string;
  fps?: number;
  pixelsPerCm?: number;
  whitelist: Triple[];
  /** What else the row says about the mice, the arena and the tracking. */
  details: { name: string; value: string }[];
}

const DETAILS = /^(mouse\d+_\w+|arena_\w+|tracking_method)$/;

export async function readVideoList(source: ByteSource): Promise<MabeVideo[]> {
  const rows = await readRows(source, ['lab_id', 'video_id', 'behaviors_labeled']);
  const details = [...(rows[0]?.columns.keys() ?? [])].filter((name) => DETAILS.test(name));
  const seen = new Set<string>();
  return rows.map((row) => {
    const video = row.id('video_id');
    if (seen.size === seen.add(video).size) throw row.problem(`lists the video ${video} a second time. Remove one.`);
    return {
      lab: row.id('lab_id'),
      video,
      fps: row.positive('frames_per_second'),
      pixelsPerCm: row.positive('pix_per_cm_approx'),
      whitelist: row.whitelist,
      details: details.map((name) => ({ name, value: row.optional(name) })).filter(({ value }) => value),
    };
  });
}

export async function readAnnotation(source: ByteSource): Promise<(Triple & Interval)[]> {
  const rows = rowsOf([await readParquetTable(source)], source.name, MABE_COLUMNS);
  return rows.map((row) => ({ ...row.triple, ...row.frames }));
}

/** A row for each frame. */
export async function readPseudoLabels(source: ByteSource): Promise<ActionBout[]> {
  const rows = await readRows(source, ['video_id', 'agent_id', 'target_id', 'video_frame', 'action']);
  return rows.map((row) => {
    const start = row.whole('video_frame');
    return { video: row.id('video_id'), ...row.triple, start, end: start + 1 };
  });
}

const BOUT_COLUMNS = ['video_id', ...MABE_COLUMNS];

/** The metric matches names letter for letter, so they are not tidied. */
function boutOf(row: Row): ActionBout {
  const [agent, target, action] = ['agent_id', 'target_id', 'action'].map((name) => row.text(name));
  return { video: row.id('video_id'), agent, target, action, ...row.frames };
}

async function readFilled(source: ByteSource, columns: string[]): Promise<Row[]> {
  const rows = await readRows(source, columns);
  if (rows.length === 0) throw fileError(source.name, 'it has no rows, and the metric needs at least one.');
  return rows;
}

export async function readSubmission(source: ByteSource): Promise<ActionBout[]> {
  return (await readFilled(source, BOUT_COLUMNS)).map(boutOf);
}

/** A submission's columns, with each video's lab and whitelist. */
export async function readSolution(source: ByteSource): Promise<Solution> {
  const rows = await readFilled(source, [...BOUT_COLUMNS, 'lab_id', 'behaviors_labeled']);
  const videos = new Map<string, { lab: string; whitelist: Triple[] }>();
  for (const row of rows) {
    const [video, lab] = [row.id('video_id'), row.id('lab_id')];
    const known = videos.get(video) ?? { lab, whitelist: row.whitelist };
    if (known.lab !== lab) throw row.problem(`puts the video ${video} in ${lab}, and an earlier line in ${known.lab}.`);
    videos.set(video, known);
  }
  return { videos, bouts: rows.map(boutOf) };
}

export function submissionTable(bouts: readonly ActionBout[]): Table {
  const rows = bouts.map(({ video, agent, target, action, start, end }, i) => [
    i,
    video,
    agent,
    target,
    action,
    start,
    end,
  ]);
  return { name: 'Submission', columns: ['row_id', ...BOUT_COLUMNS], rows };
}
