import { type AnimalPose, pointAt, type Pose } from '../../core/pose/pose.ts';
import type { Highlight } from '../state/recording.ts';
import { theme } from '../ui/theme.ts';
import type { Projection } from './camera.ts';

/** What every overlay draws with. */
export interface Overlay {
  context: CanvasRenderingContext2D;
  project: Projection;
  pose: Pose;
  frame: number;
}

/** Below this, a tracker's point is drawn hollow and its lines faint. */
const DOUBTFUL = 0.3;
const TRACK_SECONDS = { back: 0.5, ahead: 1 };

function screenPoints({ pose, frame, project }: Overlay, animal: AnimalPose): ([number, number] | null)[] {
  return pose.keypoints.map((_, keypoint) => {
    const point = pointAt(pose, animal, keypoint, frame);
    return point && project(point[0], point[1]);
  });
}

export function nearestKeypoint(
  overlay: Overlay,
  animal: AnimalPose,
  x: number,
  y: number,
): [number, number] | undefined {
  const distance = (point: number[]) => Math.hypot(point[0] - x, point[1] - y);
  return screenPoints(overlay, animal)
    .filter((point) => point !== null)
    .sort((a, b) => distance(a) - distance(b))
    .at(0);
}

/** Strokes a path twice, so that it has a dark edge and shows on any picture. */
export function strokeEdged(context: CanvasRenderingContext2D, path: Path2D, color: string, width: number): void {
  context.lineJoin = context.lineCap = 'round';
  context.strokeStyle = theme.edge;
  context.lineWidth = width + 1.6;
  context.stroke(path);
  context.strokeStyle = color;
  context.lineWidth = width;
  context.stroke(path);
}

export function addDot(path: Path2D, [x, y]: readonly number[], radius: number): void {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
}

export function drawSkeleton(overlay: Overlay, animal: AnimalPose, isSubject: boolean): void {
  const { context, pose, frame } = overlay;
  const points = screenPoints(overlay, animal);
  const isSure = (keypoint: number) => !((animal.confidence?.[keypoint * pose.frames + frame] ?? 1) < DOUBTFUL);
  const color = isSubject ? theme.subject : theme.otherAnimal;
  const [lines, faintLines, dots, rings] = [new Path2D(), new Path2D(), new Path2D(), new Path2D()];
  for (const [a, b] of pose.edges) {
    const [from, to] = [points[a], points[b]];
    if (!from || !to) continue;
    const path = isSure(a) && isSure(b) ? lines : faintLines;
    path.moveTo(...from);
    path.lineTo(...to);
  }
  points.forEach((point, keypoint) => point && addDot(isSure(keypoint) ? dots : rings, point, isSubject ? 2.8 : 2.3));

  context.globalAlpha = 0.3;
  strokeEdged(context, faintLines, color, 1);
  context.globalAlpha = isSubject ? 0.95 : 0.8;
  strokeEdged(context, lines, color, isSubject ? 1.5 : 1.1);
  strokeEdged(context, rings, color, 0.8);
  context.strokeStyle = theme.edge;
  context.lineWidth = 1.6;
  context.stroke(dots);
  context.fillStyle = color;
  context.fill(dots);
  context.globalAlpha = 1;
}

/** The path of the first keypoint, usually the nose: a line where it has been, dots where it will go. */
export function drawTrack({ context, pose, frame, project }: Overlay, animal: AnimalPose, fps: number): void {
  const [past, future] = [new Path2D(), new Path2D()];
  let joined = false;
  for (let at = frame - Math.ceil(TRACK_SECONDS.back * fps); at <= frame + TRACK_SECONDS.ahead * fps; at++) {
    const point = pointAt(pose, animal, 0, at);
    const onScreen = point && project(point[0], point[1]);
    if (onScreen && at > frame) addDot(future, onScreen, 0.7);
    else if (onScreen && joined) past.lineTo(...onScreen);
    else if (onScreen) past.moveTo(...onScreen);
    joined = Boolean(point);
  }
  strokeEdged(context, past, '#ff9ecb', 2);
  strokeEdged(context, future, '#b9f6d3', 1.6);
}

export function drawLandmarks({ context, pose, project }: Overlay): void {
  context.font = `500 11px ${theme.font}`;
  context.textBaseline = 'middle';
  for (const { name, points, polygon } of pose.landmarks) {
    const onScreen = points.map(([x, y]) => project(x, y));
    if (onScreen.length === 0) continue;
    const [outline, marks] = [new Path2D(), new Path2D()];
    for (const point of onScreen) {
      if (polygon) outline.lineTo(...point);
      addDot(marks, point, 4);
    }
    outline.closePath();
    strokeEdged(context, outline, theme.landmark, 1);
    strokeEdged(context, marks, theme.landmark, 1.5);
    const [x, y] = onScreen[0];
    context.strokeStyle = theme.edge;
    context.lineWidth = 3;
    context.strokeText(name, x + 9, y + 11);
    context.fillStyle = theme.landmark;
    context.fillText(name, x + 9, y + 11);
  }
}

/** Marks the keypoints behind a prediction: in `color` where they speak for the behavior, in blue where against. */
export function drawHighlight(overlay: Overlay, { animal, parts }: Highlight, color: string): void {
  const { context, pose } = overlay;
  if (!pose.animals.at(animal)) return;
  const points = screenPoints(overlay, pose.animals[animal]);
  for (const { keypoints, weight } of parts.toReversed()) {
    const path = new Path2D();
    const found = keypoints.map((name) => points[pose.keypoints.indexOf(name)]).filter((point) => point != null);
    for (const point of found) path.lineTo(...point);
    for (const point of found) addDot(path, point, 3 + 2 * Math.abs(weight));
    strokeEdged(context, path, weight > 0 ? color : theme.otherAnimal, 0.8 + 1.2 * Math.abs(weight));
  }
}

export function drawArrow({ context }: Overlay, from: readonly number[], to: readonly number[], color: string): void {
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const path = new Path2D();
  path.moveTo(from[0], from[1]);
  path.lineTo(to[0], to[1]);
  for (const turn of [-0.45, 0.45]) {
    path.moveTo(to[0], to[1]);
    path.lineTo(to[0] - 11 * Math.cos(angle + turn), to[1] - 11 * Math.sin(angle + turn));
  }
  strokeEdged(context, path, color, 1.6);
}
