import { pointAt } from '../../core/pose/pose.ts';
import { animalSubject, pairSubject } from '../../core/tracks/subject.ts';
import { usePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { useRecording } from '../state/recording.ts';
import { choose, useView } from '../state/view.ts';
import { followDrag, wheelPixels } from '../ui/pointer.ts';
import { cameraFor, projectionOf, zoomPicture } from './camera.ts';

/** How near a keypoint a click must be, in screen pixels at a zoom of 1. */
const REACH = 36;

function cameraOn(canvas: HTMLCanvasElement) {
  const { recording } = useRecording.getState();
  const size = canvas.getBoundingClientRect();
  return recording && { recording, size, camera: cameraFor(recording, size, usePlayback.getState().frame) };
}

function animalUnder(canvas: HTMLCanvasElement, event: MouseEvent): number | undefined {
  const { pose } = useRecording.getState();
  const view = cameraOn(canvas);
  if (!pose || !view) return undefined;
  const project = projectionOf(view.recording, view.camera);
  let nearest = { animal: undefined as number | undefined, distance: REACH * Math.sqrt(useView.getState().zoom) };
  pose.animals.forEach((found, animal) => {
    for (const keypoint of pose.keypoints.keys()) {
      const point = pointAt(pose, found, keypoint, usePlayback.getState().frame);
      const [x, y] = point ? project(point[0], point[1]) : [Infinity, Infinity];
      const distance = Math.hypot(x + view.size.left - event.clientX, y + view.size.top - event.clientY);
      if (distance < nearest.distance) nearest = { animal, distance };
    }
  });
  return nearest.animal;
}

function press(canvas: HTMLCanvasElement, down: PointerEvent): void {
  const view = cameraOn(canvas);
  if (!view || down.button !== 0) return;
  const { size, camera } = view;
  // Looked up now, since during playback the animal has moved on by the time the button comes up.
  const clicked = animalUnder(canvas, down);
  followDrag(canvas, down, {
    move(event) {
      if (useView.getState().zoom === 1) return;
      if (usePreferences.getState().follow) usePreferences.setState({ follow: false });
      const x = (size.width / 2 - camera.x - (event.clientX - down.clientX)) / camera.scale;
      const y = (size.height / 2 - camera.y - (event.clientY - down.clientY)) / camera.scale;
      useView.setState({ center: [x, y] });
    },
    click() {
      const { animal } = useView.getState();
      if (clicked === undefined || clicked === animal) return;
      choose({ subject: down.shiftKey ? pairSubject(animal, clicked) : animalSubject(clicked) });
    },
  });
}

function wheel(canvas: HTMLCanvasElement, event: WheelEvent): void {
  event.preventDefault();
  const view = cameraOn(canvas);
  if (!view) return;
  const { size, camera } = view;
  const before = useView.getState().zoom;
  zoomPicture(Math.exp(-wheelPixels(event).y / 400));
  const scale = (camera.scale * useView.getState().zoom) / before;
  // The point under the pointer stays where it is.
  const [x, y] = [event.clientX - size.left, event.clientY - size.top];
  useView.setState({
    center: [
      (x - camera.x) / camera.scale + (size.width / 2 - x) / scale,
      (y - camera.y) / camera.scale + (size.height / 2 - y) / scale,
    ],
  });
}

export function listenToStage(canvas: HTMLCanvasElement, signal: AbortSignal): void {
  const hover = (event: PointerEvent) => {
    const canPan = useView.getState().zoom > 1;
    canvas.style.cursor = animalUnder(canvas, event) !== undefined ? 'pointer' : canPan ? 'grab' : '';
  };
  canvas.addEventListener('pointerdown', (event) => press(canvas, event), { signal });
  canvas.addEventListener('pointermove', hover, { signal });
  canvas.addEventListener('wheel', (event) => wheel(canvas, event), { signal, passive: false });
  canvas.addEventListener('dblclick', () => useView.setState({ zoom: 1, center: undefined }), { signal });
}
