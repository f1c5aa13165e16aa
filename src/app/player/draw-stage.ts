import { usePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { type OpenRecording, useRecording } from '../state/recording.ts';
import { currentBehavior, useView } from '../state/view.ts';
import { changeDetector, prepareCanvas, type Size, sizeOf } from '../ui/live.ts';
import { theme } from '../ui/theme.ts';
import { drawBackdrop } from './backdrop.ts';
import { drawBadges } from './badges.ts';
import { cameraFor, projectionOf } from './camera.ts';
import { drawActions } from './draw-actions.ts';
import { drawAnimalBadges, drawAnimals, drawCornerBadges } from './draw-overlays.ts';
import { videoFrameOf } from './transport.ts';

/** A wait shorter than this is not worth a message. */
const PATIENCE_MS = 150;

/** The picture of a frame, a reason why it has none, or undefined while it is being decoded. */
function pictureOf(
  recording: OpenRecording,
  frame: number,
): { image?: CanvasImageSource; reason?: string } | undefined {
  if (!recording.video) return {};
  const at = videoFrameOf(recording, frame);
  if (at === undefined) return { reason: 'The video has no picture for this frame.' };
  const [image, reason] = [recording.video.peek(at), recording.video.failure(at)];
  return image ? { image } : reason === undefined ? undefined : { reason: `Frame ${frame} cannot be decoded.` };
}

function drawMessage(context: CanvasRenderingContext2D, text: string, size: Size): void {
  drawBadges(context, [{ text, color: theme.text, outlined: true }], size.width / 2, size.height / 2, size);
}

/** The picture and the poses are most of the cost of a drawing, so they are kept for when only the labels change. */
function sceneDrawing() {
  const kept = document.createElement('canvas');
  const hasChanged = changeDetector();
  return (
    context: CanvasRenderingContext2D,
    size: Size,
    recording: OpenRecording,
    frame: number,
    image?: CanvasImageSource,
  ) => {
    const { pose, highlight, outlineArrivals, labels } = useRecording.getState();
    const { animal } = useView.getState();
    const camera = cameraFor(recording, size, frame);
    const overlay = pose && { context, project: projectionOf(recording, camera), pose, frame };
    const content = [recording, frame, image, pose, highlight, outlineArrivals, labels.corrections];
    const view = [size, camera.scale, camera.x, camera.y, animal, currentBehavior(), usePreferences.getState()];
    if (hasChanged(...content, ...view)) {
      const under = prepareCanvas(kept, size);
      drawBackdrop(under, size, recording, camera, image);
      if (overlay) drawAnimals({ ...overlay, context: under }, recording.fps, size);
    }
    context.drawImage(kept, 0, 0, kept.width / devicePixelRatio, kept.height / devicePixelRatio);
    if (!overlay) return;
    drawActions(overlay);
    drawAnimalBadges(overlay, size);
  };
}

/**
 * The picture and its overlays are drawn together, from one frame number, or not at all. Until a frame is decoded the
 * one before stays, with its own pose. `data-frame` tells which frame is on the canvas.
 */
export function stageDrawing(canvas: HTMLCanvasElement, redraw: () => void) {
  const hasChanged = changeDetector();
  const drawScene = sceneDrawing();
  let watched: OpenRecording['video'];
  let stopWatching: (() => void) | undefined;
  let shown: { files: OpenRecording['files']; frame: number } | undefined;
  let waiting: { timer: number; isLong: boolean } | undefined;

  function stopWaiting(): void {
    clearTimeout(waiting?.timer);
    waiting = undefined;
  }

  function startWaiting(): void {
    const lose = () => {
      if (waiting) waiting.isLong = true;
      redraw();
    };
    waiting ??= { timer: window.setTimeout(lose, PATIENCE_MS), isLong: false };
  }

  function draw(): void {
    const size = sizeOf(canvas);
    const document = useRecording.getState();
    const { recording } = document;
    if (recording?.video !== watched) {
      stopWatching?.();
      watched = recording?.video;
      stopWatching = watched?.subscribe(() => waiting && redraw());
    }
    if (!size || size.width === 0) return;
    const wanted = usePlayback.getState().frame;
    const ready = recording && pictureOf(recording, wanted);
    if (ready || !recording) stopWaiting();
    else startWaiting();
    if (shown?.files !== recording?.files) shown = undefined;
    const frame = ready ? wanted : shown?.frame;
    const picture = ready ?? (recording && frame !== undefined ? pictureOf(recording, frame) : undefined);
    const message = waiting?.isLong ? `Decoding frame ${wanted}…` : picture?.reason;
    // The earlier picture may have left the cache; the canvas still has it.
    if (!picture && shown && !message) return;

    const { animal, target, behavior, openBouts, zoom, center } = useView.getState();
    const inputs = [size, document, usePreferences.getState(), useProject.getState().behaviors, frame, message];
    if (!hasChanged(...inputs, Boolean(picture), animal, target, behavior, openBouts, zoom, center)) return;
    const context = prepareCanvas(canvas, size);
    shown = undefined;
    if (recording && picture && frame !== undefined) {
      drawScene(context, size, recording, frame, picture.image);
      drawCornerBadges(context, frame, size);
      shown = { files: recording.files, frame };
    } else {
      context.fillStyle = theme.stage;
      context.fillRect(0, 0, size.width, size.height);
    }
    if (waiting?.isLong) {
      context.fillStyle = 'rgba(12, 13, 14, 0.55)';
      context.fillRect(0, 0, size.width, size.height);
    }
    if (message) drawMessage(context, message, size);
    canvas.dataset.frame = shown ? String(shown.frame) : '';
  }

  return {
    draw,
    dispose() {
      stopWatching?.();
      stopWaiting();
    },
  };
}
