import type { Landmark, Pose, StaticObject } from '../../core/pose/pose.ts';
import { type Settings, settingsOf } from '../../formats/boutline/settings.ts';

export type Skeleton = NonNullable<Settings['skeletons']>[number];

/** What the user has added to a recording's pose file. */
export interface PoseSetup {
  cmPerPixel?: number;
  landmarks?: Landmark[];
  skeletons?: Skeleton[];
}

export function poseSetupOf(settings: Settings, id: string): PoseSetup {
  const { cmPerPixel, landmarks } = settingsOf(settings, id);
  return { cmPerPixel, landmarks, skeletons: settings.skeletons };
}

export const fitsSkeleton = (skeleton: Skeleton, keypoints: readonly string[]): boolean =>
  skeleton.keypoints.length === keypoints.length && skeleton.keypoints.every((name) => keypoints.includes(name));

/** JABS's features know three landmarks by name, two of them only as four corners. */
const suitsJabs = ({ name, points }: Landmark) =>
  name === 'lixit' ? points.length > 0 : (name === 'corners' || name === 'food_hopper') && points.length === 4;

function withLandmarks(pose: Pose, own: Landmark[]): Pose {
  const isKept = ({ name }: { name: string }) => !own.some((landmark) => landmark.name === name);
  const landmarks = [...pose.landmarks.filter(isKept), ...own.filter(({ points }) => points.length > 0)];
  if (!pose.jabs) return { ...pose, landmarks };
  const added = own.filter(suitsJabs).map(({ name, points }): StaticObject => ({ name, points, pointsPerItem: 1 }));
  const staticObjects = [...pose.jabs.staticObjects.filter(isKept), ...added];
  return { ...pose, landmarks, jabs: { ...pose.jabs, staticObjects } };
}

/** The pose with the user's scale, landmarks and skeleton. It shares its arrays with `pose`. */
export function withSetup(pose: Pose, { cmPerPixel, landmarks, skeletons }: PoseSetup): Pose {
  const { keypoints } = pose;
  const edges = skeletons
    ?.find((skeleton) => fitsSkeleton(skeleton, keypoints))
    ?.edges.map(([from, to]): [number, number] => [keypoints.indexOf(from), keypoints.indexOf(to)])
    .filter((edge) => !edge.includes(-1));
  return {
    ...(landmarks ? withLandmarks(pose, landmarks) : pose),
    ...(cmPerPixel && { cmPerPixel }),
    ...(edges && { edges }),
  };
}
