import { animalSubject } from '../../../core/tracks/subject.ts';
import { followDrag, wheelPixels } from '../../ui/pointer.ts';
import { showFrame } from '../show-frame.ts';
import { type Place, useDiscover } from '../store.ts';
import { nearestPoint, toMap, WHOLE, zoomed } from './camera.ts';
import { projectionOn, useMap } from './store.ts';

/** In pixels: how near the pointer must be to a point, and how far it moves for each corner of a lasso. */
const [REACH, LASSO_STEP] = [14, 4];

function placeOf(canvas: HTMLElement, { clientX, clientY }: MouseEvent): Place | undefined {
  const [projection, { left, top }] = [projectionOn(canvas), canvas.getBoundingClientRect()];
  return projection && toMap(projection, [clientX - left, clientY - top]);
}

function pointUnder(canvas: HTMLElement, event: MouseEvent): number | undefined {
  const [{ scene }, projection, place] = [useMap.getState(), projectionOn(canvas), placeOf(canvas, event)];
  const point = scene && projection && place ? nearestPoint(scene.points, place, REACH / projection.scale) : -1;
  return point < 0 ? undefined : point;
}

function goToPoint(point: number | undefined): void {
  const points = useMap.getState().scene?.points;
  if (!points || point === undefined) return;
  const { id } = points.recordings[points.recording[point]];
  void showFrame(id, animalSubject(points.animal[point]), points.frame[point]);
}

function lassoing(canvas: HTMLElement, down: PointerEvent, first: Place) {
  let [lasso, last] = [[first], down];
  const cancel = () => useMap.setState({ lasso: undefined });
  return {
    move(event: PointerEvent) {
      const place = placeOf(canvas, event);
      if (!place || Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY) < LASSO_STEP) return;
      [lasso, last] = [[...lasso, place], event];
      useMap.setState({ lasso, hovered: undefined });
    },
    drop() {
      if (lasso.length >= 3) useDiscover.setState({ region: { polygon: lasso } });
      cancel();
    },
    cancel,
  };
}

function press(canvas: HTMLElement, down: PointerEvent): void {
  const [{ scene, camera }, projection, place] = [useMap.getState(), projectionOn(canvas), placeOf(canvas, down)];
  if (!scene || !projection || !place || down.button > 1) return;
  const [x, y] = camera.center ?? scene.extent.center;
  const pan = ({ clientX, clientY }: PointerEvent) => {
    const [right, below] = [clientX - down.clientX, clientY - down.clientY].map((pixels) => pixels / projection.scale);
    useMap.setState({ camera: { ...camera, center: [x - right, y + below] }, hovered: undefined });
  };
  const isLasso = down.button === 0 && down.shiftKey !== (useDiscover.getState().tool === 'lasso');
  followDrag(canvas, down, {
    ...(isLasso ? lassoing(canvas, down, place) : { move: pan }),
    click: () => goToPoint(pointUnder(canvas, down)),
  });
}

export function zoomMap(factor: number, about?: Place): void {
  const { scene, camera } = useMap.getState();
  if (scene) useMap.setState({ camera: zoomed(scene.extent, camera, factor, about), hovered: undefined });
}

export const fitMap = (): void => useMap.setState({ camera: WHOLE, hovered: undefined });

export function listenToMap(canvas: HTMLElement, signal: AbortSignal): void {
  const hover = (hovered?: number) => hovered !== useMap.getState().hovered && useMap.setState({ hovered });
  const wheel = (event: WheelEvent) => {
    event.preventDefault();
    zoomMap(Math.exp(-wheelPixels(event).y / 400), placeOf(canvas, event));
  };
  const pickCluster = (event: MouseEvent) => {
    const point = pointUnder(canvas, event);
    const cluster = point === undefined ? undefined : useMap.getState().scene?.points.cluster[point];
    if (cluster === undefined) fitMap();
    else if (cluster >= 0) useDiscover.setState({ region: { cluster } });
  };
  canvas.addEventListener('pointerdown', (event) => press(canvas, event), { signal });
  canvas.addEventListener('pointermove', (event) => event.buttons === 0 && hover(pointUnder(canvas, event)), {
    signal,
  });
  canvas.addEventListener('pointerleave', () => hover(), { signal });
  canvas.addEventListener('dblclick', pickCluster, { signal });
  canvas.addEventListener('wheel', wheel, { signal, passive: false });
}
