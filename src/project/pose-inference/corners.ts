import { fileError } from '../../core/errors.ts';
import {
  CORNER_NAMES,
  cornerFrames,
  type Corners,
  decodeCorners,
  medianCorners,
  sideLengths,
} from '../../core/heatmaps/arena.ts';
import type { Job } from '../../core/job.ts';
import { CORNERS_SUFFIX, encodeCorners } from '../../formats/pose-inference/corners.ts';
import { drawDisc, type Picture } from '../../media/clips/draw.ts';
import { type ArenaFile, eachMap, paintedFrame, type Viewing } from './arena-video.ts';

export interface FoundCorners {
  corners: Corners;
  /** The first frame that was looked at. */
  frame: number;
  notices: string[];
}

export const CORNER_PICTURE_SUFFIX = '_corners_v2.png';

const DOT_RADIUS = 5;
/** A map that varies by less is flat, and its highest place means nothing. */
const FLAT = 1e-4;
/** The longest side over the shortest, beyond which a corner is probably wrong. */
const UNEVEN = 1.15;

export function shapeNotices(name: string, corners: Corners): string[] {
  const sides = sideLengths(corners);
  if (Math.max(...sides) <= UNEVEN * Math.min(...sides)) return [];
  const lengths = sides.map(Math.round).join(', ');
  return [`${name}: the corners make no square (sides of ${lengths} pixels). Check them before you trust the scale.`];
}

/** The arena's four corners, as medians over seven frames from the start of the video. */
export async function findCorners(viewing: Viewing, job: Job = {}): Promise<FoundCorners> {
  const { name, track } = viewing;
  const seen: { frame: number; corners: Corners; rises: number[] }[] = [];
  const lost = await eachMap(
    viewing,
    cornerFrames(track.info.frames),
    { job, stage: 'Finding corners' },
    (frame, maps, geometry) => seen.push({ frame, ...decodeCorners(maps, geometry) }),
  );
  // A video may begin in the dark, or with a hand over the arena.
  const clear = seen.filter(({ rises }) => rises.every((rise) => rise > FLAT));
  if (clear.length === 0) {
    const quarter = CORNER_NAMES[seen[0].rises.findIndex((rise) => !(rise > FLAT))];
    throw fileError(
      name,
      `the network sees no corner in the ${quarter} quarter. Use one that was trained on this arena.`,
    );
  }
  const corners = medianCorners(clear.map((found) => found.corners));
  return { corners, frame: clear[0].frame, notices: [...lost, ...shapeNotices(name, corners)] };
}

export function cornerFiles(viewing: Viewing, { corners, frame }: FoundCorners): ArenaFile[] {
  const paint = (picture: Picture) => corners.forEach((corner) => drawDisc(picture, corner, DOT_RADIUS, [255, 0, 0]));
  return [
    { suffix: CORNER_PICTURE_SUFFIX, bytes: () => paintedFrame(viewing, frame, paint) },
    { suffix: CORNERS_SUFFIX, bytes: () => encodeCorners(corners) },
  ];
}
