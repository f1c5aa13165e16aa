import { column, emptyAnimal, type Pose } from '../pose/pose.ts';
import { randomNormal, seededRandom } from '../random.ts';
import { animalSubject } from '../tracks/subject.ts';
import { fromFrameStates } from '../tracks/track.ts';
import { BOOSTING } from './fit.ts';
import type { TrainingRecording } from './training/inputs.ts';

/** Each keypoint's place ahead of the body's center and to its right, in pixels. */
export const MOUSE: [string, number, number][] = [
  ['nose', 20, 0],
  ['left_ear', 12, -5],
  ['right_ear', 12, 5],
  ['tail_base', -20, 0],
  ['tail_tip', -45, 0],
];

export const ACTS = ['rest', 'run', 'turn_left', 'turn_right'];

export const FEW_TREES = { ...BOOSTING, rounds: 15, learningRate: 0.3, maxDepth: 3, patience: 0 };

/** Animals that switch between the acts every second or two. `acts` holds, per animal, the act of each frame. */
export function simulate({ seed = 1, seconds = 20, fps = 15, animals = 1, skeleton = MOUSE, dimensions = 2 } = {}) {
  const random = seededRandom(seed);
  const frames = seconds * fps;
  const shape = { frames, dimensions: dimensions as 2 | 3, keypoints: skeleton.map(([name]) => name) };
  const pose: Pose = { ...shape, edges: [], landmarks: [], animals: [] };
  const acts = Array.from({ length: animals }, (_, index) => {
    const animal = emptyAnimal(shape, `${index}`);
    const own = new Int8Array(frames);
    let [x, y, heading, act, until] = [300 * random(), 300 * random(), 6 * random(), index % 4, 0];
    for (let frame = 0; frame < frames; frame++) {
      if (frame >= until) [act, until] = [(act + 1 + Math.floor(2 * random())) % 4, frame + (1 + random()) * fps];
      own[frame] = act;
      heading += [0, 0, -3, 3][act] / fps;
      x += ([0, 120, 20, 20][act] * Math.cos(heading)) / fps;
      y += ([0, 120, 20, 20][act] * Math.sin(heading)) / fps;
      skeleton.forEach(([, ahead, right], keypoint) => {
        const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
        const point = [x + ahead * cos - right * sin, y + ahead * sin + right * cos, 10 + ahead / 10];
        for (let axis = 0; axis < dimensions; axis++)
          column(shape, animal, keypoint, axis)[frame] = point[axis] + 0.3 * randomNormal(random);
      });
    }
    animal.present.fill(1);
    pose.animals.push(animal);
    return own;
  });
  return { pose, fps, acts };
}

/** Removes an animal from some frames. */
export function lose(pose: Pose, index: number, start: number, end: number): void {
  const animal = pose.animals[index];
  animal.present.fill(0, start, end);
  for (let keypoint = 0; keypoint < pose.keypoints.length; keypoint++)
    for (let axis = 0; axis < pose.dimensions; axis++) column(pose, animal, keypoint, axis).fill(NaN, start, end);
}

export const statesOf = (acts: Int8Array, behavior: string) => acts.map((act) => +(ACTS[act] === behavior));

/** A recording with every act of every animal labeled. */
export function labeledRecording(options: Parameters<typeof simulate>[0] = {}): TrainingRecording {
  const { pose, fps, acts } = simulate(options);
  const tracks = acts.flatMap((own, animal) =>
    ACTS.map((behavior) => ({
      subject: animalSubject(animal),
      behavior,
      track: fromFrameStates(statesOf(own, behavior)),
    })),
  );
  return { id: `recording ${options.seed ?? 1}`, fps, tracks, pose: async () => pose };
}
