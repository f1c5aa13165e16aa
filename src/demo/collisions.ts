import type { Body } from './body.ts';
import { clamp, distance, type Point } from './geometry.ts';
import { KEYPOINT } from './skeleton.ts';

/** A mouse is solid within these many centimeters of these keypoints. */
const DISCS = [
  { keypoint: KEYPOINT.NOSE, radius: 0.35 },
  { keypoint: KEYPOINT.BASE_NECK, radius: 1.4 },
  { keypoint: KEYPOINT.CENTER_SPINE, radius: 1.8 },
  { keypoint: KEYPOINT.BASE_TAIL, radius: 0.9 },
];
const OUT_OF_TOUCH_CM = 15;
const ROUNDS = 16;

/** Centimeters from a point to the body's outline; negative inside it. */
export function gapTo(point: Point, body: Body): number {
  let gap = Infinity;
  for (const { keypoint, radius } of DISCS) gap = Math.min(gap, distance(point, body.points[keypoint]) - radius);
  return gap;
}

/** Pushes bodies out of each other and the walls. One that is on the move gives way to one that is not. */
export function resolveCollisions(bodies: Body[], reach: number): void {
  for (let round = 0, touching = true; touching && round < ROUNDS; round++) {
    touching = false;
    for (let i = 0; i < bodies.length; i++) {
      for (let j = 0; j < i; j++) touching = separate(bodies[i], bodies[j]) || touching;
    }
    for (const body of bodies) confine(body, reach);
  }
}

function separate(a: Body, b: Body): boolean {
  if (distance(a, b) > OUT_OF_TOUCH_CM) return false;
  const share = clamp((a.pace + 0.2) / (a.pace + b.pace + 0.4), 0.1, 0.9);
  let touching = false;
  for (const ours of DISCS) {
    for (const theirs of DISCS) {
      const [p, q] = [a.points[ours.keypoint], b.points[theirs.keypoint]];
      const apart = distance(p, q) || 1;
      const overlap = (ours.radius + theirs.radius - apart) / apart;
      if (overlap < 0.01) continue;
      const [dx, dy] = [(p.x - q.x) * overlap, (p.y - q.y) * overlap];
      shift(a, dx * share, dy * share);
      shift(b, dx * (share - 1), dy * (share - 1));
      touching = true;
    }
  }
  return touching;
}

function confine(body: Body, reach: number): void {
  for (const { keypoint, radius } of DISCS) {
    const { x, y } = body.points[keypoint];
    const [dx, dy] = [clamp(x, radius - reach, reach - radius) - x, clamp(y, radius - reach, reach - radius) - y];
    if (dx || dy) shift(body, dx, dy);
  }
  for (const point of body.points) {
    point.x = clamp(point.x, -reach, reach);
    point.y = clamp(point.y, -reach, reach);
  }
}

function shift(body: Body, dx: number, dy: number): void {
  body.x += dx;
  body.y += dy;
  for (const point of body.points) {
    point.x += dx;
    point.y += dy;
  }
}
