import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { column, emptyAnimal, type Pose } from '../../core/pose/pose.ts';
import { JABS_KEYPOINTS } from '../../formats/jabs/pose-skeleton.ts';
import { writeJabsPose } from '../../formats/jabs/pose-writer.ts';
import { writeJabsPredictions } from '../../formats/jabs/predictions.ts';
import { clipsDirectory } from '../../media/clips.fixtures.ts';
import type { Folder } from '../../storage/folder.ts';

const FRAMES = 72;

/** Where all of an animal's points are. It moves far enough in a frame for a wrong frame to miss it. */
export const placeOf = (animal: number, frame: number): [number, number] => [10 + 14 * (frame % 12), 136 + 14 * animal];

export function twoDots(): Pose {
  const shape = { frames: FRAMES, dimensions: 2 as const, keypoints: [...JABS_KEYPOINTS] };
  const animals = [0, 1].map((index) => {
    const animal = emptyAnimal(shape, String(index));
    for (const keypoint of shape.keypoints.keys()) {
      for (const axis of [0, 1]) {
        column(shape, animal, keypoint, axis).forEach((_, frame, all) => (all[frame] = placeOf(index, frame)[axis]));
      }
    }
    return { ...animal, present: animal.present.fill(1) };
  });
  return { ...shape, edges: [], animals, landmarks: [] };
}

/** Animal 0 grooms in frames 20 to 29. Animal 1 does in 50 to 55, with a probability of only 0.55. */
function predictions(): Promise<Uint8Array> {
  const predictedClass = new Int8Array(2 * FRAMES).fill(1, 20, 30).fill(1, FRAMES + 50, FRAMES + 56);
  const probabilities = new Float32Array(2 * FRAMES).fill(0.95).fill(0.55, FRAMES + 50, FRAMES + 56);
  const groom = { predictedClass, probabilities, appVersion: '', date: '' };
  const rear = { ...groom, predictedClass: new Int8Array(2 * FRAMES) };
  const behaviors = new Map(Object.entries({ Self_groom: groom, Rear: rear }));
  return writeJabsPredictions({ poseFile: '', poseHash: '', animals: 2, frames: FRAMES, behaviors });
}

/** A video whose frames show their numbers, with poses and predictions. */
export async function writeRecording(folder: Folder, id: string, predictionPath = `${id}_behavior.h5`): Promise<void> {
  await folder.write(`${id}.avi`, readFileSync(join(clipsDirectory(), 'groups.avi')));
  await folder.write(`${id}_pose_est_v5.h5`, await writeJabsPose(twoDots()));
  await folder.write(predictionPath, await predictions());
}
