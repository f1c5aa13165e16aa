import { pointAt, type Pose } from '../../core/pose/pose.ts';
import { intervalAt } from '../../core/tracks/interval.ts';
import { animalsOf, type Subject } from '../../core/tracks/subject.ts';
import type { Track } from '../../core/tracks/track.ts';
import { type Color, drawDisc, drawLine, type Picture, type Point } from './draw.ts';

export const DURING_BEHAVIOR: Color = [152, 78, 163];
export const OTHERWISE: Color = [77, 175, 74];

const DOT_RADIUS = 3;
const LINE_WIDTH = 2;
const DISC_RADIUS = 25;
/** Trackers that give every point in every frame mark their guesses with a confidence below this. */
const DOUBTFUL = 0.3;

/** A pose's point lies at point × scale + shift in the video. */
export interface Placement {
  scale: readonly [number, number];
  shift: readonly [number, number];
}

export interface Overlay {
  poses?: Placement & { pose: Pose };
  /** One behavior's tracks. It colors the poses, or without them a disc at the bottom. */
  behavior?: ReadonlyMap<Subject, Track>;
  /** Leaves out the other animals, and what they do. */
  only?: Subject;
}

function drawAnimal(picture: Picture, poses: Placement & { pose: Pose }, animal: number, frame: number, color: Color) {
  const { pose, scale, shift } = poses;
  const points = pose.keypoints.map((_, keypoint): Point | null => {
    const point = pointAt(pose, pose.animals[animal], keypoint, frame);
    if ((pose.animals[animal].confidence?.[keypoint * pose.frames + frame] ?? 1) < DOUBTFUL) return null;
    // Some trackers put a point that they did not find at the origin.
    if (!point || (point[0] === 0 && point[1] === 0)) return null;
    return [point[0] * scale[0] + shift[0], point[1] * scale[1] + shift[1]];
  });
  for (const [a, b] of pose.edges) {
    if (points[a] && points[b]) drawLine(picture, points[a], points[b], LINE_WIDTH / 2, color);
  }
  for (const point of points) if (point) drawDisc(picture, point, DOT_RADIUS, color);
}

/** `frame` counts as the pose file does. A pair's behavior colors the one who acts, and the scene's colors all. */
export function drawOverlay(picture: Picture, { poses, behavior, only }: Overlay, frame: number): void {
  const acting = [...(behavior ?? [])]
    .filter(([subject, track]) => subject === (only ?? subject) && intervalAt(track, frame)?.present)
    .map(([subject]) => subject);
  if (poses) {
    const chosen = animalsOf(only ?? 'scene');
    for (const animal of poses.pose.animals.keys()) {
      if (chosen.length > 0 && !chosen.includes(animal)) continue;
      const acts = acting.some((subject) => subject === 'scene' || animalsOf(subject)[0] === animal);
      drawAnimal(picture, poses, animal, frame, acts ? DURING_BEHAVIOR : OTHERWISE);
    }
  } else if (behavior) {
    const center: Point = [Math.floor(picture.width / 2), picture.height - 1 - DISC_RADIUS];
    drawDisc(picture, center, DISC_RADIUS, acting.length > 0 ? DURING_BEHAVIOR : OTHERWISE);
  }
}
