import { emptyAnimal, type Landmark, type Pose, type PoseShape } from '../core/pose/pose.ts';
import { type Random, seededRandom } from '../core/random.ts';
import { animalSubject, pairSubject, type Subject } from '../core/tracks/subject.ts';
import { fromFrameStates, type Track } from '../core/tracks/track.ts';
import { JABS_KEYPOINTS, jabsEdges } from '../formats/jabs/pose-skeleton.ts';
import { type Arena, arenaFor, toPixels } from './arena.ts';
import { articulate, newBody } from './body.ts';
import { resolveCollisions } from './collisions.ts';
import { between, cos, sin, TURN } from './geometry.ts';
import { Mouse } from './mouse.ts';
import { track } from './tracker.ts';

const BEHAVIORS = ['Grooming', 'Rearing', 'Locomotion', 'Sniffing'] as const;
export type SimulatedBehavior = (typeof BEHAVIORS)[number];

export interface SimulationSettings {
  seed: number;
  frames: number;
  animals: number;
  /** 30 unless given. */
  fps?: number;
  /** The picture's width and height in pixels; 640 unless given. */
  size?: number;
  /** Called after each frame. It may note what the mice do, and have them do something else. */
  direct?: (mice: Mouse[], frame: number, random: Random) => void;
}

export interface Simulation {
  fps: number;
  arena: Arena;
  /** Where the mice were, in 3-D: centimeters from the middle of the floor, with z up. */
  scene: Pose;
  /** The scene as the camera saw it, in pixels. */
  truth: Pose;
  /** The truth as a tracker would report it: noisy, with points and animals missing. */
  pose: Pose;
  /** What happened in every frame. Each animal has all behaviors; each ordered pair has Sniffing. */
  tracks: Map<Subject, Map<SimulatedBehavior, Track>>;
}

const STEPS_PER_SECOND = 30;
const WARM_UP_SECONDS = 4;
const LOCOMOTION_CM_PER_SECOND = 5;

/** Mice in an open field, seen from above. The same settings always give the same result. */
export function simulate({ seed, frames, animals, fps = 30, size = 640, direct }: SimulationSettings): Simulation {
  const random = seededRandom(seed);
  const arena = arenaFor(animals, size);
  const mice = releaseMice(animals, arena, random);
  const bodies = mice.map((mouse) => mouse.body);
  const advance = (seconds: number) => {
    const steps = Math.ceil(seconds * STEPS_PER_SECOND - 0.01);
    for (let step = 0; step < steps; step++) {
      for (const mouse of mice) mouse.move(seconds / steps);
      resolveCollisions(bodies, arena.reach);
      for (const mouse of mice) mouse.settle(seconds / steps);
    }
  };

  const scene = emptyPose(frames, animals, 3);
  const truth = { ...emptyPose(frames, animals, 2), landmarks: [corners(arena)], cmPerPixel: 1 / arena.pixelsPerCm };
  const logs = mice.map(() => ({ behavior: new Int8Array(frames), sniffed: new Int32Array(frames) }));
  advance(WARM_UP_SECONDS);
  for (let frame = 0; frame < frames; frame++) {
    advance(1 / fps);
    mice.forEach((mouse, animal) => {
      const [inSpace, inPicture] = [scene.animals[animal].coordinates, truth.animals[animal].coordinates];
      mouse.body.points.forEach((point, keypoint) => {
        const pixel = toPixels(arena, point);
        inSpace[3 * keypoint * frames + frame] = point.x;
        inSpace[(3 * keypoint + 1) * frames + frame] = point.y;
        inSpace[(3 * keypoint + 2) * frames + frame] = point.z;
        inPicture[2 * keypoint * frames + frame] = pixel.x;
        inPicture[(2 * keypoint + 1) * frames + frame] = pixel.y;
      });
      const behavior = behaviorOf(mouse);
      logs[animal].behavior[frame] = behavior ? BEHAVIORS.indexOf(behavior) : -1;
      logs[animal].sniffed[frame] = mouse.intent.sniffing ? bodies.indexOf(mouse.intent.sniffing) : -1;
    });
    direct?.(mice, frame, random);
  }

  const tracks: Simulation['tracks'] = new Map();
  logs.forEach(({ behavior, sniffed }, animal) => {
    tracks.set(animalSubject(animal), new Map(BEHAVIORS.map((name, code) => [name, trackOf(behavior, code)])));
    for (let target = 0; target < animals; target++) {
      if (target !== animal) tracks.set(pairSubject(animal, target), new Map([['Sniffing', trackOf(sniffed, target)]]));
    }
  });
  return { fps, arena, scene, truth, pose: track(truth, fps, random), tracks };
}

function releaseMice(count: number, { reach }: Arena, random: Random): Mouse[] {
  const bodies = Array.from({ length: count }, (_, index) => {
    const angle = (TURN * index) / count;
    const position = { x: 0.6 * reach * cos(angle), y: 0.6 * reach * sin(angle) };
    return newBody(position, TURN * random(), between(random, 0.94, 1.06));
  });
  bodies.forEach(articulate);
  return bodies.map((self) => new Mouse({ self, others: bodies.filter((body) => body !== self), reach, random }));
}

function behaviorOf({ intent, body }: Mouse): SimulatedBehavior | undefined {
  if (intent.sniffing) return 'Sniffing';
  return intent.doing ?? (body.pace > LOCOMOTION_CM_PER_SECOND ? 'Locomotion' : undefined);
}

function trackOf(codes: Int8Array | Int32Array, code: number): Track {
  return fromFrameStates(new Int8Array(codes.length).map((_, frame) => +(codes[frame] === code)));
}

function emptyPose(frames: number, count: number, dimensions: PoseShape['dimensions']): Pose {
  const shape = { frames, dimensions, keypoints: [...JABS_KEYPOINTS], edges: jabsEdges() };
  const animals = Array.from({ length: count }, (_, index) => emptyAnimal(shape, String(index)));
  for (const animal of animals) animal.present.fill(1);
  return { ...shape, animals, landmarks: [] };
}

function corners(arena: Arena): Landmark {
  const near = Math.round(toPixels(arena, { x: -arena.reach, y: 0, z: 0 }).x);
  const far = arena.size - near;
  return {
    name: 'corners',
    points: [
      [near, near],
      [far, near],
      [far, far],
      [near, far],
    ],
    polygon: true,
  };
}
