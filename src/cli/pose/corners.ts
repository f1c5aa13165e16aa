import { isInputError } from '../../core/errors.ts';
import { cmPerPixelOf, DEFAULT_ARENA_CM } from '../../core/heatmaps/arena.ts';
import type { Job } from '../../core/job.ts';
import { CORNERS_SUFFIX } from '../../formats/pose-inference/corners.ts';
import { CORNER_PICTURE_SUFFIX, cornerFiles, findCorners } from '../../project/pose-inference/corners.ts';
import type { Outcome } from '../command.ts';
import { projectFinder } from './arena-project.ts';
import { type ArenaFlags, runOnVideos } from './arena-run.ts';
import { videosOf } from './arena-videos.ts';
import { describeScale, type ScaleFlags, storeScale } from './units.ts';

export type CornerFlags = ArenaFlags & ScaleFlags;

export async function runCorners(path: string, flags: CornerFlags, job: Job): Promise<Outcome> {
  const inputs = await videosOf(path, flags);
  const placeOf = projectFinder(inputs.top);
  const { arenaSizeCm = DEFAULT_ARENA_CM, updatePoseFile, outDir } = flags;
  const suffixes = [CORNERS_SUFFIX, CORNER_PICTURE_SUFFIX];
  return runOnVideos(inputs, { task: 'corners', suffixes, flags, job }, async ({ video, viewing, job: own, save }) => {
    const found = await findCorners(viewing, own);
    const { corners, notices } = found;
    const files = await save(cornerFiles(viewing, found));
    const cmPerPixel = cmPerPixelOf(corners, arenaSizeCm);
    const summary = `${corners.map(([x, y]) => `(${x}, ${y})`).join(' ')}; ${describeScale(cmPerPixel, arenaSizeCm)}`;
    const report = { corners, cmPerPixel, files, notices, summary };
    const unstored = (reason: string) => ({ ...report, summary: `${summary} (not stored: ${reason})` });

    // A scale that rests on a guessed size would spoil every distance in the project.
    if (flags.arenaSizeCm === undefined && !updatePoseFile) return unstored('give --arena-size-cm');
    try {
      const place = await placeOf(video.path);
      if (outDir !== undefined && !place.exists && !updatePoseFile) return unstored('the video is in no project');
      const stored = await storeScale(place, place.path, corners, flags);
      return { ...report, files: [...files, ...stored.files], notices: [...notices, ...stored.notices] };
    } catch (error) {
      if (!isInputError(error)) throw error;
      return { ...unstored('see the error'), problem: error.message };
    }
  });
}
