import type { Random } from '../core/random.ts';
import {
  type Action,
  cross,
  followWall,
  forage,
  groom,
  type Intent,
  pause,
  rear,
  type Situation,
  sniff,
} from './actions.ts';
import { articulate, type Body, trailTail } from './body.ts';
import { clamp, cos, distance, ease, type Point, sin } from './geometry.ts';

type Choice = [start: (situation: Situation) => Action, weight: number];

const MOVES: Choice[] = [
  [cross, 5],
  [followWall, 3],
  [sniff, 2],
];
const STOPS: Choice[] = [
  [pause, 3.4],
  [forage, 2],
  [groom, 1.8],
  [rear, 2.8],
];
/** Radians a second. */
const FASTEST_TURN = 5.5;
const CROWDED_CM = 9;

const idle = (): Intent => ({
  bend: 0,
  headYaw: 0,
  headPitch: 0,
  hunch: 0,
  rise: 0,
  pawsToFace: 0,
  speed: 0,
  steer: 0,
  strokesPerSecond: 0,
});

/** One animal: it alternates between going somewhere and doing something there. */
export class Mouse {
  intent = idle();
  private readonly situation: Situation;
  private start: Choice[0] = pause;
  private action: Action;
  private time = 0;
  private speed = 0;
  private turning = 0;
  private lastPosition: Point;

  constructor(situation: Situation) {
    this.situation = situation;
    this.action = this.start(situation);
    this.lastPosition = { x: this.body.x, y: this.body.y };
  }

  get body(): Body {
    return this.situation.self;
  }

  /** Drops what it is doing for something else. */
  perform(start: Choice[0]): void {
    this.action = start(this.situation);
    this.time = 0;
  }

  /** Acts for a moment, heedless of walls and other mice. */
  move(seconds: number): void {
    const { body } = this;
    const intent = (this.intent = idle());
    if (!this.action(intent, (this.time += seconds))) this.chooseAction();

    this.speed = ease(this.speed, Math.max(0, intent.speed), 9 * seconds);
    this.turning = ease(this.turning, clamp(6 * intent.steer, -FASTEST_TURN, FASTEST_TURN), 14 * seconds);
    body.heading += this.turning * seconds;
    body.x += this.speed * seconds * cos(body.heading);
    body.y += this.speed * seconds * sin(body.heading);
    body.stroke += intent.strokesPerSecond * seconds;

    const { posture } = body;
    posture.bend = ease(posture.bend, intent.bend + 0.14 * this.turning, 10 * seconds);
    posture.headYaw = ease(posture.headYaw, intent.headYaw, 20 * seconds);
    posture.headPitch = ease(posture.headPitch, intent.headPitch, 18 * seconds);
    posture.hunch = ease(posture.hunch, intent.hunch, 7 * seconds);
    posture.rise = ease(posture.rise, intent.rise, 7 * seconds);
    posture.pawsToFace = ease(posture.pawsToFace, intent.pawsToFace, 12 * seconds);
    articulate(body);
  }

  /** Once collisions have fixed where it is, the feet and tail follow the ground really covered. */
  settle(seconds: number): void {
    const { body } = this;
    const covered = distance(body, this.lastPosition);
    this.lastPosition = { x: body.x, y: body.y };
    body.pace = ease(body.pace, covered / seconds, 20 * seconds);
    const strideCm = 3.2 + 0.1 * body.pace;
    body.gait += (covered + Math.abs(this.turning) * seconds) / strideCm;
    trailTail(body, this.situation.reach, seconds);
  }

  private chooseAction(): void {
    const { self, others, random } = this.situation;
    const wasMoving = MOVES.some(([start]) => start === this.start);
    const crowded = others.some((other) => distance(self, other) < CROWDED_CM);
    const restlessness = (wasMoving ? 0.15 : 0.55) + (crowded ? 0.35 : 0);
    const choices = random() < restlessness ? MOVES : STOPS;
    this.start = pick(
      choices.filter(([start]) => start !== this.start),
      random,
    );
    this.action = this.start(this.situation);
    this.time = 0;
  }
}

function pick(choices: Choice[], random: Random): Choice[0] {
  let left = random() * choices.reduce((sum, [, weight]) => sum + weight, 0);
  return (choices.find(([, weight]) => (left -= weight) < 0) ?? choices[0])[0];
}
