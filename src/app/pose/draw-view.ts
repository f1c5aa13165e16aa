import { create } from 'zustand';
import type { Picture } from '../../core/heatmaps/network.ts';
import { drawBackdrop } from '../player/backdrop.ts';
import { type Camera, cameraFor, projectionOf } from '../player/camera.ts';
import { drawSkeleton } from '../player/draw-pose.ts';
import { videoFrameOf } from '../player/transport.ts';
import { usePlayback } from '../state/playback.ts';
import { type OpenRecording, useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { changeDetector, prepareCanvas, sizeOf } from '../ui/live.ts';
import { theme } from '../ui/theme.ts';
import { drawSketch, type Sketch } from './sketch.ts';

/** A picture that the network has just seen, with what it found there. They only ever change together. */
export interface Live {
  id: string;
  frame: number;
  picture: Picture;
  sketch: Sketch;
}

interface Overlays {
  live?: Live;
  /** What to draw on a frame of the video. Where it gives nothing, the recording's own poses are drawn. */
  sketchAt?: (id: string, videoFrame: number) => Sketch | undefined;
}

export const useOverlays = create<Overlays>(() => ({}));

export const showLive = (live: Live | undefined): void => useOverlays.setState({ live });

function paint(canvas: OffscreenCanvas, { width, height, pixels }: Picture): OffscreenCanvas {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const rgba = new Uint8ClampedArray(pixels.buffer as ArrayBuffer, pixels.byteOffset, pixels.length);
  canvas.getContext('2d')!.putImageData(new ImageData(rgba, width, height), 0, 0);
  return canvas;
}

function drawOwnPoses(context: CanvasRenderingContext2D, recording: OpenRecording, camera: Camera, frame: number) {
  const { pose } = useRecording.getState();
  const overlay = pose && { context, project: projectionOf(recording, camera), pose, frame };
  overlay?.pose.animals.forEach((animal, i) => drawSkeleton(overlay, animal, i === 0));
}

/** As on the Label screen, a picture and its marks are drawn from one frame number, which `data-frame` tells. */
export function viewDrawing(canvas: HTMLCanvasElement, redraw: () => void) {
  const hasChanged = changeDetector();
  const stopListening = useOverlays.subscribe(redraw);
  const livePicture = new OffscreenCanvas(1, 1);
  let watched: OpenRecording['video'];
  let stopWatching: (() => void) | undefined;
  let shown: OpenRecording | undefined;

  function draw(): void {
    const size = sizeOf(canvas);
    const { recording, pose } = useRecording.getState();
    if (recording?.video !== watched) {
      stopWatching?.();
      watched = recording?.video;
      stopWatching = watched?.subscribe(redraw);
    }
    if (!size) return;
    const overlays = useOverlays.getState();
    const live = overlays.live?.id === recording?.files.id ? overlays.live : undefined;
    const frame = live?.frame ?? usePlayback.getState().frame;
    const at = live?.frame ?? (recording && videoFrameOf(recording, frame));
    const image = live ? paint(livePicture, live.picture) : at === undefined ? undefined : watched?.peek(at);
    const isDecoding = at !== undefined && !image && !watched?.failure(at);
    const { zoom, center } = useView.getState();
    if ((isDecoding && shown === recording) || !hasChanged(size, recording, pose, overlays, frame, image, zoom, center))
      return;

    const context = prepareCanvas(canvas, size);
    shown = recording;
    canvas.dataset.frame = image ? String(frame) : '';
    context.fillStyle = theme.stage;
    context.fillRect(0, 0, size.width, size.height);
    if (!recording || at === undefined || !image) return;
    const camera = cameraFor(recording, size, frame);
    const sketch = live?.sketch ?? overlays.sketchAt?.(recording.files.id, at);
    drawBackdrop(context, size, recording, camera, image);
    if (sketch) drawSketch(context, sketch, (x, y) => [x * camera.scale + camera.x, y * camera.scale + camera.y]);
    else drawOwnPoses(context, recording, camera, frame);
  }

  return {
    draw,
    dispose() {
      stopListening();
      stopWatching?.();
    },
  };
}
