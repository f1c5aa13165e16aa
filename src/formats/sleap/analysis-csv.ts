import type { ByteSource } from '../../core/bytes.ts';
import type { PoseShape } from '../../core/pose/pose.ts';
import type { PoseFile, PoseReadOptions } from '../pose-file.ts';
import { dottedPoints, firstRowAfter } from '../pose-table.ts';
import { chooseVideo } from '../pose-videos.ts';
import { namesSummary } from '../text/cells.ts';
import { readNumberRows, type RowLayout } from '../text/number-rows.ts';
import { findHeader, type Table } from '../text/table.ts';
import { allocateInstances, poseFromInstances, setInstancePoint } from './instances.ts';

/** What a spreadsheet's user calls a last row that sums up the others. */

const headerOf = (table: Table) =>
  findHeader(
    table,
    (cells) => cells.includes('frame_idx') && cells.includes('track') && cells.some((cell) => cell.endsWith('.x')),
  );

export const sniffSleapCsv = (table: Table): string | null => (headerOf(table) >= 0 ? 'sleap-analysis-csv' : null);

/** A row for each instance: its track, its frame, and `<node>.x`, `.y` and `.score`. */
export async function readSleapCsv(
  source: ByteSource,
  table: Table,
  options: PoseReadOptions,
): Promise<Omit<PoseFile, 'format'>> {
  const header = table.rows[headerOf(table)].cells;
  const points = dottedPoints(source.name, header);
  const [frameColumn, trackColumn, videoColumn] = ['frame_idx', 'track', 'video_path'].map((name) =>
    header.findIndex((cell) => cell.toLowerCase() === name),
  );
  const numeric = new Set([...points.values()].flatMap(({ x, y, confidence }) => [x, y, confidence]));
  const layout: RowLayout = {
    separator: table.separator,
    firstLine: firstRowAfter(source.name, table, headerOf(table) + 1),
    columns: header.map((_, i) =>
      i === frameColumn
        ? 'key'
        : i === trackColumn || i === videoColumn
          ? 'name'
          : numeric.has(i)
            ? 'number'
            : 'ignored',
    ),
    mayEndAfter: (cells) => /\.(x|score)$/i.test(header[cells]),
  };
  const { blocks, names } = await readNumberRows(source, layout);
  const allRows = blocks.flatMap(({ keys, values, width }) =>
    Array.from(keys, (frame, row) => ({
      frame,
      cell: (column: number) => (column < 0 ? NaN : values[row * width + column]),
    })),
  );
  const lastTrack = allRows.at(-1)?.cell(trackColumn) ?? NaN;
  const endsInTotal =
    namesSummary(names[lastTrack] ?? '') && allRows.filter((row) => row.cell(trackColumn) === lastTrack).length === 1;
  if (endsInTotal) allRows.pop();
  const videos = [...new Set(allRows.map((row) => row.cell(videoColumn)))];
  const choice = chooseVideo(
    source.name,
    videos.map((name) => names[name] ?? ''),
    options.video,
  );
  const rows = allRows.filter((row) => Object.is(row.cell(videoColumn), videos[choice.index]));

  const tracks = [...new Set(rows.map((row) => row.cell(trackColumn)))].filter(
    (name) => !Number.isNaN(name) && !/^(None|nan|NA)$/.test(names[name]),
  );
  const animalOfTrack = new Map(tracks.map((name, animal) => [name, animal]));
  const shape: PoseShape = {
    frames: rows.reduce((most, row) => Math.max(most, row.frame + 1), 0),
    dimensions: 2,
    keypoints: [...points.keys()],
  };
  const instances = allocateInstances(source.name, shape, rows.length);
  const columns = [...points.values()];
  rows.forEach(({ frame, cell }, instance) => {
    instances.frames[instance] = frame;
    instances.tracks[instance] = animalOfTrack.get(cell(trackColumn)) ?? -1;
    // Only predictions have scores.
    instances.manual[instance] = Number(columns.every(({ confidence }) => Number.isNaN(cell(confidence))));
    columns.forEach(({ x, y, confidence }, keypoint) =>
      setInstancePoint(instances, instance, keypoint, cell(x), cell(y), cell(confidence)),
    );
  });
  const read = poseFromInstances(
    source.name,
    shape,
    instances,
    tracks.map((name) => names[name]),
    options.links,
  );
  const notices = [...choice.notices, ...read.notices];
  if (endsInTotal) notices.push(`The last row, "${names[lastTrack]}", is not a track, and is left out.`);
  return { ...read, ...choice.listing, notices };
}
