import { clamp, cos, distance, mix, type Point, type Point3, sin, TURN } from './geometry.ts';
import { KEYPOINT } from './skeleton.ts';

/** How a mouse holds itself. Angles are in radians, positive to its right or upward; the rest run from 0 to 1. */
export interface Posture {
  bend: number;
  headYaw: number;
  headPitch: number;
  /** Sitting on the haunches with a round back; below 0, stretched out. */
  hunch: number;
  rise: number;
  pawsToFace: number;
}

/** Its x and y are the hips, about which it turns. */
export interface Body extends Point {
  heading: number;
  /** 1 for an average mouse. */
  build: number;
  posture: Posture;
  /** The phases of the step cycle and of the forepaws' circling, in turns. */
  gait: number;
  stroke: number;
  /** Centimeters a second, as really covered. */
  pace: number;
  tail: Point[];
  /** In the order of KEYPOINT. */
  points: Point3[];
}

const TAIL_LINKS = 6;
const TAIL_LINK_CM = 1.2;

const restingPosture = (): Posture => ({ bend: 0, headYaw: 0, headPitch: 0, hunch: 0, rise: 0, pawsToFace: 0 });

export function newBody({ x, y }: Point, heading: number, build: number): Body {
  const behind = (cm: number) => ({ x: x - cm * cos(heading), y: y - cm * sin(heading) });
  const tail = Array.from({ length: TAIL_LINKS }, (_, link) => behind(3 + link * TAIL_LINK_CM));
  const points = Object.keys(KEYPOINT).map(() => ({ x, y, z: 0 }));
  return { x, y, heading, build, posture: restingPosture(), gait: 0, stroke: 0, pace: 0, tail, points };
}

/** Puts `point` ahead of and to the right of `from`, for one who faces along `yaw`. */
function place(point: Point3, from: Point, yaw: number, ahead: number, right: number, z: number): void {
  const [dx, dy] = [cos(yaw), sin(yaw)];
  point.x = from.x + ahead * dx - right * dy;
  point.y = from.y + ahead * dy + right * dx;
  point.z = z;
}

function extend(point: Point3, from: Point3, yaw: number, pitch: number, length: number): void {
  place(point, from, yaw, length * cos(pitch), 0, from.z + length * sin(pitch));
}

/** Sets every keypoint but the tail's from the body's position and posture. */
export function articulate(body: Body): void {
  const { points, heading, build } = body;
  const { bend, headYaw, headPitch, hunch, rise, pawsToFace } = body.posture;
  const [nose, neck, spine] = [points[KEYPOINT.NOSE], points[KEYPOINT.BASE_NECK], points[KEYPOINT.CENTER_SPINE]];
  const stride = Math.min(1, body.pace / 7);
  const step = stride * sin(TURN * body.gait);
  const chestYaw = heading + bend + 0.05 * step;
  const faceYaw = chestYaw + 0.4 * bend + headYaw;
  const sitting = Math.max(0, hunch) * (1 - rise);

  const hips = { x: body.x, y: body.y, z: 1.5 * build };
  place(points[KEYPOINT.BASE_TAIL], hips, heading - 0.5 * bend + 0.08 * step, (0.2 * hunch - 1.9) * build, 0, 0.7);
  extend(spine, hips, heading, 0.1 + 0.55 * sitting + 1.35 * rise, (1.4 - 0.4 * hunch + 0.5 * rise) * build);
  extend(neck, spine, chestYaw, 0.3 * sitting + 1.55 * rise - 0.05, (2.4 - 0.75 * hunch + 0.4 * rise) * build);
  extend(nose, neck, faceYaw, headPitch - 0.12, 2.8 * build);
  nose.z = Math.max(0.3, nose.z);

  for (let right = 0; right < 2; right++) {
    const side = right ? build : -build;
    const earsAhead = (0.45 - 0.3 * headPitch) * build;
    place(points[KEYPOINT.LEFT_EAR + right], neck, faceYaw, earsAhead, 0.95 * side, neck.z + 0.75);
    // A trot: each forepaw swings with the opposite hind paw.
    const swing = step * side;
    const splay = 1.45 + 0.45 * Math.max(sitting, rise);
    place(
      points[KEYPOINT.LEFT_REAR_PAW + right],
      hips,
      heading,
      0.3 + 0.5 * sitting + 0.4 * rise - 1.1 * swing,
      splay * side,
      0.15,
    );

    const paw = points[KEYPOINT.LEFT_FRONT_PAW + right];
    const circling = TURN * body.stroke + 0.7 * right;
    const ahead = mix(0.9 * swing + 1.45 * rise, 1.85 + 0.6 * cos(circling), pawsToFace);
    const apart = mix(1.15 + 0.95 * rise, 0.75 + 0.25 * sin(circling), pawsToFace);
    const height = mix(0.15 + rise * (neck.z - 0.6), neck.z + 0.1 - 0.35 * cos(circling), pawsToFace);
    place(paw, neck, mix(chestYaw, faceYaw, pawsToFace), ahead * build, apart * side, height);
  }
}

/** Drags the tail after the body: each link follows the one before, and slowly lines up with it. */
export function trailTail(body: Body, reach: number, seconds: number): void {
  const length = TAIL_LINK_CM * body.build;
  let [before, joint]: Point[] = [body, body.points[KEYPOINT.BASE_TAIL]];
  body.tail.forEach((link, index) => {
    const stiffness = Math.min(1, (seconds * 16) / (1 + 2.5 * index)) / (distance(before, joint) || 1);
    link.x += (joint.x - before.x) * stiffness;
    link.y += (joint.y - before.y) * stiffness;
    const shrink = length / (distance(link, joint) || 1);
    link.x = clamp(mix(joint.x, link.x, shrink), 0.2 - reach, reach - 0.2);
    link.y = clamp(mix(joint.y, link.y, shrink), 0.2 - reach, reach - 0.2);
    [before, joint] = [joint, link];
  });
  Object.assign(body.points[KEYPOINT.MID_TAIL], body.tail[TAIL_LINKS / 2 - 1]).z = 0.3;
  Object.assign(body.points[KEYPOINT.TIP_TAIL], body.tail[TAIL_LINKS - 1]).z = 0.15;
}
