import type { Correction } from '../../core/labels/corrections.ts';
import { correctPose } from '../../core/pose/correct.ts';
import { emptyAnimal, type Pose } from '../../core/pose/pose.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { formatCount } from '../../core/words.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { writeDeepLabCutCsv } from '../../formats/deeplabcut/csv-writer.ts';
import { cutJabsPose } from '../../formats/jabs/pose-clip.ts';
import type { Placement } from '../../media/clips/overlay.ts';
import type { Folder } from '../../storage/folder.ts';
import { withSource } from '../files.ts';
import type { RecordingFiles } from '../pairing.ts';
import { readPose } from '../poses.ts';
import type { Project } from '../project.ts';
import { skeletonOf } from '../skeleton.ts';

/** A recording's poses as the player shows them: with a skeleton, and under the corrected identities. */
export interface PlacedPoses extends Placement {
  pose: Pose;
  folder: Folder;
  path: string;
  offset: number;
  corrections: readonly Correction[];
}

export async function readPlacedPoses(
  { folder, settings }: Pick<Project, 'folder' | 'settings'>,
  files: RecordingFiles & { pose: string },
  corrections: readonly Correction[],
): Promise<PlacedPoses> {
  const file = await readPose(folder, files);
  const pose = { ...correctPose(file.pose, corrections), edges: await skeletonOf(folder, files.pose, file) };
  const { scale = [1, 1], shift = [0, 0], offset = 0 } = settingsOf(settings, files.id);
  return { pose, folder, path: files.pose, offset, corrections, scale, shift };
}

/** Frames beyond either end have no animal, and points are in the video's pixels. */
function slicePose({ pose, scale, shift }: PlacedPoses, { start, end }: Interval): Pose {
  const frames = end - start;
  const [from, to] = [start, end].map((frame) => Math.max(0, Math.min(pose.frames, frame)));
  const place = (value: number, axis: number) => value * (scale[axis] ?? 1) + (shift[axis] ?? 0);
  function columns(values: Float32Array, change: (value: number, column: number) => number): Float32Array {
    const cut = new Float32Array((values.length / pose.frames) * frames).fill(NaN);
    for (let column = 0; column * frames < cut.length; column++) {
      for (let frame = from; frame < to; frame++) {
        cut[column * frames + frame - start] = change(values[column * pose.frames + frame], column);
      }
    }
    return cut;
  }
  const shape = { frames, dimensions: pose.dimensions, keypoints: pose.keypoints };
  const animals = pose.animals.map(({ name, coordinates, confidence, present }) => {
    const animal = emptyAnimal(shape, name);
    if (from === to) return animal;
    animal.present.set(present.subarray(from, to), from - start);
    animal.coordinates = columns(coordinates, (value, column) => place(value, column % pose.dimensions));
    animal.confidence = confidence && columns(confidence, (value) => value);
    return animal;
  });
  const landmarks = pose.landmarks.map((one) => ({ ...one, points: one.points.map((point) => point.map(place)) }));
  return { ...shape, edges: pose.edges, animals, landmarks };
}

/** The poses of some frames, as a part of the JABS file that they came from, or as DeepLabCut's CSV. */
export async function cutPoses(poses: PlacedPoses, range: Interval, format: 'jabs' | 'csv'): Promise<Uint8Array> {
  if (format === 'csv') return writeDeepLabCutCsv(slicePose(poses, range));
  return withSource(poses.folder, poses.path, (source) => cutJabsPose(source, range, poses.corrections));
}

/** What the user should know about how these poses fit a video of `videoFrames`, and about a pose clip of them. */
export function poseNotices(poses: PlacedPoses, videoFrames: number, format?: 'jabs' | 'csv'): string[] {
  const { pose, path, offset, scale, shift, corrections } = poses;
  const isMoved = scale.some((factor) => factor !== 1) || shift.some((pixels) => pixels !== 0);
  return [
    offset === 0 &&
      pose.frames !== videoFrames &&
      `it has ${formatCount(pose.frames)} frames, and the video has ${formatCount(videoFrames)}. Their first frames were taken to belong together.`,
    format === 'jabs' &&
      isMoved &&
      'its clips keep its own coordinates, which need the same scale and shift as it does.',
    format === 'jabs' &&
      pose.jabs?.version === 3 &&
      corrections.length > 0 &&
      'version 3 stores no identities, so its clips lack the swaps made in this project.',
  ].flatMap((notice) => (notice ? `${path}: ${notice}` : []));
}
