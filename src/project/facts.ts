import { isInputError, messageOf } from '../core/errors.ts';
import { poseExtent } from '../core/pose/extent.ts';
import { runsOf } from '../core/tracks/interval.ts';
import { cachedFacts, type PoseFacts, type RecordingFacts } from '../formats/boutline/facts.ts';
import { FORMAT_VERSION, parseVersioned } from '../formats/boutline/versioned.ts';
import { readHdf5 } from '../formats/hdf5/read.ts';
import { versionInName } from '../formats/jabs/pose-name.ts';
import { readJabsOutline } from '../formats/jabs/pose.ts';
import { encodeJson } from '../formats/json.ts';
import type { PoseFile } from '../formats/pose-file.ts';
import type { Folder } from '../storage/folder.ts';
import { withSource } from './files.ts';
import type { RecordingFiles } from './pairing.ts';
import { paths } from './paths.ts';
import { readPose } from './poses.ts';

export function poseFacts({ format, pose, fps, imageSize, notices }: PoseFile): PoseFacts {
  return {
    format,
    frames: pose.frames,
    animals: pose.animals.map(({ name }) => name),
    keypoints: pose.keypoints,
    gaps: pose.animals.map(({ present }) => runsOf(present, 0)),
    extent: poseExtent(pose),
    fps,
    imageSize,
    notices,
  };
}

/** A message that names the file, whatever went wrong with it. */
export function fileProblem(path: string, error: unknown): string {
  return isInputError(error) ? error.message : `${path}: it could not be read (${messageOf(error)}).`;
}

/** An idle worker collects no garbage, and would keep the poses of the last recordings that it looked at. */
function freePoints({ pose }: PoseFile): void {
  for (const values of pose.animals.flatMap(({ coordinates, confidence }) => [coordinates, confidence])) {
    // Node 20 lacks it.
    const buffer: (ArrayBufferLike & { transfer?(length: number): unknown }) | undefined = values?.buffer;
    if (buffer?.byteLength && buffer.byteLength === values?.byteLength) buffer.transfer?.(0);
  }
}

async function examine(folder: Folder, recording: RecordingFiles, poseFile?: PoseFile): Promise<RecordingFacts> {
  const { video, pose } = recording;
  const facts: RecordingFacts = {};
  if (video) {
    try {
      facts.video = await withSource(folder, video, (await import('../media/probe.ts')).probeVideo);
    } catch (error) {
      facts.videoProblem = fileProblem(video, error);
    }
  }
  if (pose) {
    try {
      const file = poseFile ?? (await readPose(folder, { ...recording, pose }));
      facts.pose = poseFacts(file);
      if (!poseFile) freePoints(file);
    } catch (error) {
      facts.poseProblem = fileProblem(pose, error);
    }
  }
  return facts;
}

/**
 * The lengths, rate, animals and problems of a recording, from the cache while its files are unchanged. A bad file is
 * reported in the facts, never thrown. Pass `poseFile` if it has been read already.
 */
export async function readFacts(
  folder: Folder,
  recording: RecordingFiles,
  poseFile?: PoseFile,
): Promise<RecordingFacts> {
  return throughCache(folder, recording, paths.facts(recording.id), () => examine(folder, recording, poseFile));
}

/**
 * Facts of which the pose's are only its length, rate and animals. A JABS pose file tells those without its points,
 * and so many times sooner.
 */
export async function readOutline(folder: Folder, recording: RecordingFiles): Promise<RecordingFacts> {
  const { id, pose } = recording;
  if (!pose || versionInName(pose) === undefined) return readFacts(folder, recording);
  return throughCache(folder, recording, paths.facts(id).replace(/json$/, 'outline'), async (stamp) => {
    // Counting a video's frames is worth avoiding, and the list of recordings may have done it.
    const known = recording.video && (await readCached(folder, paths.facts(id), stamp));
    if (known) return known;
    const outline = await withSource(folder, pose, (source) => readHdf5(source, readJabsOutline)).catch(() => null);
    // The full reader knows other formats under such a name, and words what is wrong.
    if (!outline) return readFacts(folder, recording);
    const facts = await examine(folder, { ...recording, pose: undefined });
    return { ...facts, pose: { ...outline, format: 'jabs-pose', keypoints: [], gaps: [], notices: [] } };
  });
}

// The cache is only ever a shortcut, so neither a bad entry nor a read-only folder is worth a message.
async function readCached(folder: Folder, path: string, stamp: string): Promise<RecordingFacts | undefined> {
  const cached = await folder
    .read(path)
    .then((bytes) => bytes && parseVersioned(cachedFacts, bytes, path))
    .catch(() => null);
  return cached?.stamp === stamp ? cached.facts : undefined;
}

async function throughCache(
  folder: Folder,
  recording: RecordingFiles,
  path: string,
  find: (stamp: string) => Promise<RecordingFacts>,
) {
  const files = [recording.video, recording.pose].filter((file) => file !== undefined);
  const stats = await Promise.all(files.map(async (file) => [file, await folder.stat(file)]));
  const stamp = JSON.stringify(stats) + (recording.poseVideo ?? '');
  const cached = await readCached(folder, path, stamp);
  if (cached) return cached;
  const facts = await find(stamp);
  if (!facts.videoProblem && !facts.poseProblem) {
    await folder.write(path, encodeJson({ formatVersion: FORMAT_VERSION, stamp, facts }, 0)).catch(() => undefined);
  }
  return facts;
}
