import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { NO_SETTINGS } from '../../formats/boutline/settings.ts';
import { openTrack } from '../../media/open-track.ts';
import { type PlacedPoses, readPlacedPoses } from '../../project/clips/poses.ts';
import { isVideoName, mayBePose, pairFiles } from '../../project/pairing.ts';
import type { RenderOptions } from '../../project/pose-inference/render-poses.ts';
import { OVERLAY_FOLDER, overlaySuffix, renderOverlay, shownPoses } from '../../project/pose-inference/render.ts';
import { withFile } from '../../storage/file-source.node.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { scratchFolder } from '../../storage/scratch-folder.ts';
import { type Outcome, UsageError } from '../command.ts';
import { refuseInputs } from '../input-guard.ts';
import { isFolder } from '../is-folder.ts';
import { toDisk } from '../postprocess/clip-files.ts';
import { type Place, projectFinder } from './arena-project.ts';
import { DONE, isDone } from './arena-run.ts';
import { eachVideo, refuseSharedNames, stemOf, type Video, type VideoFlags, videosOf } from './arena-videos.ts';

export type RenderFlags = VideoFlags & RenderOptions & { pose?: string };

/** The file that --pose names, or the one in that folder that is named after the video. */
async function givenPoseFile(video: Video, given: string): Promise<string | undefined> {
  if (!(await isFolder(given))) return given;
  const directory = dirname(join(given, video.id));
  const names = (await readdir(directory).catch(() => [])).filter(mayBePose);
  const name = basename(video.path);
  const videos = [
    name,
    ...(await readdir(dirname(video.path))).filter((other) => other !== name && isVideoName(other)),
  ];
  const pose = pairFiles(videos, names).find((files) => files.video === name)?.pose;
  return pose && join(directory, pose);
}

/** What reads the video's poses, if it has any. Reading leaves nothing behind in their folder. */
async function poseReader(
  video: Video,
  place: Place,
  given?: string,
): Promise<(() => Promise<PlacedPoses>) | undefined> {
  if (given === undefined) {
    const { project } = place;
    const files = project.recordings.find((recording) => recording.video === place.path && recording.pose);
    return files && (() => shownPoses({ ...project, folder: scratchFolder(project.folder) }, files.id));
  }
  const pose = await givenPoseFile(video, given);
  if (pose === undefined) return undefined;
  const around = { folder: scratchFolder(nodeFolder(dirname(pose))), settings: NO_SETTINGS };
  const files = { id: basename(video.id), video: basename(video.path), pose: basename(pose) };
  return () => readPlacedPoses(around, files, []);
}

export async function runRender(path: string, flags: RenderFlags, job: Job): Promise<Outcome> {
  const inputs = await videosOf(path, flags);
  if (inputs.isMany && flags.pose !== undefined && !(await isFolder(flags.pose))) {
    throw new UsageError('For several videos, --pose must be the folder that holds their pose files.');
  }
  refuseSharedNames(inputs.items, flags);
  const placeOf = projectFinder(inputs.top);
  return eachVideo(inputs, job, (video, own) =>
    withFile(video.path, async (source) => {
      const place = await placeOf(video.path);
      const readPoses = await poseReader(video, place, flags.pose);
      if (!readPoses && inputs.isMany) return 'it has no pose file.';
      if (!readPoses) throw fileError(video.path, 'no pose file is named after it. Give one with --pose.');
      // Beside the video, an overlay would be taken for another recording.
      const inProject = join(place.root, OVERLAY_FOLDER, dirname(place.path), basename(video.id));
      const out = (flags.outDir === undefined ? inProject : stemOf(video, flags)) + overlaySuffix();
      if (await isDone([out], inputs, flags)) return DONE;
      await refuseInputs([out], [video.path]);

      const footage = { name: video.path, track: await openTrack(source), poses: await readPoses() };
      let notices: string[] = [];
      await toDisk(out, async (sink) => (notices = await renderOverlay(footage, flags, sink, own)));
      const { frames } = footage.track.info;
      return { frames, files: [out], notices, summary: `${plural(frames, 'frame')} with ${footage.poses.path}` };
    }),
  );
}
