import type { MapCluster, MapPath } from '../../../project/mapping/views.ts';
import { usePlayback } from '../../state/playback.ts';
import { useRecording } from '../../state/recording.ts';
import { changeDetector, prepareCanvas, sizeOf } from '../../ui/live.ts';
import { surface, theme } from '../../ui/theme.ts';
import { type Place, useDiscover } from '../store.ts';
import { type Projection, toScreen } from './camera.ts';
import { packed, splat } from './splat.ts';
import { projectionOn, useMap } from './store.ts';

export const ground = (): number => packed(surface().field);

const TRAIL_SECONDS = 1;
/** On denser screens the points are drawn at this ratio and stretched, to bound the work. */
const MAX_RATIO = 2;
const NUMBER = { lift: 15, room: 20 };

/** The points. Pointer events can outnumber the screen's frames, so it draws at most once for each. */
export function pointsDrawing(canvas: HTMLCanvasElement, redraw: () => void) {
  const hasChanged = changeDetector();
  let image: ImageData | undefined;
  let due = 0;
  function paint(): void {
    due = 0;
    const [{ scene, camera }, size, projection] = [useMap.getState(), sizeOf(canvas), projectionOn(canvas)];
    if (!scene || !size || !projection) return;
    const ratio = Math.min(MAX_RATIO, devicePixelRatio);
    const [width, height] = [size.width, size.height].map((side) => Math.ceil(side * ratio));
    if (image?.width !== width || image.height !== height) {
      image = new ImageData(width, height);
      Object.assign(canvas, { width, height });
    }
    splat({ width, height, values: new Uint32Array(image.data.buffer) }, scene.ink, projection, ratio, ground());
    canvas.getContext('2d', { alpha: false })?.putImageData(image, 0, 0);
    canvas.dataset.zoom = camera.zoom.toFixed(2);
  }
  const stop = useMap.subscribe(redraw);
  return {
    draw() {
      const { scene, camera } = useMap.getState();
      if (hasChanged(scene?.ink, camera, sizeOf(canvas))) due ||= requestAnimationFrame(paint);
    },
    dispose() {
      stop();
      cancelAnimationFrame(due);
    },
  };
}

function strokeEdged(context: CanvasRenderingContext2D, width: number): void {
  for (const [style, extra] of [[surface().field, 2.5] as const, [surface().text, 0] as const]) {
    context.strokeStyle = style;
    context.lineWidth = width + extra;
    context.stroke();
  }
}

function drawRing(context: CanvasRenderingContext2D, [x, y]: Place, radius: number, width: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  strokeEdged(context, width);
}

/** Where numbers would overlap, the larger cluster's is shown. */
function drawNumbers(context: CanvasRenderingContext2D, projection: Projection, clusters: readonly MapCluster[]): void {
  const taken: Place[] = [];
  Object.assign(context, { font: `600 12px ${theme.font}`, textAlign: 'center', lineWidth: 3.5 });
  Object.assign(context, { strokeStyle: surface().field, fillStyle: surface().text });
  for (const cluster of clusters) {
    const [x, y] = toScreen(projection, cluster.x, cluster.y);
    if (taken.some((other) => Math.hypot(other[0] - x, other[1] - y) < NUMBER.room)) continue;
    taken.push([x, y]);
    context.strokeText(String(cluster.id), x, y - NUMBER.lift);
    context.fillText(String(cluster.id), x, y - NUMBER.lift);
  }
}

function drawLasso(context: CanvasRenderingContext2D, projection: Projection, polygon: readonly Place[]): void {
  context.beginPath();
  for (const place of polygon) context.lineTo(...toScreen(projection, ...place));
  context.closePath();
  context.fillStyle = surface().grid;
  context.fill('evenodd');
  context.setLineDash([5, 4]);
  strokeEdged(context, 1.2);
  context.setLineDash([]);
}

/** Returns where the playhead is on screen, if its frame is on the map. */
function drawPlayhead(context: CanvasRenderingContext2D, projection: Projection, path: MapPath): Place | undefined {
  const { frame, playing, direction } = usePlayback.getState();
  const length = Math.ceil(TRAIL_SECONDS * (useRecording.getState().recording?.fps ?? 30));
  const placeAt = (back: number) => {
    const at = frame - back * (playing ? direction : 1);
    return Number.isFinite(path.x[at]) ? toScreen(projection, path.x[at], path.y[at]) : undefined;
  };
  context.strokeStyle = surface().text;
  for (let back = length; back > 0; back--) {
    const [from, to] = [placeAt(back), placeAt(back - 1)];
    if (!from || !to) continue;
    const freshness = 1 - back / (length + 1);
    context.globalAlpha = 0.85 * freshness;
    context.lineWidth = 0.6 + 1.8 * freshness;
    context.beginPath();
    context.moveTo(...from);
    context.lineTo(...to);
    context.stroke();
  }
  context.globalAlpha = 1;
  const head = placeAt(0);
  if (head) drawRing(context, head, 2, 4);
  if (head) drawRing(context, head, 9, 1.5);
  return head;
}

/** All that moves over the points. `data-playhead` tells where the playhead is drawn. */
export function marksDrawing(canvas: HTMLCanvasElement, redraw: () => void) {
  const hasChanged = changeDetector();
  const stop = useMap.subscribe(redraw);
  // Asked for first, because `prepareCanvas` would make it opaque.
  canvas.getContext('2d', { alpha: true });
  function draw(): void {
    const [state, size, projection] = [useMap.getState(), sizeOf(canvas), projectionOn(canvas)];
    const { scene, path, hovered } = state;
    const { region } = useDiscover.getState();
    if (!scene || !size || !projection || !hasChanged(state, size, region, usePlayback.getState().frame)) return;
    const context = prepareCanvas(canvas, size);
    context.clearRect(0, 0, size.width, size.height);
    context.lineJoin = context.lineCap = 'round';
    const polygon = state.lasso ?? (region && 'polygon' in region ? region.polygon : undefined);
    if (polygon) drawLasso(context, projection, polygon);
    drawNumbers(context, projection, scene.numbered);
    const head = path && drawPlayhead(context, projection, path);
    canvas.dataset.playhead = head?.map(Math.round).join() ?? '';
    if (hovered !== undefined)
      drawRing(context, toScreen(projection, scene.points.x[hovered], scene.points.y[hovered]), 5, 1.5);
  }
  return { draw, dispose: stop };
}
