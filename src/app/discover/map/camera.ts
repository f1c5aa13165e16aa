import type { Size } from '../../ui/live.ts';
import type { Place } from '../store.ts';

export interface Points {
  x: Float32Array;
  y: Float32Array;
}

/** What is looked at: a place on the map, and how many times larger than fits. */
export interface Camera {
  center?: Place;
  zoom: number;
}

/** On screen a place is at (left + x × scale, top − y × scale): y points up, as in the saved figure. */
export interface Projection {
  scale: number;
  left: number;
  top: number;
}

export interface Extent {
  center: Place;
  width: number;
  height: number;
}

export const WHOLE: Camera = { zoom: 1 };

const ZOOM = { least: 0.5, most: 2000 };
const FILL = 0.83;

export function extentOf({ x, y }: Points): Extent {
  const [[left, right], [bottom, top]] = [x, y].map((values) => {
    let [low, high] = [Infinity, -Infinity];
    for (const value of values) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
    return low <= high ? [low, high] : [0, 0];
  });
  return { center: [(left + right) / 2, (bottom + top) / 2], width: right - left || 1, height: top - bottom || 1 };
}

export function projectionOf(extent: Extent, { center = extent.center, zoom }: Camera, size: Size): Projection {
  const scale = zoom * FILL * Math.min(size.width / extent.width, size.height / extent.height);
  return { scale, left: size.width / 2 - center[0] * scale, top: size.height / 2 + center[1] * scale };
}

export const toScreen = ({ scale, left, top }: Projection, x: number, y: number): Place => [
  left + x * scale,
  top - y * scale,
];

export const toMap = ({ scale, left, top }: Projection, [x, y]: Place): Place => [
  (x - left) / scale,
  (top - y) / scale,
];

/** The place on the map at `about` stays where it is on screen. */
export function zoomed(extent: Extent, camera: Camera, factor: number, about?: Place): Camera {
  const zoom = Math.max(ZOOM.least, Math.min(ZOOM.most, camera.zoom * factor));
  const center = camera.center ?? extent.center;
  const [x, y] = about ?? center;
  const shrink = camera.zoom / zoom;
  return { zoom, center: [x + (center[0] - x) * shrink, y + (center[1] - y) * shrink] };
}

/** The point nearest to a place and within `reach` of it, or -1. A plain pass takes under a millisecond. */
export function nearestPoint({ x, y }: Points, [atX, atY]: Place, reach: number): number {
  let [nearest, least] = [-1, reach * reach];
  for (let i = 0; i < x.length; i++) {
    const squared = (x[i] - atX) ** 2 + (y[i] - atY) ** 2;
    if (squared > least) continue;
    least = squared;
    nearest = i;
  }
  return nearest;
}

const BANDS = 64;

/** 1 for each point inside. A lasso has hundreds of edges, so a point meets only those at its own height. */
export function insidePolygon({ x, y }: Points, polygon: readonly Place[]): Uint8Array {
  const heights = polygon.map((place) => place[1]);
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const bandOf = (height: number) => Math.floor((BANDS * (height - low)) / (high - low || 1));
  const bands = Array.from({ length: BANDS + 1 }, (): number[] => []);
  polygon.forEach(([x1, y1], i) => {
    const [x2, y2] = polygon[(i + 1) % polygon.length];
    for (let band = bandOf(Math.min(y1, y2)); band <= bandOf(Math.max(y1, y2)); band++)
      bands[band].push(x1, y1, x2, y2);
  });
  const inside = new Uint8Array(x.length);
  for (let i = 0; i < x.length; i++) {
    if (!(y[i] >= low && y[i] <= high)) continue;
    const edges = bands[bandOf(y[i])];
    for (let at = 0; at < edges.length; at += 4) {
      const [y1, y2] = [edges[at + 1], edges[at + 3]];
      if (y1 > y[i] === y2 > y[i]) continue;
      if (x[i] < edges[at] + ((y[i] - y1) / (y2 - y1)) * (edges[at + 2] - edges[at])) inside[i] ^= 1;
    }
  }
  return inside;
}
