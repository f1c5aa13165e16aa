import { animalBox, type Box } from '../../core/pose/extent.ts';
import { usePreferences } from '../state/preferences.ts';
import { useRecording } from '../state/recording.ts';
import { currentBehavior, useView } from '../state/view.ts';
import { animalName } from '../ui/format.ts';
import type { Size } from '../ui/live.ts';
import { theme } from '../ui/theme.ts';
import { type Badge, badgesAt, drawBadges } from './badges.ts';
import { middleOf, steadyBox } from './camera.ts';
import { drawExtras } from './draw-extras.ts';
import {
  drawArrow,
  drawHighlight,
  drawLandmarks,
  drawSkeleton,
  drawTrack,
  nearestKeypoint,
  type Overlay,
} from './draw-pose.ts';

const BADGE_STEADINESS = 4;

function subjectLast({ animals }: Overlay['pose']): number[] {
  const subject = useView.getState().animal;
  return [...animals.keys()].sort((a, b) => Number(a === subject) - Number(b === subject));
}

function nameBadge(animal: number, frame: number): Badge {
  const { animals, pose } = useRecording.getState();
  const isSubject = animal === useView.getState().animal;
  const { showNames, showTrackIds } = usePreferences.getState();
  const name = showNames ? animalName(animals, animal) : String(animal);
  const track = pose?.animals.at(animal)?.trackIds?.at(frame) ?? -1;
  const text = showTrackIds && track >= 0 ? `${name} · track ${track}` : name;
  const isTarget = animal === useView.getState().target && currentBehavior()?.subject === 'pair';
  return { text, color: isSubject ? theme.subject : theme.otherAnimal, outlined: !isSubject && !isTarget };
}

/** What is drawn over the picture of `overlay.frame` and needs a pose. None of it depends on the labels' tracks. */
export function drawAnimals(overlay: Overlay, fps: number, size: Size): void {
  const { pose, frame, project } = overlay;
  const { showPose, showTrack, showLandmarks, showClosest } = usePreferences.getState();
  const { animal: subject } = useView.getState();
  const { highlight } = useRecording.getState();
  const behavior = currentBehavior();
  const boxes = pose.animals.map((animal) => animalBox(pose, animal, frame));
  const middles = boxes.map((box) => box && project(...middleOf(box)));

  drawExtras(overlay, size);
  if (showLandmarks) drawLandmarks(overlay);
  if (showTrack && pose.animals.at(subject)) drawTrack(overlay, pose.animals[subject], fps);
  const from = middles.at(subject);
  if (from) {
    const distance = (point?: readonly number[]) =>
      point && point !== from ? Math.hypot(point[0] - from[0], point[1] - from[1]) : Infinity;
    const closest = showClosest ? middles.toSorted((a, b) => distance(a) - distance(b))[0] : undefined;
    if (closest && closest !== from) drawArrow(overlay, from, closest, theme.muted);
  }
  if (showPose) for (const animal of subjectLast(pose)) drawSkeleton(overlay, pose.animals[animal], animal === subject);
  if (highlight && behavior) drawHighlight(overlay, highlight, behavior.color);
}

/** Each animal's name, labels and predictions, beside it. */
export function drawAnimalBadges(overlay: Overlay, size: Size): void {
  const { context, pose, frame, project } = overlay;
  const taken: Box[] = [];
  for (const animal of subjectLast(pose).toReversed()) {
    const box =
      animalBox(pose, pose.animals[animal], frame) && steadyBox(pose, pose.animals[animal], frame, BADGE_STEADINESS);
    if (!box) continue;
    const [left, top] = project(box.left, box.top);
    const [right, bottom] = project(box.right, box.bottom);
    if (right < 0 || left > size.width || bottom < 0 || top > size.height) continue;
    const y = top > 34 ? top - 12 : bottom + 30;
    const owner =
      pose.animals.length > 1 ? nearestKeypoint(overlay, pose.animals[animal], (left + right) / 2, y) : undefined;
    drawBadges(context, [nameBadge(animal, frame), ...badgesAt(frame, animal)], (left + right) / 2, y, size, {
      taken,
      owner,
    });
  }
}

/** The scene's labels, and those of a subject that has no place in the picture. */
export function drawCornerBadges(context: CanvasRenderingContext2D, frame: number, size: Size): void {
  const { pose } = useRecording.getState();
  const { animal } = useView.getState();
  const tracked = pose?.animals.at(animal);
  const rows = [badgesAt(frame, undefined)];
  if (!pose || !tracked || !animalBox(pose, tracked, frame)) {
    const missing = tracked ? [{ text: 'not tracked in this frame', color: theme.muted, outlined: true }] : [];
    rows.push([nameBadge(animal, frame), ...missing, ...badgesAt(frame, animal)]);
  }
  rows.filter((row) => row.length > 0).forEach((row, i) => drawBadges(context, row, 0, size.height - 6 - 22 * i, size));
}
