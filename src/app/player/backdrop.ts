import { usePreferences } from '../state/preferences.ts';
import type { OpenRecording } from '../state/recording.ts';
import type { Size } from '../ui/live.ts';
import { theme } from '../ui/theme.ts';
import { drawable } from '../video/drawable.ts';
import { type Camera, sceneOf } from './camera.ts';

type Place = readonly [x: number, y: number, width: number, height: number];

/**
 * The same sums as the CSS filters brightness() and contrast(), by blending with grays. A canvas's own filter takes
 * longer than a frame lasts where there is no graphics card, and Safari has none.
 */
function adjustTones(context: CanvasRenderingContext2D, place: Place, brightness: number, contrast: number): void {
  const blend = (operation: GlobalCompositeOperation, level: number, alpha = 1) => {
    context.globalCompositeOperation = operation;
    context.fillStyle = `rgb(${255 * level} ${255 * level} ${255 * level} / ${alpha})`;
    context.fillRect(...place);
  };
  const multiply = (factor: number) => {
    if (factor < 1) blend('source-over', 0, 1 - factor);
    if (factor > 1) blend('color-dodge', 1 - 1 / factor);
  };
  multiply(brightness);
  if (contrast < 1) blend('source-over', 0.5, 1 - contrast);
  if (contrast > 1) {
    // The first stretches the tones toward black, and the second toward white.
    blend('color-burn', (1 + 1 / contrast) / 2);
    multiply((1 + contrast) / 2);
  }
  context.globalCompositeOperation = 'source-over';
}

export function drawBackdrop(
  context: CanvasRenderingContext2D,
  size: Size,
  recording: OpenRecording,
  camera: Camera,
  image?: CanvasImageSource,
): void {
  const { left, top, right, bottom } = sceneOf(recording);
  const { scale, x, y } = camera;
  const place: Place = [x + left * scale, y + top * scale, (right - left) * scale, (bottom - top) * scale];
  const { brightness, contrast } = usePreferences.getState();
  context.fillStyle = theme.stage;
  context.fillRect(0, 0, size.width, size.height);
  if (image) {
    context.drawImage(drawable(image), ...place);
    adjustTones(context, place, brightness, contrast);
  } else {
    context.fillStyle = theme.lane;
    context.fillRect(...place);
  }
}
