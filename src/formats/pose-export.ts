import { InputError } from '../core/errors.ts';
import { poseExtent } from '../core/pose/extent.ts';
import type { Pose } from '../core/pose/pose.ts';
import { plural } from '../core/words.ts';
import { writeDeepLabCutCsv } from './deeplabcut/csv-writer.ts';
import { UNIQUE_PARTS } from './deeplabcut/table.ts';
import { isEnoughForJabs, type JabsMapping, jabsSources, onJabsSkeleton } from './jabs/pose-mapping.ts';
import { CONFIDENCE_THRESHOLD, JABS_KEYPOINTS } from './jabs/pose-skeleton.ts';
import { LARGEST_PIXEL, writeJabsPose } from './jabs/pose-writer.ts';

export type PoseExportFormat = 'deeplabcut' | 'jabs';

export interface EncodedPose {
  /** What follows the recording's name in the file's. */
  suffix: string;
  bytes: Uint8Array;
  /** What these poses have that the file does not, each as a phrase. */
  leftOut: string[];
}

const phrases = (...all: unknown[]) => all.filter((phrase) => typeof phrase === 'string');

const leftOutOfBoth = ({ animals, hasSegmentation, dynamicObjects }: Pose) =>
  phrases(
    'the frame rate',
    animals.some(({ boxes }) => boxes) && 'bounding boxes',
    hasSegmentation && "the animals' outlines",
    dynamicObjects?.length && `dynamic objects (${dynamicObjects.map(({ name }) => name).join(', ')})`,
  );

/** SLEAP allows two tracks of one name, and DeepLabCut keeps one name for landmarks. */
function withOwnNames(pose: Pose): Pose {
  const taken = new Set(pose.animals.length + pose.landmarks.length > 1 ? ['', UNIQUE_PARTS] : ['']);
  const animals = pose.animals.map((animal, index) => {
    let { name } = animal;
    while (taken.has(name)) name += `_${index}`;
    taken.add(name);
    return { ...animal, name };
  });
  return { ...pose, animals };
}

function forDeepLabCut(pose: Pose): EncodedPose {
  const named = withOwnNames(pose);
  const renamed = named.animals.filter(({ name }, i) => name !== pose.animals[i].name).map(({ name }) => name);
  const leftOut = phrases(
    pose.edges.length > 0 && "the skeleton's lines",
    pose.cmPerPixel && 'the scale',
    pose.landmarks.some(({ points }) => points.length > 1) && 'the grouping of landmarks (each point is numbered)',
    renamed.length > 0 && `animals' names that clash (now ${renamed.join(', ')})`,
  );
  return {
    suffix: 'DLC_Boutline.csv',
    bytes: writeDeepLabCutCsv(named),
    leftOut: [...leftOut, ...leftOutOfBoth(pose)],
  };
}

function countChangedPoints({ animals, frames, keypoints }: Pose) {
  const counts = { doubtful: 0, outside: 0, rounded: 0 };
  for (const { coordinates, confidence } of animals) {
    for (let keypoint = 0; keypoint < keypoints.length; keypoint++) {
      for (let frame = 0, at = 2 * keypoint * frames; frame < frames; frame++, at++) {
        const [x, y] = [coordinates[at], coordinates[at + frames]];
        if (Number.isNaN(x)) continue;
        if (confidence && !(confidence[keypoint * frames + frame] > CONFIDENCE_THRESHOLD)) counts.doubtful++;
        else if (Math.min(x, y) < -0.5 || Math.max(x, y) > LARGEST_PIXEL) counts.outside++;
        else if (!Number.isInteger(x) || !Number.isInteger(y)) counts.rounded++;
      }
    }
  }
  return counts;
}

/** Poses that span fewer units than this are in meters or centimeters, and rounding would destroy them. */
const LEAST_PIXELS = 20;

async function forJabs(original: Pose, mapping?: JabsMapping): Promise<EncodedPose> {
  const { keypoints, dimensions } = original;
  if (dimensions !== 2) throw new InputError('A JABS pose file cannot hold 3-D poses. Export them as DeepLabCut CSV.');
  const sources = jabsSources(keypoints, mapping);
  if (!isEnoughForJabs(sources)) {
    throw new InputError(
      `JABS needs three or more of ${JABS_KEYPOINTS.slice(0, -2).join(', ')}. ` +
        `Say which of ${keypoints.join(', ')} stand for them, or export as DeepLabCut CSV.`,
    );
  }
  const pose = onJabsSkeleton(original, sources);
  const { doubtful, outside, rounded } = countChangedPoints(pose);
  const extent = poseExtent(pose);
  if (rounded > 0 && extent && Math.max(extent.right, extent.bottom) < LEAST_PIXELS)
    throw new InputError('JABS stores whole pixels, and these poses are not in pixels. Export them as DeepLabCut CSV.');
  const dropped = keypoints.filter((_, keypoint) => !sources.includes(keypoint));
  const leftOut = phrases(
    dropped.length > 0 && `keypoints that JABS does not have (${dropped.join(', ')})`,
    doubtful > 0 && `${plural(doubtful, 'point')} with a confidence of 0.3 or less`,
    outside > 0 && `the true place of ${plural(outside, 'point')} outside the picture`,
    rounded > 0 && 'fractions of a pixel',
    !original.jabs && original.edges.length > 0 && "the skeleton's lines",
  );
  return { suffix: '_pose_est_v5.h5', bytes: await writeJabsPose(pose), leftOut: [...leftOut, ...leftOutOfBoth(pose)] };
}

export async function encodePose(pose: Pose, format: PoseExportFormat, mapping?: JabsMapping): Promise<EncodedPose> {
  return format === 'jabs' ? forJabs(pose, mapping) : forDeepLabCut(pose);
}
