import {
  arrangementFinder,
  type ArrangementOptions,
  DEFAULT_ARRANGEMENT_OPTIONS as DEFAULTS,
  type FoundObjects,
} from '../../core/heatmaps/arrangements.ts';
import { channelOf } from '../../core/heatmaps/channel.ts';
import { eachRun, maskOf, type MaskPart } from '../../core/heatmaps/masks.ts';
import type { Job } from '../../core/job.ts';
import { OBJECTS_SUFFIX, writeObjects } from '../../formats/pose-inference/objects.ts';
import type { Picture } from '../../media/clips/draw.ts';
import { type ArenaFile, eachMap, paintedFrame, type Viewing } from './arena-video.ts';
import { PAIRED } from './render-poses.ts';

/** The objects in the arena, for each time in which they stayed in place. The network looks at every frame. */
export async function findObjects(
  viewing: Viewing,
  chosen: Partial<ArrangementOptions>,
  job: Job = {},
): Promise<FoundObjects & { notices: string[] }> {
  const { frames, width, height, fps } = viewing.track.info;
  const options = {
    iouThreshold: chosen.iouThreshold ?? DEFAULTS.iouThreshold,
    minDurationSec: chosen.minDurationSec ?? DEFAULTS.minDurationSec,
    maxGapSec: chosen.maxGapSec ?? DEFAULTS.maxGapSec,
    minObjectPx: chosen.minObjectPx ?? DEFAULTS.minObjectPx,
  };
  let finder: ReturnType<typeof arrangementFinder> | undefined;
  const all = { start: 0, end: frames };
  const notices = await eachMap(viewing, all, { job, stage: 'Finding objects' }, (frame, maps, geometry) => {
    const channel = channelOf(maps, 0, geometry);
    finder ??= arrangementFinder(channel, fps, options);
    finder.add(frame, maskOf(channel));
  });
  const arrangements = finder?.finish() ?? [];
  if (arrangements.length === 0) {
    const seconds = Number((frames / fps).toFixed(1));
    notices.push(
      `${viewing.name}: no arrangement lasted ${options.minDurationSec} s of the video's ${seconds} s. Lower the minimum duration, or the overlap that is asked for.`,
    );
  }
  return { width, height, fps, arrangements, notices };
}

export const objectFiles = (found: FoundObjects): ArenaFile[] => [
  { suffix: OBJECTS_SUFFIX, bytes: () => writeObjects(found) },
];

function tint({ rgba, width }: Picture, objects: MaskPart[]): void {
  objects.forEach((object, index) => {
    // The palette's strong colors are its odd ones.
    const color = PAIRED[(2 * index + 1) % PAIRED.length];
    eachRun(object, width, (start, end) => {
      for (let at = 4 * start; at < 4 * end; at++) if (at % 4 < 3) rgba[at] = (rgba[at] + color[at % 4]) / 2;
    });
  });
}

/** The first frame of each arrangement with its objects tinted, in a folder beside the masks. */
export function objectPictures(viewing: Viewing, { arrangements }: FoundObjects): ArenaFile[] {
  return arrangements.map(({ start, objects }, index) => ({
    suffix: `_obj_seg/arrangement_${index}.png`,
    bytes: () => paintedFrame(viewing, start, (picture) => tint(picture, objects)),
  }));
}
