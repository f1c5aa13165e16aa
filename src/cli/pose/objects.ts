import type { ArrangementOptions } from '../../core/heatmaps/arrangements.ts';
import type { Job } from '../../core/job.ts';
import { formatFrames, plural } from '../../core/words.ts';
import { OBJECTS_SUFFIX } from '../../formats/pose-inference/objects.ts';
import { threadFrames } from '../../project/pose-inference/decoder.node.ts';
import { findObjects, objectFiles, objectPictures } from '../../project/pose-inference/objects.ts';
import type { Outcome } from '../command.ts';
import { type ArenaFlags, runOnVideos } from './arena-run.ts';
import { videosOf } from './arena-videos.ts';

export type ObjectFlags = ArenaFlags & Partial<ArrangementOptions> & { images?: boolean };

/** Below this, starting a thread takes longer than it saves. */
const THREAD_FRAMES = 300;

export async function runObjects(path: string, flags: ObjectFlags, job: Job): Promise<Outcome> {
  const inputs = await videosOf(path, flags);
  const run = { task: 'objects' as const, suffixes: [OBJECTS_SUFFIX], flags, job };
  return runOnVideos(inputs, run, async ({ video, viewing, job: own, save }) => {
    const frames = viewing.track.info.frames > THREAD_FRAMES ? threadFrames(video.path) : undefined;
    const found = await findObjects({ ...viewing, frames }, flags, own);
    const files = await save([...(flags.images ? objectPictures(viewing, found) : []), ...objectFiles(found)]);
    const arrangements = found.arrangements.map(({ start, end, objects }) => ({
      start,
      end,
      objects: objects.map(({ area, center }) => ({ area, center })),
    }));
    const lines = arrangements.map((one) => `\n  ${formatFrames(one)}: ${plural(one.objects.length, 'object')}`);
    const summary = plural(arrangements.length, 'arrangement') + lines.join('');
    return { arrangements, files, notices: found.notices, summary };
  });
}
