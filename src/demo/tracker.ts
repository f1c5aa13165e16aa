import { type AnimalPose, column, emptyAnimal, type Pose } from '../core/pose/pose.ts';
import type { Random } from '../core/random.ts';
import { BODY_KEYPOINTS } from '../formats/jabs/pose-skeleton.ts';
import { between, clamp, normal } from './geometry.ts';
import { KEYPOINT } from './skeleton.ts';

/** How hard each keypoint is to find from above: 1 for the nose; paws and the tail's tip are worst. */
const DIFFICULTY = [1, 0.9, 0.9, 1, 2.2, 2.2, 1.2, 1.8, 1.8, 0.9, 1.6, 2];
const JITTER_CM = 0.065;
const CROWDED_CM = 3.2;
const SECONDS_PER_GAP = 30;
/** JABS's rule: an animal is present with this many points, not counting the tail's middle and tip. */
const FEWEST_BODY_POINTS = 3;

/** What a pose tracker would make of the truth: whole pixels that jitter, lost points, and lost animals. */
export function track(truth: Pose & { cmPerPixel: number }, fps: number, random: Random): Pose {
  const animals = truth.animals.map((animal) => {
    const tracked = emptyAnimal(truth, animal.name);
    const confidence = new Float32Array(truth.keypoints.length * truth.frames);
    const lost = identityGaps(truth.frames, fps, random);
    const bodyPoints = new Uint8Array(truth.frames);

    DIFFICULTY.forEach((difficulty, keypoint) => {
      const [trueX, trueY] = [0, 1].map((axis) => column(truth, animal, keypoint, axis));
      const [x, y] = [0, 1].map((axis) => column(truth, tracked, keypoint, axis));
      const crowded = nearOthers(truth, animal, keypoint, CROWDED_CM / truth.cmPerPixel);
      let [errorX, errorY, hiddenUntil] = [0, 0, 0];
      for (let frame = 0; frame < truth.frames; frame++) {
        const trouble = difficulty * (1 + crowded[frame]);
        const jitter = (JITTER_CM * trouble) / truth.cmPerPixel;
        errorX = 0.7 * errorX + 0.7 * jitter * normal(random);
        errorY = 0.7 * errorY + 0.7 * jitter * normal(random);
        const lossesPerSecond = 0.03 * difficulty * difficulty + 1.2 * crowded[frame];
        if (random() < lossesPerSecond / fps) hiddenUntil = frame + fps * between(random, 0.02, 0.3);
        if (lost[frame] || frame < hiddenUntil) continue;
        x[frame] = Math.max(0, Math.round(trueX[frame] + errorX));
        y[frame] = Math.max(0, Math.round(trueY[frame] + errorY));
        const doubt = 0.06 * trouble + (Math.abs(errorX) + Math.abs(errorY)) * 0.4 * truth.cmPerPixel;
        confidence[keypoint * truth.frames + frame] = Math.round(10 * clamp(1.05 - doubt, 0.4, 1)) / 10;
        if (keypoint < BODY_KEYPOINTS) bodyPoints[frame]++;
      }
    });
    return { ...tracked, confidence, present: bodyPoints.map((count) => +(count >= FEWEST_BODY_POINTS)) };
  });
  return { ...truth, animals };
}

/** 1 in the frames where the tracker has lost the animal: a second or two in every half minute. */
function identityGaps(frames: number, fps: number, random: Random): Uint8Array {
  const lost = new Uint8Array(frames);
  for (let from = 0; from * fps < frames; from += SECONDS_PER_GAP) {
    const start = from + between(random, 5, SECONDS_PER_GAP - 2);
    lost.fill(1, Math.round(start * fps), Math.round((start + between(random, 0.8, 1.8)) * fps));
  }
  return lost;
}

/** 1 in the frames where the keypoint is within `pixels` of the middle of another animal. */
function nearOthers(truth: Pose, animal: AnimalPose, keypoint: number, pixels: number): Uint8Array {
  const near = new Uint8Array(truth.frames);
  const [x, y] = [0, 1].map((axis) => column(truth, animal, keypoint, axis));
  for (const other of truth.animals) {
    if (other === animal) continue;
    const [otherX, otherY] = [0, 1].map((axis) => column(truth, other, KEYPOINT.CENTER_SPINE, axis));
    for (let frame = 0; frame < truth.frames; frame++) {
      const [dx, dy] = [x[frame] - otherX[frame], y[frame] - otherY[frame]];
      if (dx * dx + dy * dy < pixels * pixels) near[frame] = 1;
    }
  }
  return near;
}
