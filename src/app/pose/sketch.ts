import { POINT_SIZE, type FoundPose } from '../../core/heatmaps/found-pose.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { inferEdges } from '../../core/pose/skeleton.ts';
import { CONFIDENCE_THRESHOLD } from '../../formats/jabs/pose-skeleton.ts';
import type { Projection } from '../player/camera.ts';
import { addDot, strokeEdged } from '../player/draw-pose.ts';
import { theme } from '../ui/theme.ts';

type Point = readonly number[];

/** What a network found in one frame, in the video's pixels. */
export interface Sketch {
  poses?: readonly FoundPose[];
  edges?: readonly (readonly [number, number])[];
  /** In order around the arena. */
  corners?: readonly Point[];
  /** With it, the arena's sides are marked with their lengths. */
  cmPerPixel?: number;
  boli?: readonly Point[];
  /** `runs` has y, left and right for each stretch of an object's pixels. */
  objects?: readonly { center: Point; runs: ArrayLike<number> }[];
}

const COLORS = ['#56b4e9', '#e69f00', '#5fd0a0', '#cc79a7', '#f0e442', '#d55e00'];
const BOLUS_COLOR = '#ff9ecb';

/** Along the body from blue to red, so that a pose that is back to front shows. */
export const keypointColor = (keypoint: number, count: number): string =>
  `oklch(0.78 0.17 ${265 - (245 * keypoint) / Math.max(1, count - 1)})`;

function drawTag(context: CanvasRenderingContext2D, text: string, [x, y]: Point, color: string): void {
  context.font = `600 11px ${theme.font}`;
  const width = context.measureText(text).width + 12;
  context.fillStyle = theme.edge;
  context.beginPath();
  context.roundRect(x - width / 2, y - 9, width, 18, 9);
  context.fill();
  context.fillStyle = color;
  context.textBaseline = 'middle';
  context.fillText(text, x - width / 2 + 6, y + 0.5);
}

/** Each keypoint's x, y and confidence. */
export const keypointsOf = (pose: FoundPose): Point[] =>
  Array.from({ length: pose.length / POINT_SIZE }, (_, i) => [...pose.subarray(i * POINT_SIZE, i * POINT_SIZE + 3)]);

export const isSure = ([x, , confidence]: Point): boolean => !Number.isNaN(x) && confidence >= CONFIDENCE_THRESHOLD;

const inferred = new WeakMap<NetworkCard, Sketch['edges']>();

/** A network that has no skeleton gets one from the first whole animal that it finds, so that it does not flicker. */
export function poseSketch(poses: readonly FoundPose[], card: NetworkCard): Sketch {
  if (card.edges.length > 0) return { poses, edges: card.edges };
  const whole = inferred.has(card) ? undefined : poses.map(keypointsOf).find((points) => points.every(isSure));
  if (whole) {
    const coordinates = Float32Array.from(whole.flatMap(([x, y]) => [x, y]));
    const animals = [{ name: '', coordinates, present: Uint8Array.of(1) }];
    inferred.set(
      card,
      inferEdges({ frames: 1, dimensions: 2, keypoints: card.keypoints, edges: [], animals, landmarks: [] }),
    );
  }
  return { poses, edges: inferred.get(card) };
}

function drawAnimals(context: CanvasRenderingContext2D, { poses = [], edges = [] }: Sketch, project: Projection): void {
  poses.map(keypointsOf).forEach((points, animal) => {
    const lines = new Path2D();
    for (const [from, to] of edges.map((edge) => edge.map((keypoint) => points[keypoint]))) {
      if (!isSure(from) || !isSure(to)) continue;
      lines.moveTo(...project(from[0], from[1]));
      lines.lineTo(...project(to[0], to[1]));
    }
    strokeEdged(context, lines, poses.length > 1 ? COLORS[animal % COLORS.length] : theme.subject, 1.6);
    points.forEach((point, keypoint) => {
      if (Number.isNaN(point[0])) return;
      const [dot, color] = [new Path2D(), keypointColor(keypoint, points.length)];
      addDot(dot, project(point[0], point[1]), 2.8);
      strokeEdged(context, dot, color, 1);
      context.fillStyle = color;
      if (isSure(point)) context.fill(dot);
    });
  });
}

const middle = (points: readonly Point[]): Point =>
  [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

function drawCorners(context: CanvasRenderingContext2D, { corners = [], cmPerPixel }: Sketch, project: Projection) {
  const places = corners.map(([x, y]) => project(x, y));
  if (places.length === 0) return;
  const rings = new Path2D();
  for (const place of places) addDot(rings, place, 6);
  strokeEdged(context, new Path2D(`M${places.join('L')}Z`), theme.landmark, 1.2);
  strokeEdged(context, rings, theme.landmark, 2);
  corners.forEach(([x, y], i) => {
    const next = (i + 1) % corners.length;
    const pixels = Math.hypot(x - corners[next][0], y - corners[next][1]);
    const text = `${Math.round(pixels)} px${cmPerPixel ? ` · ${(pixels * cmPerPixel).toFixed(1)} cm` : ''}`;
    drawTag(context, text, middle([places[i], places[next]]), theme.landmark);
  });
}

function drawObjects(context: CanvasRenderingContext2D, { objects = [] }: Sketch, project: Projection): void {
  objects.forEach(({ center, runs }, i) => {
    const [mask, color] = [new Path2D(), COLORS[i % COLORS.length]];
    for (let at = 0; at < runs.length; at += 3) {
      const [[left, top], [right, bottom]] = [project(runs[at + 1], runs[at]), project(runs[at + 2], runs[at] + 1)];
      mask.rect(left, top, right - left, bottom - top);
    }
    context.fillStyle = `${color}90`;
    context.fill(mask);
    drawTag(context, String(i + 1), project(center[0], center[1]), color);
  });
}

export function drawSketch(context: CanvasRenderingContext2D, sketch: Sketch, project: Projection): void {
  drawObjects(context, sketch, project);
  drawCorners(context, sketch, project);
  const rings = new Path2D();
  for (const [x, y] of sketch.boli ?? []) addDot(rings, project(x, y), 7);
  strokeEdged(context, rings, BOLUS_COLOR, 1.6);
  drawAnimals(context, sketch, project);
}
