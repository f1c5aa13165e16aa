import { type Anatomy, mirrorPose } from '../../pose/anatomy.ts';
import { distancesAt, quantile, sampleFrames } from '../../pose/anatomy-sample.ts';
import { column, type Pose } from '../../pose/pose.ts';
import { seededRandom } from '../../random.ts';

const MAX_TURN = (35 * Math.PI) / 180;
const MIRROR_CHANCE = 0.8;
const MAX_STRETCH = 0.1;
const NOISE_CM = 0.02;
/** Stands in for a scale where the poses have none. */
const MOUSE_CM = 8;

function unitsPerCm(pose: Pose, { front, back }: Anatomy): number {
  if (pose.cmPerPixel) return 1 / pose.cmPerPixel;
  const [a, b] = [front, back].map((name) => pose.keypoints.indexOf(name));
  const lengths = pose.animals.flatMap((animal) => distancesAt(pose, animal, a, b, sampleFrames(animal, 100)));
  return quantile(lengths, 0.5) / MOUSE_CM || 0;
}

/** The recording turned, scaled and most often mirrored, with a little noise on each keypoint. */
export function augmentPose(given: Pose, anatomy: Anatomy, seed: number): Pose {
  const random = seededRandom(seed);
  const around = (reach: number) => reach * (2 * random() - 1);
  const pose = random() < MIRROR_CHANCE ? mirrorPose(given, anatomy.sides) : given;
  const [angle, scale] = [around(MAX_TURN), 1 + around(MAX_STRETCH)];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((part) => scale * Math.fround(part));
  const sd = NOISE_CM * unitsPerCm(pose, anatomy);
  // The sum of three even draws is near enough to normal, and far quicker.
  const noise = () => around(sd) + around(sd) + around(sd);
  const animals = pose.animals.map((animal) => {
    const moved = { ...animal, coordinates: animal.coordinates.map((value) => value * scale) };
    pose.keypoints.forEach((_, keypoint) => {
      const [[x, y], [toX, toY]] = [animal, moved].map((own) =>
        [0, 1].map((axis) => column(pose, own, keypoint, axis)),
      );
      for (let frame = 0; frame < pose.frames; frame++) {
        toX[frame] = cos * x[frame] - sin * y[frame] + noise();
        toY[frame] = sin * x[frame] + cos * y[frame] + noise();
      }
    });
    return moved;
  });
  const move = ([x, y, ...z]: number[]) => [cos * x - sin * y, sin * x + cos * y, ...z.map((own) => own * scale)];
  return { ...pose, animals, landmarks: pose.landmarks.map((mark) => ({ ...mark, points: mark.points.map(move) })) };
}
