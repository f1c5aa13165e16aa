import type { Random } from '../core/random.ts';
import type { Body, Posture } from './body.ts';
import { gapTo } from './collisions.ts';
import { bearing, between, clamp, cos, distance, mix, type Point, sin, TURN, wrap } from './geometry.ts';
import { KEYPOINT } from './skeleton.ts';

/** What a mouse is trying to do in this instant. Its body follows with a lag. */
export interface Intent extends Posture {
  /** Centimeters a second. */
  speed: number;
  /** How far it would like to turn, in radians. */
  steer: number;
  strokesPerSecond: number;
  doing?: 'Grooming' | 'Rearing';
  sniffing?: Body;
  approaching?: Body;
  chasing?: Body;
}

export interface Situation {
  self: Body;
  others: Body[];
  reach: number;
  random: Random;
}

/** Sets the intent at `time` seconds into the action, and returns false once the action is over. */
export type Action = (intent: Intent, time: number) => boolean;

const eitherWay = (random: Random) => (random() < 0.5 ? -1 : 1);

/** A wave from -1 to 1 that does not quite repeat. */
function waver(random: Random, hertz: number): (time: number) => number {
  const [rate, phase] = [TURN * hertz * between(random, 0.75, 1.3), TURN * random()];
  return (time) => 0.65 * sin(rate * time + phase) + 0.35 * sin(2.3 * rate * time + 3 * phase);
}

/** Heads for a goal, around any mouse in the way but `sought`, slowing down for sharp turns. */
function travel({ self, others }: Situation, intent: Intent, goal: Point, speed: number, sought?: Body): void {
  intent.steer = wrap(bearing(self, goal) - self.heading);
  for (const other of others) {
    const gap = gapTo(self.points[KEYPOINT.BASE_NECK], other);
    if (other === sought || gap > 6) continue;
    const side = wrap(bearing(self, other.points[KEYPOINT.CENTER_SPINE]) - self.heading);
    const threat = (1 - gap / 6) * Math.max(0, cos(side));
    intent.steer -= Math.sign(side) * 2 * threat;
    speed *= 1 - 0.8 * Math.min(1, threat);
  }
  intent.speed = speed * Math.max(0.12, cos(Math.min(2, Math.abs(intent.steer))));
  intent.hunch = -Math.min(0.35, self.pace / 70);
  intent.headYaw = clamp(0.4 * intent.steer, -0.5, 0.5);
}

function runTo(situation: Situation, goal: Point, speed: number): Action {
  const weave = waver(situation.random, 0.7);
  const patience = 1.2 + (1.5 * distance(situation.self, goal)) / speed;
  return (intent, time) => {
    const left = distance(situation.self, goal);
    travel(situation, intent, goal, Math.min(speed * (1 + 0.3 * weave(time + 5)), 4 * left - 10));
    intent.steer += 0.25 * weave(time);
    return left > 4.5 && time < patience;
  };
}

export function cross(situation: Situation): Action {
  const { random, reach } = situation;
  const goal = { x: between(random, 4 - reach, reach - 4), y: between(random, 4 - reach, reach - 4) };
  return runTo(situation, goal, random() < 0.3 ? between(random, 26, 40) : between(random, 9, 20));
}

/** Runs along the nearest wall, toward the corner ahead. */
export function followWall(situation: Situation): Action {
  const { self, random, reach } = situation;
  const [lane, length] = [reach - 2.6, between(random, 14, 30)];
  const onward = (at: number, facing: number) =>
    clamp(at + length * Math.sign(Math.abs(at) > lane - 8 ? -at : facing), -lane, lane);
  const goal =
    Math.abs(self.x) > Math.abs(self.y)
      ? { x: lane * Math.sign(self.x), y: onward(self.y, sin(self.heading)) }
      : { x: onward(self.x, cos(self.heading)), y: lane * Math.sign(self.y) };
  return runTo(situation, goal, between(random, 11, 26));
}

/** Stands and looks about. */
export function pause({ random }: Situation): Action {
  const [length, hunch] = [between(random, 0.4, 2.2), between(random, 0, 0.6)];
  const [scan, nod] = [waver(random, 0.6), waver(random, 0.9)];
  return (intent, time) => {
    intent.hunch = hunch;
    intent.headYaw = 0.6 * scan(time);
    intent.bend = 0.35 * scan(time - 0.15);
    intent.headPitch = 0.15 + 0.3 * nod(time);
    intent.rise = 0.2 * Math.max(0, nod(time));
    return time < length;
  };
}

/** Noses through the bedding, hunched: the thing most easily taken for grooming. */
export function forage({ random }: Situation): Action {
  const [length, hunch] = [between(random, 1.2, 3.2), between(random, 0.3, 0.9)];
  const [drift, sweep] = [waver(random, 0.35), waver(random, 1.3)];
  return (intent, time) => {
    intent.speed = 4 * Math.max(0, drift(time + 3));
    intent.steer = 0.15 * drift(time);
    intent.hunch = hunch;
    intent.bend = 0.4 * drift(time);
    intent.headYaw = 0.35 * sweep(time);
    intent.headPitch = -0.35 + 0.1 * sin(TURN * 5 * time);
    return time < length;
  };
}

/** Washes its face, and then often turns to lick a flank. */
export function groom({ self, random }: Situation): Action {
  const [face, flank] = [between(random, 1.8, 4), random() < 0.55 ? between(random, 1, 2.5) : 0];
  const [hunch, rate, side] = [between(random, 0.7, 1.1), between(random, 2.8, 4.2), eitherWay(random)];
  const sway = waver(random, 0.5);
  return (intent, time) => {
    const washing = time < face;
    intent.hunch = hunch;
    intent.strokesPerSecond = rate;
    intent.pawsToFace = washing ? 1 : 0.3;
    intent.bend = washing ? 0.25 * sway(time) : side * (1.05 + 0.15 * sway(time));
    intent.headYaw = (washing ? 0 : 0.75 * side) + 0.35 * sin(TURN * self.stroke);
    intent.headPitch = -0.35 + 0.3 * cos(TURN * self.stroke);
    if (time > 0.1) intent.doing = 'Grooming';
    return time < face + flank;
  };
}

/** Stands on its hind legs: against a wall if one is near, else where it is. */
export function rear(situation: Situation): Action {
  const { self, random, reach } = situation;
  const wall =
    Math.abs(self.x) > Math.abs(self.y)
      ? { x: reach * Math.sign(self.x), y: self.y }
      : { x: self.x, y: reach * Math.sign(self.y) };
  const supported = distance(self, wall) < 8;
  const [length, height] = [between(random, 1, 2.6), between(random, supported ? 0.85 : 0.75, 1)];
  const scan = waver(random, 0.7);
  let rose = supported ? Infinity : 0;
  return (intent, time) => {
    if (supported) {
      travel(situation, intent, wall, clamp(5 * (distance(self, wall) - 2.3), 0, 9));
      if (Math.abs(intent.steer) < 0.7 && distance(self, wall) < 6.5) rose = Math.min(rose, time);
    }
    if (time < rose) return time < 1.5;
    intent.steer *= 0.3;
    intent.hunch = 0.2;
    intent.rise = time < rose + length ? height + 0.06 * scan(time + 2) : 0;
    intent.headYaw = 0.45 * scan(time);
    intent.headPitch = intent.rise * (1 + 0.15 * scan(2 * time));
    if (self.posture.rise > 0.3) intent.doing = 'Rearing';
    return time < rose + length + 0.3;
  };
}

/** Goes up to the nearest mouse and sniffs whichever end of it is closer, until done or left behind. */
export function sniff(situation: Situation): Action {
  const { self, others, random } = situation;
  if (others.length === 0) return pause(situation);
  const other = others.reduce((a, b) => (distance(self, a) <= distance(self, b) ? a : b));
  const [head, rump] = [other.points[KEYPOINT.NOSE], other.points[KEYPOINT.BASE_TAIL]];
  const spot = distance(self, head) < distance(self, rump) ? head : rump;
  const [length, speed] = [between(random, 1.2, 3), between(random, 13, 22)];
  let reached = Infinity;
  return (intent, time) => {
    const gap = gapTo(self.points[KEYPOINT.NOSE], other);
    travel(situation, intent, spot, clamp(6 * (gap - 0.5), 0, speed), other);
    if (gap < 1.2 && Math.abs(intent.steer) < 0.8) reached = Math.min(reached, time);
    if (time < reached && self.pace > 5 && Math.abs(intent.steer) < 0.8) intent.approaching = other;
    if (time < reached) return time < 3;
    intent.sniffing = other;
    intent.hunch = -0.3;
    intent.headYaw += 0.16 * sin(TURN * 2.2 * time);
    intent.headPitch = mix(-0.1, 0.2, Math.abs(sin(TURN * 3 * time)));
    return gap < 2.5 && time < reached + length;
  };
}

/** Runs at another mouse's heels. It counts as a chase while both run and the gap is short. */
export function chase(situation: Situation, other: Body, length: number): Action {
  const { self } = situation;
  return (intent, time) => {
    const gap = gapTo(self.points[KEYPOINT.NOSE], other);
    travel(situation, intent, other.points[KEYPOINT.BASE_TAIL], clamp(14 + 6 * gap, 0, 40), other);
    if (gap < 10 && Math.min(self.pace, other.pace) > 10 && Math.abs(intent.steer) < 1.2) intent.chasing = other;
    return time < length;
  };
}

/** Runs around the arena, the way that it is facing already. */
export function flee(situation: Situation, length: number): Action {
  const { self, reach } = situation;
  const way = Math.sign(self.x * sin(self.heading) - self.y * cos(self.heading)) || 1;
  return (intent, time) => {
    const ahead = bearing({ x: 0, y: 0 }, self) + 0.9 * way;
    travel(situation, intent, { x: 0.75 * reach * cos(ahead), y: 0.75 * reach * sin(ahead) }, 28);
    return time < length;
  };
}
