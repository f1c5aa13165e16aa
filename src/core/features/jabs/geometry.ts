/** Corners in order, as x, y, x, y and so on. A hull may collapse to two corners or one. */
export type Polygon = readonly number[];

export const DEGREES = 180 / Math.PI;

export const norm = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export const direction = (x: number, y: number): number => Math.atan2(y, x) * DEGREES;

/** Into [0, 360). */
export const turn = (degrees: number): number => degrees - 360 * Math.floor(degrees / 360);

/** Into [-180, 180). */
export const wrap = (degrees: number): number => turn(degrees + 180) - 180;

/** By insertion, which is quickest for ten points and for points that are in order already. */
function sortPoints(points: Float64Array, end: number): void {
  for (let next = 2; next < end; next += 2) {
    const x = points[next];
    const y = points[next + 1];
    let at = next;
    for (; at > 0 && (points[at - 2] > x || (points[at - 2] === x && points[at - 1] > y)); at -= 2) {
      points[at] = points[at - 2];
      points[at + 1] = points[at - 1];
    }
    points[at] = x;
    points[at + 1] = y;
  }
}

/** The hull of the first `count` points, which it reorders. It turns left at every corner (with y up). */
export function convexHull(points: Float64Array, count: number): Polygon {
  sortPoints(points, 2 * count);
  const hull: number[] = [];
  const rightX = points[2 * count - 2];
  const rightY = points[2 * count - 1];
  let end = 0;
  for (let step = 0; step < 2 * count - 1; step++) {
    const at = 2 * (step < count ? step : 2 * count - 2 - step);
    const x = points[at];
    const y = points[at + 1];
    // On the way back, the rightmost point and all before it are settled.
    while (end >= 4 && !(step >= count && hull[end - 2] === rightX && hull[end - 1] === rightY)) {
      if (side(hull[end - 4], hull[end - 3], hull[end - 2], hull[end - 1], x, y) > 0) break;
      end -= 2;
    }
    if (end > 0 && hull[end - 2] === x && hull[end - 1] === y) continue;
    hull[end++] = x;
    hull[end++] = y;
  }
  hull.length = Math.max(2, end - 2);
  return hull;
}

/** Positive when (x, y) is to the left of the line from a to b. */
function side(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
}

export function areaOf(polygon: ArrayLike<number>): number {
  let twice = 0;
  for (let b = 0, a = polygon.length - 2; b < polygon.length; a = b, b += 2)
    twice += polygon[a] * polygon[b + 1] - polygon[b] * polygon[a + 1];
  return Math.abs(twice) / 2;
}

export function perimeterOf(polygon: ArrayLike<number>): number {
  let length = 0;
  for (let b = 0, a = polygon.length - 2; b < polygon.length; a = b, b += 2)
    length += norm(polygon[b] - polygon[a], polygon[b + 1] - polygon[a + 1]);
  return length;
}

/** The center of a hull's area; of a collapsed hull, its middle. */
export function centroidOf(hull: Polygon): [number, number] {
  if (hull.length < 6) return [(hull[0] + hull[hull.length - 2]) / 2, (hull[1] + hull[hull.length - 1]) / 2];
  let x = 0;
  let y = 0;
  let total = 0;
  for (let at = 2; at + 2 < hull.length; at += 2) {
    const weight = side(hull[0], hull[1], hull[at], hull[at + 1], hull[at + 2], hull[at + 3]);
    x += weight * (hull[0] + hull[at] + hull[at + 2]);
    y += weight * (hull[1] + hull[at + 1] + hull[at + 3]);
    total += weight;
  }
  return [x / 3 / total, y / 3 / total];
}

function distanceToOutline(polygon: Polygon, x: number, y: number): number {
  let least = Infinity;
  for (let b = 0, a = polygon.length - 2; b < polygon.length; a = b, b += 2) {
    const edgeX = polygon[b] - polygon[a];
    const edgeY = polygon[b + 1] - polygon[a + 1];
    const fromX = x - polygon[a];
    const fromY = y - polygon[a + 1];
    const along = fromX * edgeX + fromY * edgeY;
    const squaredLength = edgeX * edgeX + edgeY * edgeY;
    const across = fromX * edgeY - fromY * edgeX;
    // Only the near end is tried, since the far end is the next edge's near end.
    const isBeside = along > 0 && along < squaredLength;
    least = Math.min(least, isBeside ? (across * across) / squaredLength : fromX * fromX + fromY * fromY);
  }
  return Math.sqrt(least);
}

function contains(polygon: Polygon, x: number, y: number): boolean {
  let inside = false;
  for (let b = 0, a = polygon.length - 2; b < polygon.length; a = b, b += 2) {
    const rises = polygon[b + 1] > y;
    if (rises === polygon[a + 1] > y) continue;
    if (side(polygon[a], polygon[a + 1], polygon[b], polygon[b + 1], x, y) > 0 === rises) inside = !inside;
  }
  return inside;
}

/** To the outline: positive inside, negative outside. */
export function signedDistance(polygon: Polygon, x: number, y: number): number {
  const distance = distanceToOutline(polygon, x, y);
  return contains(polygon, x, y) ? distance : -distance;
}

/** To the filled shape: 0 inside. */
export function distanceToHull(hull: Polygon, x: number, y: number): number {
  return contains(hull, x, y) ? 0 : distanceToOutline(hull, x, y);
}

function outlinesCross(p: Polygon, q: Polygon): boolean {
  for (let b = 0, a = p.length - 2; b < p.length; a = b, b += 2) {
    for (let d = 0, c = q.length - 2; d < q.length; c = d, d += 2) {
      const first = side(p[a], p[a + 1], p[b], p[b + 1], q[c], q[c + 1]);
      if (first * side(p[a], p[a + 1], p[b], p[b + 1], q[d], q[d + 1]) >= 0) continue;
      const second = side(q[c], q[c + 1], q[d], q[d + 1], p[a], p[a + 1]);
      if (second * side(q[c], q[c + 1], q[d], q[d + 1], p[b], p[b + 1]) < 0) return true;
    }
  }
  return false;
}

/** Between two filled hulls: 0 when they touch or overlap. */
export function gapBetween(p: Polygon, q: Polygon): number {
  if (outlinesCross(p, q)) return 0;
  let gap = Infinity;
  for (let at = 0; at < p.length; at += 2) gap = Math.min(gap, distanceToHull(q, p[at], p[at + 1]));
  for (let at = 0; at < q.length; at += 2) gap = Math.min(gap, distanceToHull(p, q[at], q[at + 1]));
  return gap;
}

/** The short and the long side of the rectangle of least area around a hull. One side lies along an edge. */
export function smallestRectangle(hull: Polygon): [number, number] {
  let best: [number, number] = [0, 0];
  let leastArea = Infinity;
  for (let b = 0, a = hull.length - 2; b < hull.length; a = b, b += 2) {
    const edgeX = hull[b] - hull[a];
    const edgeY = hull[b + 1] - hull[a + 1];
    let low = 0;
    let high = 0;
    let depth = 0;
    for (let at = 0; at < hull.length; at += 2) {
      const x = hull[at] - hull[a];
      const y = hull[at + 1] - hull[a + 1];
      low = Math.min(low, x * edgeX + y * edgeY);
      high = Math.max(high, x * edgeX + y * edgeY);
      depth = Math.max(depth, Math.abs(x * edgeY - y * edgeX));
    }
    const area = ((high - low) * depth) / (edgeX * edgeX + edgeY * edgeY);
    if (!(area < leastArea)) continue;
    leastArea = area;
    const length = norm(edgeX, edgeY);
    best = [Math.min(high - low, depth) / length, Math.max(high - low, depth) / length];
  }
  return best;
}
