import { type Arena, scaleAt, toPixels } from '../arena.ts';
import { bearing, clamp, distance, mix, type Point3 } from '../geometry.ts';
import { KEYPOINT } from '../skeleton.ts';
import type { Ball } from './flesh.ts';
import type { Oval } from './picture.ts';

/** The shapes of one mouse in one frame, in pixels. */
export interface Figure {
  tail: Ball[];
  /** Trunk, haunches, forelegs and head. */
  body: Ball[];
  lowPaws: Oval[];
  /** Forepaws that are off the floor, and so in plain view. */
  raisedPaws: Oval[];
  ears: Oval[];
  eyes: Oval[];
  nose: Oval;
}

/** Radii in centimeters, at even steps along each part. */
const TRUNK = [0.55, 1.2, 1.6, 1.76, 1.74, 1.6, 1.42, 1.27, 1.12];
const HEAD = [1.05, 1.08, 0.98, 0.78, 0.54, 0.36, 0.22];
const TAIL = [0.27, 0.19, 0.15, 0.11, 0.06];
const FORELEG = [0.55, 0.34, 0.2];

function lerp(from: Point3, to: Point3, share: number): Point3 {
  return { x: mix(from.x, to.x, share), y: mix(from.y, to.y, share), z: mix(from.z, to.z, share) };
}

/** The parabola through three points, from 0 to 1. */
function curve(first: Point3, middle: Point3, last: Point3): (share: number) => Point3 {
  const control = lerp(lerp(first, last, 0.5), middle, 2);
  return (share) => lerp(lerp(first, control, share), lerp(control, last, share), share);
}

function offset(from: Point3, angle: number, ahead: number, right: number, up = 0): Point3 {
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  return { x: from.x + ahead * dx - right * dy, y: from.y + ahead * dy + right * dx, z: from.z + up };
}

function sample(profile: number[], share: number): number {
  const step = Math.min(profile.length - 2, Math.floor(share * (profile.length - 1)));
  return mix(profile[step], profile[step + 1], share * (profile.length - 1) - step);
}

/** Fleshes out the twelve keypoints, so that the picture and the pose cannot disagree. */
export function figureOf(points: Point3[], arena: Arena): Figure {
  const [nose, neck] = [points[KEYPOINT.NOSE], points[KEYPOINT.BASE_NECK]];
  const [spine, rump] = [points[KEYPOINT.CENTER_SPINE], points[KEYPOINT.BASE_TAIL]];
  const hipsAngle = bearing(rump, spine);
  const faceAngle = bearing(points[KEYPOINT.LEFT_EAR], points[KEYPOINT.RIGHT_EAR]) - Math.PI / 2;
  // A mouse that draws itself together gets wider.
  const plumpness = 1 + 0.12 * clamp(5.6 - distance(rump, spine) - distance(spine, neck), -0.6, 1.4);

  const ball = (at: Point3, radius: number, angle: number, along: number): Ball => ({
    ...toPixels(arena, at),
    z: at.z * arena.pixelsPerCm,
    radius: radius * scaleAt(arena, at.z),
    angle,
    along: along * arena.pixelsPerCm,
  });
  const oval = (at: Point3, length: number, width: number, angle: number): Oval => {
    const scale = scaleAt(arena, at.z);
    return { ...toPixels(arena, at), length: length * scale, width: width * scale, angle };
  };
  const tube = (path: (share: number) => Point3, radii: number[], count: number, from: number, to: number) =>
    Array.from({ length: count }, (_, index) => {
      const share = index / (count - 1);
      return ball(path(share), sample(radii, share), bearing(path(share), path(share + 0.02)), mix(from, to, share));
    });

  const trunkRadii = TRUNK.map((radius, index) => radius * (index === 0 ? 1 : plumpness));
  const back = curve(offset(rump, hipsAngle, 0.25, 0), lerp(spine, lerp(rump, neck, 0.45), 0.15), neck);
  const tail = curve(rump, points[KEYPOINT.MID_TAIL], points[KEYPOINT.TIP_TAIL]);
  const figure: Figure = {
    tail: tube(tail, TAIL, 56, 0, 7),
    body: [...tube(back, trunkRadii, 15, 0, 5.5), ...tube((share) => lerp(neck, nose, 0.96 * share), HEAD, 12, 5.5, 8)],
    lowPaws: [],
    raisedPaws: [],
    ears: [],
    eyes: [],
    nose: oval(nose, 0.16, 0.19, faceAngle),
  };

  [-1, 1].forEach((side, right) => {
    const [forepaw, hindPaw] = [points[KEYPOINT.LEFT_FRONT_PAW + right], points[KEYPOINT.LEFT_REAR_PAW + right]];
    const hip = { ...offset(rump, hipsAngle, 2.1, 0.55 * side), z: 1.3 };
    const shoulder = offset(back(0.9), bearing(spine, neck), 0, 0.75 * side, -0.5);
    figure.body.push(
      ball(lerp(hip, hindPaw, 0.14), 1.1, hipsAngle, 1.6),
      ...tube((share) => lerp(shoulder, forepaw, 0.85 * share), FORELEG, 7, 4.5, 6),
    );
    figure.lowPaws.push(oval(offset(hindPaw, hipsAngle, 0.2, 0.1 * side), 0.68, 0.24, hipsAngle + 0.45 * side));
    const raised = forepaw.z > neck.z - 1.2 && forepaw.z > 1.4;
    figure[raised ? 'raisedPaws' : 'lowPaws'].push(oval(forepaw, 0.4, 0.26, bearing(shoulder, forepaw)));
    figure.ears.push(
      oval(offset(points[KEYPOINT.LEFT_EAR + right], faceAngle, 0, 0.1 * side), 0.62, 0.44, faceAngle - 1.05 * side),
    );
    figure.eyes.push(
      oval(offset(lerp(neck, nose, 0.56), faceAngle, 0, 0.52 * side), 0.17, 0.12, faceAngle - 0.4 * side),
    );
  });
  return figure;
}
