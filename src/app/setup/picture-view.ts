import type { Box } from '../../core/pose/extent.ts';
import { column, type Pose } from '../../core/pose/pose.ts';
import { type Camera, projectionOf } from '../player/camera.ts';
import type { OpenRecording } from '../state/recording.ts';
import { theme } from '../ui/theme.ts';

export type Point = [x: number, y: number];

/** The picture's own units; it is scaled as a whole to the room that it has. */
export const SIZE = { width: 720, height: 440 };

export function fitCamera({ left, top, right, bottom }: Box): Camera {
  const scale = Math.min(SIZE.width / (right - left), SIZE.height / (bottom - top));
  return { scale, x: (SIZE.width - (left + right) * scale) / 2, y: (SIZE.height - (top + bottom) * scale) / 2 };
}

/** What is at `[x, y]` stays there. */
export function zoomedAt(camera: Camera, [x, y]: Point, factor: number): Camera {
  return { scale: camera.scale * factor, x: x - (x - camera.x) * factor, y: y - (y - camera.y) * factor };
}

/** From the picture back to the poses' coordinates, with no more digits than a hand can mean. */
export function unproject({ scale, shift }: OpenRecording, camera: Camera, [x, y]: Point): Point {
  const along = (place: number, axis: number) =>
    Number(((place / camera.scale - shift[axis]) / scale[axis]).toPrecision(5));
  return [along(x - camera.x, 0), along(y - camera.y, 1)];
}

const TRACE_DOTS = 6000;

/** With no video, where the animals went is all that shows the arena. */
export function drawTraces(context: CanvasRenderingContext2D, recording: OpenRecording, camera: Camera, pose: Pose) {
  const project = projectionOf(recording, camera);
  const step = Math.ceil((pose.frames * pose.animals.length * pose.keypoints.length) / TRACE_DOTS);
  context.fillStyle = `${theme.otherAnimal}55`;
  for (const animal of pose.animals) {
    for (const keypoint of pose.keypoints.keys()) {
      const [xs, ys] = [0, 1].map((axis) => column(pose, animal, keypoint, axis));
      for (let frame = keypoint % step; frame < pose.frames; frame += step)
        context.fillRect(...project(xs[frame], ys[frame]), 1.5, 1.5);
    }
  }
}
