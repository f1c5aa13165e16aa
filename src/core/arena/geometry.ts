import { polygonArea } from 'd3-polygon';
import { InputError } from '../errors.ts';
import type { Vertex } from './series.ts';

export const areaOf = (vertices: Vertex[]): number => Math.abs(polygonArea(vertices));

export function meanVertex(vertices: readonly Vertex[]): Vertex {
  const mean = (axis: number) => vertices.reduce((sum, vertex) => sum + vertex[axis], 0) / vertices.length;
  return [mean(0), mean(1)];
}

export function scaleOutline(vertices: Vertex[], [sx, sy]: Vertex, [ax, ay] = meanVertex(vertices)): Vertex[] {
  return sx === 1 && sy === 1 ? vertices : vertices.map(([x, y]) => [ax + (x - ax) * sx, ay + (y - ay) * sy]);
}

/** 1 strictly inside, 0 outside or on the edge, and -1 if the point or a vertex is missing. */
export function insideOutline(vertices: readonly Vertex[], x: number, y: number): number {
  let [inside, onEdge] = [0, false];
  for (let i = 0, j = vertices.length - 1; i < vertices.length; j = i++) {
    const ax = vertices[j][0] - x;
    const ay = vertices[j][1] - y;
    const bx = vertices[i][0] - x;
    const by = vertices[i][1] - y;
    const cross = ax * by - ay * bx;
    if (Number.isNaN(cross)) return -1;
    if (cross === 0 && ax * bx + ay * by <= 0) onEdge = true;
    if (ay > 0 !== by > 0 && cross > 0 === by > 0) inside ^= 1;
  }
  return onEdge ? 0 : inside;
}

export function distanceToOutline(vertices: readonly Vertex[], x: number, y: number): number {
  let least = Infinity;
  for (let i = 0, j = vertices.length - 1; i < vertices.length; j = i++) {
    const ax = vertices[j][0] - x;
    const ay = vertices[j][1] - y;
    const dx = vertices[i][0] - vertices[j][0];
    const dy = vertices[i][1] - vertices[j][1];
    const along = Math.max(0, Math.min(1, -(ax * dx + ay * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, (ax + along * dx) ** 2 + (ay + along * dy) ** 2);
  }
  return Math.sqrt(least);
}

const ELLIPSE_VERTICES = 100;

/** `axes` are full lengths, and `angle` turns the first of them, in radians. */
export function ellipseOutline([cx, cy]: Vertex, axes: Vertex, angle: number): Vertex[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return Array.from({ length: ELLIPSE_VERTICES }, (_, i) => {
    const turn = (2 * Math.PI * i) / ELLIPSE_VERTICES;
    const [u, v] = [(axes[0] / 2) * Math.cos(turn), (axes[1] / 2) * Math.sin(turn)];
    return [cx + u * cos - v * sin, cy + u * sin + v * cos];
  });
}

/** Keeps the equations solvable where the points leave the shape open, as four do. */
const RIDGE = 1e-9;

function leastSquares(rows: number[][], targets: number[]): number[] {
  const unknowns = [...rows[0].keys()];
  const dot = (i: number, other: (row: number) => number) => rows.reduce((sum, row, r) => sum + row[i] * other(r), 0);
  const system = unknowns.map((i) => [
    ...unknowns.map((j) => dot(i, (r) => rows[r][j]) + (i === j && i < 2 ? RIDGE : 0)),
    dot(i, (r) => targets[r]),
  ]);
  for (const i of unknowns) {
    const pivot = (system[i] = system[i].map((value, _, row) => value / row[i]));
    for (const j of unknowns) if (j !== i) system[j] = system[j].map((value, k, row) => value - row[i] * pivot[k]);
  }
  return system.map((row) => row[unknowns.length]);
}

/** By least squares. Of the many ellipses through four points, it is the roundest. */
export function fitEllipse(points: readonly Vertex[]): Vertex[] {
  const [mx, my] = meanVertex(points);
  const size = Math.max(...points.map(([x, y]) => Math.hypot(x - mx, y - my)));
  const near = points.map(([x, y]) => [(x - mx) / size, (y - my) / size]);
  // (1 + p) x² + 2 q x y + (1 − p) y² + d x + e y + f = 0
  const [p, q, d, e, f] = leastSquares(
    near.map(([x, y]) => [x * x - y * y, 2 * x * y, x, y, 1]),
    near.map(([x, y]) => -(x * x + y * y)),
  );
  const stretch = Math.hypot(p, q);
  const twice = 2 * (1 - stretch ** 2);
  const [cx, cy] = [(q * e - (1 - p) * d) / twice, (q * d - (1 + p) * e) / twice];
  const level = -(f + (d * cx + e * cy) / 2);
  if (!(stretch < 0.9999 && level > 0)) throw new InputError('its points do not lie around an ellipse.');
  const axis = (curve: number) => 2 * size * Math.sqrt(level / curve);
  const axes: Vertex = [axis(1 + stretch), axis(1 - stretch)];
  return ellipseOutline([mx + cx * size, my + cy * size], axes, Math.atan2(q, p) / 2);
}
