import type { Annotation } from '../core/mapping/annotations.ts';
import { type AnimalPose, emptyAnimal, type Pose } from '../core/pose/pose.ts';
import { type Random, seededRandom } from '../core/random.ts';
import { type Interval, union } from '../core/tracks/interval.ts';

/** Small movements made in sleep: which part swings, how fast, and how far in pixels (forward, down). */
const MICRO = {
  Grooming: { part: 'foreleg', hertz: 5, swing: [9, -6] },
  Kicking: { part: 'hindleg', hertz: 2.5, swing: [-11, -4] },
  Pumping: { part: 'proboscis', hertz: 1.2, swing: [4, 11] },
};

export const FLY_BEHAVIORS = Object.keys(MICRO) as (keyof typeof MICRO)[];

/** Seen from the side, in pixels forward of the thorax and below it. */
const MIDLINE = { head: [45, -4], proboscis: [52, 16], thorax: [0, 0], abdomen: [-72, 10] };
const PAIRED = { wing: [-84, -20], haltere: [-20, 6], foreleg: [42, 48], midleg: [2, 52], hindleg: [-46, 50] };
const STRIDE_PHASES: Record<string, number | undefined> = { foreleg: 0, midleg: Math.PI, hindleg: 0 };

const KEYPOINTS = [
  ...Object.entries(MIDLINE).map(([part, place]) => ({ name: part, part, place, side: 0 })),
  ...Object.entries(PAIRED).flatMap(([part, place]) => [
    { name: `left_${part}`, part, place, side: -1 },
    { name: `right_${part}`, part, place, side: 1 },
  ]),
];

const [IDLE, MOVING] = ['Idle&Other', 'Moving'];
const CHAMBER = { left: 150, right: 950, floor: 600 };

export interface SimulatedFly {
  pose: Pose;
  /** They cover every frame. */
  annotations: Annotation[];
  dormant: Interval[];
}

const between = (random: Random, low: number, high: number) => low + (high - low) * random();

/** Sleep and waking in turn. A longer recording has longer sleeps, with less happening in them. */
function planNight(frames: number, fps: number, random: Random): Annotation[] {
  const calm = Math.min(5, Math.max(1, frames / fps / 3600));
  const plan: Annotation[] = [];
  let [now, turn] = [0, Math.floor(3 * random())];
  const add = (behavior: string, low: number, high: number) => {
    const end = Math.min(frames, now + Math.round(between(random, low, high) * fps));
    if (end > now) plan.push({ behavior, start: now, end });
    now = end;
  };
  while (now < frames) {
    const waking = Math.min(frames, now + between(random, 170, 260) * calm * fps);
    add(IDLE, 14, 22);
    while (now < waking) {
      add(FLY_BEHAVIORS[turn++ % FLY_BEHAVIORS.length], 4, 7);
      add(IDLE, 14 * calm, 22 * calm);
    }
    add(MOVING, 50, 70 * calm);
  }
  return plan;
}

/** As a tracker reports it: jitter, a far side that is mostly guessed, and now and then a point that is lost. */
function tracker(animal: AnimalPose, confidence: Float32Array, frames: number, random: Random) {
  const jitter = () => random() + random() - 1;
  return (keypoint: number, frame: number, x: number, y: number, hidden: boolean) => {
    const luck = random();
    const spread = luck < 0.002 ? 150 : hidden ? 12 : 0.7;
    const lost = luck > 0.999;
    animal.coordinates[2 * keypoint * frames + frame] = lost ? NaN : x + spread * jitter();
    animal.coordinates[(2 * keypoint + 1) * frames + frame] = lost ? NaN : y + spread * jitter();
    confidence[keypoint * frames + frame] = lost || luck < 0.002 ? 0.02 : hidden ? 0.3 * luck : 0.9 + 0.1 * luck;
  };
}

/** A fly in a narrow chamber, which sleeps, makes small movements in its sleep, and wakes to walk up and down. */
export function simulateFly({ seed, frames, fps = 30 }: { seed: number; frames: number; fps?: number }): SimulatedFly {
  const random = seededRandom(seed);
  const annotations = planNight(frames, fps, random);
  const shape = { frames, dimensions: 2 as const, keypoints: KEYPOINTS.map(({ name }) => name) };
  const confidence = new Float32Array(KEYPOINTS.length * frames);
  const animal = { ...emptyAnimal(shape, 'fly'), confidence };
  animal.present.fill(1);
  const report = tracker(animal, confidence, frames, random);
  const size = between(random, 0.9, 1.1);
  let [x, facing] = [between(random, CHAMBER.left, CHAMBER.right), random() < 0.5 ? -1 : 1];

  for (const { behavior, start, end } of annotations) {
    const micro = MICRO[behavior as keyof typeof MICRO] as (typeof MICRO)['Pumping'] | undefined;
    const hertz = (micro?.hertz ?? 4) * between(random, 0.9, 1.1);
    const vigor = between(random, 0.8, 1.2);
    for (let frame = start; frame < end; frame++) {
      const seconds = (frame - start) / fps;
      const phase = 2 * Math.PI * hertz * seconds;
      const strength = vigor * Math.min(1, seconds / 0.15, (end - frame) / fps / 0.15);
      if (behavior === MOVING) {
        x += (facing * strength * (110 + 40 * Math.sin(seconds))) / fps;
        if (x > CHAMBER.right || x < CHAMBER.left) facing = x > CHAMBER.right ? -1 : 1;
      }
      for (let keypoint = 0; keypoint < KEYPOINTS.length; keypoint++) {
        const { part, place, side } = KEYPOINTS[keypoint];
        let [forward, down] = [place[0], place[1]];
        const stride = behavior === MOVING ? STRIDE_PHASES[part] : undefined;
        if (stride !== undefined) {
          forward += 14 * strength * side * Math.sin(phase + stride);
          down -= 5 * strength * Math.max(0, side * Math.cos(phase + stride));
        } else if (micro?.part === part) {
          forward += micro.swing[0] * strength * Math.sin(phase);
          down += micro.swing[1] * strength * Math.sin(phase);
        }
        report(keypoint, frame, x + facing * size * forward, CHAMBER.floor + size * down, side === -facing);
      }
    }
  }
  const at = (name: string) => shape.keypoints.indexOf(name);
  const edges = KEYPOINTS.filter(({ name }) => name !== 'thorax').map(({ name }): [number, number] => [
    at(name === 'proboscis' ? 'head' : 'thorax'),
    at(name),
  ]);
  const dormant = union(annotations.filter(({ behavior }) => behavior !== MOVING));
  return { pose: { ...shape, edges, animals: [animal], landmarks: [] }, annotations, dormant };
}
