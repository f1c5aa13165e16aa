import { animalBox, type Box } from '../../core/pose/extent.ts';
import type { AnimalPose, Pose } from '../../core/pose/pose.ts';
import { usePreferences } from '../state/preferences.ts';
import { type OpenRecording, useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import type { Size } from '../ui/live.ts';

const MAX_ZOOM = 16;

/** A point of the picture is on screen at point × scale + (x, y). */
export interface Camera {
  scale: number;
  x: number;
  y: number;
}

/** From a pose's coordinates to the screen's. */
export type Projection = (x: number, y: number) => [number, number];

/** The video's picture or, without one, the area in which the animals move. */
export function sceneOf({ video, facts }: OpenRecording): Box {
  if (video) return { left: 0, top: 0, right: video.info.width, bottom: video.info.height };
  const { left, top, right, bottom } = facts.pose?.extent ?? { left: 0, top: 0, right: 640, bottom: 480 };
  const margin = 0.06 * Math.max(right - left, bottom - top) || 1;
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

/** The mean box over nearby frames, which does not shake. It depends only on the frame, not on how one got there. */
export function steadyBox(pose: Pose, animal: AnimalPose, frame: number, reach: number): Box | undefined {
  const sum = { left: 0, top: 0, right: 0, bottom: 0 };
  let total = 0;
  for (let away = -reach; away <= reach; away++) {
    const box = animalBox(pose, animal, frame + away);
    if (!box) continue;
    const weight = reach + 1 - Math.abs(away);
    for (const side of ['left', 'top', 'right', 'bottom'] as const) sum[side] += weight * box[side];
    total += weight;
  }
  if (total === 0) return undefined;
  return { left: sum.left / total, top: sum.top / total, right: sum.right / total, bottom: sum.bottom / total };
}

const FOLLOW_SECONDS = 0.4;

function followedPoint(recording: OpenRecording, frame: number): [number, number] | undefined {
  const { pose } = useRecording.getState();
  const animal = pose?.animals.at(useView.getState().animal);
  if (!pose || !animal) return undefined;
  const reach = Math.min(60, Math.ceil(recording.fps * FOLLOW_SECONDS));
  // While the animal is lost, the view waits where it was last seen.
  const lastSeen = Math.max(0, animal.present.lastIndexOf(1, frame));
  const box = steadyBox(pose, animal, frame, reach) ?? steadyBox(pose, animal, lastSeen, reach);
  if (!box) return undefined;
  const { scale, shift } = recording;
  return [((box.left + box.right) / 2) * scale[0] + shift[0], ((box.top + box.bottom) / 2) * scale[1] + shift[1]];
}

export function cameraFor(recording: OpenRecording, size: Size, frame: number): Camera {
  const { left, top, right, bottom } = sceneOf(recording);
  const { zoom, center } = useView.getState();
  const scale = zoom * Math.min(size.width / (right - left), size.height / (bottom - top));
  const wanted = (zoom > 1 && usePreferences.getState().follow ? followedPoint(recording, frame) : undefined) ?? center;
  // The picture never leaves an edge that it could fill.
  const shiftAlong = (low: number, high: number, screen: number, middle = (low + high) / 2) => {
    const half = Math.min(screen / scale, high - low) / 2;
    return screen / 2 - Math.max(low + half, Math.min(high - half, middle)) * scale;
  };
  return {
    scale,
    x: shiftAlong(left, right, size.width, wanted?.[0]),
    y: shiftAlong(top, bottom, size.height, wanted?.[1]),
  };
}

export function projectionOf({ scale, shift }: OpenRecording, camera: Camera): Projection {
  return (x, y) => [
    (x * scale[0] + shift[0]) * camera.scale + camera.x,
    (y * scale[1] + shift[1]) * camera.scale + camera.y,
  ];
}

export function zoomPicture(factor: number): void {
  useView.setState(({ zoom }) => ({ zoom: Math.max(1, Math.min(MAX_ZOOM, zoom * factor)) }));
}

export const middleOf = ({ left, top, right, bottom }: Box) => [(left + right) / 2, (top + bottom) / 2] as const;
