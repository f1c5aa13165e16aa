import type { Picture } from '../core/heatmaps/network.ts';
import { crop } from '../core/pictures/reshape.ts';
import { pointAt } from '../core/pose/pose.ts';
import type { LabeledFrame, LabeledFrames, Points, TrainedTask } from '../core/posenet/labeled.ts';
import { type Random, seededRandom } from '../core/random.ts';
import { pictureOf } from '../formats/labeled-frames/image.ts';
import { MARK_NAMES } from '../formats/labeled-frames/listed.ts';
import { between, TURN } from './geometry.ts';
import { type Color, paintOval, type Picture as Painting } from './render/picture.ts';
import { createRenderer } from './render/render.ts';
import { simulate, type Simulation } from './simulate.ts';

export interface FrameSettings {
  task: TrainedTask;
  count: number;
  seed: number;
  /** The pictures' width and height. */
  size: number;
}

const BOLUS: Color = [64, 44, 28];
const MOST_BOLI = 9;
/** Each stretch of frames has its own mice and bedding. */
const FRAMES_PER_SCENE = 10;
const FRAMES_APART = 45;

function animalsIn({ truth }: Simulation, frame: number): Points[] {
  return truth.animals.map((animal) =>
    Float32Array.from(truth.keypoints.flatMap((_, k) => pointAt(truth, animal, k, frame) ?? [NaN, NaN])),
  );
}

/** Paints boli on the open floor, clear of the mice and of each other. */
function scatterBoli(painting: Painting, { arena }: Simulation, animals: Points[], random: Random): Points[] {
  const { pixelsPerCm, reach, size } = arena;
  const boli: Points[] = [];
  for (let tries = Math.floor(random() * (MOST_BOLI + 1)); tries > 0; tries--) {
    const [x, y] = [0, 1].map(() => size / 2 + between(random, 1 - reach, reach - 1) * pixelsPerCm);
    const isNear = (points: Points) =>
      points.some((at, i) => i % 2 === 0 && Math.hypot(at - x, points[i + 1] - y) < 2.5 * pixelsPerCm);
    if ([...animals, ...boli].some(isNear)) continue;
    const length = between(random, 0.28, 0.4) * pixelsPerCm;
    paintOval(painting, { x, y, length, width: length / 2, angle: TURN * random() }, BOLUS);
    boli.push(Float32Array.of(x, y));
  }
  return boli;
}

/** The arena's corners from a camera that is not quite centered, so that where they are has to be seen. */
function offCenter(picture: Picture, { truth }: Simulation, random: Random) {
  const slack = Math.floor(0.05 * picture.width);
  const [left, top] = [0, 1].map(() => Math.floor(random() * slack));
  return {
    picture: crop(picture, { left, top, width: picture.width - slack, height: picture.height - slack }),
    instances: truth.landmarks[0].points.map(([x, y]) => Float32Array.of(x - left, y - top)),
  };
}

/** Stills of simulated mice with their true points: one mouse, two for `multi`, or the corners or boli around one. */
export function simulatedFrames({ task, count, seed, size }: FrameSettings): LabeledFrames {
  const random = seededRandom(seed);
  const frames: LabeledFrame[] = [];
  let keypoints: string[] = [];
  for (let scene = 1000 * seed; frames.length < count; scene++) {
    const stills = Math.min(FRAMES_PER_SCENE, count - frames.length);
    const simulation = simulate({
      seed: scene,
      frames: stills * FRAMES_APART,
      animals: task === 'multi' ? 2 : 1,
      size,
    });
    const render = createRenderer(simulation, scene);
    keypoints = task === 'corners' || task === 'boli' ? [MARK_NAMES[task]] : simulation.truth.keypoints;
    for (let frame = 0; frame < stills * FRAMES_APART; frame += FRAMES_APART) {
      const painting = render(frame);
      const animals = animalsIn(simulation, frame);
      const labeled = task === 'boli' ? scatterBoli(painting, simulation, animals, random) : animals;
      const whole = pictureOf({ width: size, height: size, channels: 3 }, painting.pixels, 255);
      const { picture, instances } =
        task === 'corners' ? offCenter(whole, simulation, random) : { picture: whole, instances: labeled };
      const group = `scene${scene}`;
      frames.push({ name: `${group}/img${frame}.png`, group, instances, picture: () => Promise.resolve(picture) });
    }
  }
  return { task, keypoints, frames, notes: [] };
}
