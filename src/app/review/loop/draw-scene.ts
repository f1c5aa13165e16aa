import { animalBox } from '../../../core/pose/extent.ts';
import { animalsOf } from '../../../core/tracks/subject.ts';
import { type Badge, drawBadges } from '../../player/badges.ts';
import { type Camera, middleOf } from '../../player/camera.ts';
import { drawArrow, drawLandmarks, drawSkeleton, type Overlay } from '../../player/draw-pose.ts';
import { drawPairArrow } from '../../player/pair-arrow.ts';
import { usePreferences } from '../../state/preferences.ts';
import { useProject } from '../../state/project.ts';
import type { Size } from '../../ui/live.ts';
import { theme } from '../../ui/theme.ts';
import { drawable } from '../../video/drawable.ts';
import type { Scene } from './scenes.ts';

/** However small an animal is, the view takes in this share of the picture. */
const LEAST_SHARE = 0.12;
const GRID_LINES = 16;

/** Centered on the bout's animals. Without any, or with a zoom of 0, it shows the whole picture. */
export function cameraAt({ area, framing, span }: Scene, frame: number, size: Size, zoom: number): Camera {
  const [width, height] = [area.right - area.left, area.bottom - area.top];
  const fitted = Math.min(size.width / width, size.height / height);
  const side = framing && Math.max(framing.side, LEAST_SHARE * Math.min(width, height));
  const close = side ? (zoom * Math.min(size.width, size.height)) / side : 0;
  const scale = Math.max(fitted, close);
  const at = frame - span.start;
  const [x, y] = framing && close > fitted ? [framing.x[at], framing.y[at]] : middleOf(area);
  return { scale, x: size.width / 2 - x * scale, y: size.height / 2 - y * scale };
}

/** Where the whole picture lies on screen. */
export function placeOf({ area }: Scene, { scale, x, y }: Camera): [number, number, number, number] {
  const { left, top, right, bottom } = area;
  return [x + left * scale, y + top * scale, (right - left) * scale, (bottom - top) * scale];
}

/** Without lines on the floor, an animal that the camera follows would seem to walk on the spot. */
function drawFloor(context: CanvasRenderingContext2D, [left, top, width, height]: ReturnType<typeof placeOf>): void {
  context.fillStyle = theme.lane;
  context.fillRect(left, top, width, height);
  context.fillStyle = theme.line;
  const step = Math.max(width, height) / GRID_LINES;
  for (let x = step; x < width; x += step) context.fillRect(left + x, top, 1, height);
  for (let y = step; y < height; y += step) context.fillRect(left, top + y, width, 1);
}

function drawAnimals(overlay: Overlay, scene: Scene, hasPicture: boolean, size: Size): void {
  const { context, pose, frame, project } = overlay;
  const [agent, target] = animalsOf(scene.bout.subject).map((animal) => pose.animals.at(animal));
  if (!hasPicture) drawLandmarks(overlay);
  const isPosed = !hasPicture || usePreferences.getState().showPose;
  if (isPosed) for (const other of pose.animals) if (other !== agent) drawSkeleton(overlay, other, false);
  if (!agent) return;
  const [from, to] = [agent, target].map((animal) => animal && animalBox(pose, animal, frame));
  if (!from) {
    return drawBadges(
      context,
      [{ text: 'Not tracked here', color: theme.muted, outlined: true }],
      0,
      size.height - 8,
      size,
    );
  }
  const middle = project(...middleOf(from));
  if (isPosed) drawSkeleton(overlay, agent, true);
  else if (pose.animals.length > 1 && !to) {
    const top = project(from.left, from.top)[1];
    drawArrow(overlay, [middle[0], top - 30], [middle[0], top - 12], theme.subject);
  }
  if (!to) return;
  const behavior = useProject.getState().behaviors.find(({ name }) => name === scene.bout.behavior);
  const arrow = { color: behavior?.color ?? theme.landmark, mutual: behavior?.mutual, look: 'labeled' as const };
  drawPairArrow(overlay, scene.bout.subject, arrow);
}

export interface Shot {
  scene: Scene;
  frame: number;
  camera: Camera;
  /** Of exactly `frame`: the whole picture, or with `isCut` what the camera sees of it. */
  picture?: CanvasImageSource;
  isCut?: boolean;
  /** Frames the picture, while the behavior is said to go on. */
  outline?: string;
  badges?: Badge[];
}

/** The picture and the pose are drawn together, from one frame number. */
export function drawShot(context: CanvasRenderingContext2D, size: Size, shot: Shot): void {
  const { scene, frame, camera, picture, isCut, outline, badges } = shot;
  context.fillStyle = theme.stage;
  context.fillRect(0, 0, size.width, size.height);
  if (!picture) drawFloor(context, placeOf(scene, camera));
  else if (isCut) context.drawImage(drawable(picture), 0, 0, size.width, size.height);
  else context.drawImage(drawable(picture), ...placeOf(scene, camera));
  if (scene.pose) {
    const project: Overlay['project'] = (x, y) => [x * camera.scale + camera.x, y * camera.scale + camera.y];
    drawAnimals({ context, project, pose: scene.pose, frame: frame - scene.span.start }, scene, Boolean(picture), size);
  }
  if (outline) {
    context.strokeStyle = outline;
    context.lineWidth = 6;
    context.strokeRect(0, 0, size.width, size.height);
  }
  if (badges?.length) drawBadges(context, badges, size.width / 2, 30, size);
}

/** The Label screen's brightness and contrast, as a CSS filter. */
export function useTones(): string | undefined {
  return usePreferences(({ brightness, contrast }) =>
    brightness === 1 && contrast === 1 ? undefined : `brightness(${brightness}) contrast(${contrast})`,
  );
}
