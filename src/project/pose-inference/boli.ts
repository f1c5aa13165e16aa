import { fileError } from '../../core/errors.ts';
import { BOLUS_RADIUS, decodeBoli, type Point } from '../../core/heatmaps/arena.ts';
import { type BoliCounts, boliTable, sampleFrames } from '../../core/heatmaps/boli-counts.ts';
import type { Job } from '../../core/job.ts';
import { BOLI_SUFFIX, encodeBoliCounts } from '../../formats/pose-inference/boli.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { drawLine, type Picture } from '../../media/clips/draw.ts';
import { type ArenaFile, eachMap, paintedFrame, type Viewing } from './arena-video.ts';

export interface BoliOptions {
  sampleIntervalMin?: number;
  /** By default the network's own, or else 0.75. */
  minHeatmapVal?: number;
}

/** The fecal boli in one frame of each interval. */
export async function countBoli(
  viewing: Viewing,
  options: BoliOptions,
  job: Job = {},
): Promise<BoliCounts & { notices: string[] }> {
  const { name, track, network } = viewing;
  const { sampleIntervalMin = 1, minHeatmapVal = network.card.options?.minHeatmapVal } = options;
  const { fps } = track.info;
  if (!(sampleIntervalMin * 60 * fps >= 1)) {
    throw fileError(name, `an interval of ${sampleIntervalMin} minutes is shorter than a frame. Choose a longer one.`);
  }
  const frames = sampleFrames(track.info.frames, fps, sampleIntervalMin);
  const found = new Map<number, Point[]>();
  const notices = await eachMap(viewing, frames, { job, stage: 'Counting boli' }, (frame, maps, geometry) =>
    found.set(frame, decodeBoli(maps, geometry, minHeatmapVal)),
  );
  const samples = frames.map((frame) => ({ frame, points: found.get(frame) ?? null }));
  return { sampleIntervalMin, fps, samples, notices };
}

export const boliFiles = (counts: BoliCounts): ArenaFile[] => [
  { suffix: `${BOLI_SUFFIX}.csv`, bytes: () => encodeCsv(boliTable('boli', counts)) },
  { suffix: `${BOLI_SUFFIX}.yaml`, bytes: () => encodeBoliCounts(counts) },
];

const RING_SIDES = 24;
const RING_RADIUS = BOLUS_RADIUS + 3;

function drawRing(picture: Picture, [x, y]: Point): void {
  const at = (step: number): Point => {
    const angle = (2 * Math.PI * step) / RING_SIDES;
    return [x + RING_RADIUS * Math.cos(angle), y + RING_RADIUS * Math.sin(angle)];
  };
  for (let step = 0; step < RING_SIDES; step++) drawLine(picture, at(step), at(step + 1), 0.75, [255, 0, 0]);
}

/** Each sampled frame with its boli circled, in a folder beside the counts. */
export function boliPictures(viewing: Viewing, { samples }: BoliCounts): ArenaFile[] {
  return samples.flatMap(({ frame, points }) => {
    if (!points) return [];
    const paint = (picture: Picture) => points.forEach((point) => drawRing(picture, point));
    const suffix = `_fecal_boli/frame_${String(frame).padStart(7, '0')}.png`;
    return { suffix, bytes: () => paintedFrame(viewing, frame, paint) };
  });
}
