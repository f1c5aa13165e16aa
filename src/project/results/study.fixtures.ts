import { formatClock } from '../../core/bouts/experiment.ts';
import type { AnimalPose, Pose } from '../../core/pose/pose.ts';
import { seededRandom } from '../../core/random.ts';
import type { Predictions } from '../../core/tracks/prediction.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { simulate } from '../../demo/simulate.ts';
import { writeJabsPose } from '../../formats/jabs/pose-writer.ts';
import { encodeJson } from '../../formats/json.ts';
import type { Folder } from '../../storage/folder.ts';
import { withTag } from '../learning/tags.ts';
import { writePredictions } from '../predictions/write.ts';
import { updateSettings } from '../project.ts';

const BEHAVIORS = ['Locomotion', 'Grooming', 'Rearing'];
const FIRST_START = Date.UTC(2024, 2, 5, 12) / 1000;
const SIMULATED_FRAMES = 300;

/** A few seconds of simulated mice, over and over. */
export function repeatedPose(frames: number, animals: number): Pose {
  const { pose } = simulate({ seed: 1, frames: SIMULATED_FRAMES, animals });
  const tiled = <Values extends Float32Array | Uint8Array>(values: Values) => {
    const whole = new (values.constructor as new (length: number) => Values)(
      (values.length / SIMULATED_FRAMES) * frames,
    );
    for (let at = 0; at < whole.length; at += SIMULATED_FRAMES) {
      const start = Math.floor(at / frames) * SIMULATED_FRAMES;
      whole.set(values.subarray(start, start + SIMULATED_FRAMES), at);
    }
    return whole;
  };
  const repeat = ({ name, coordinates, confidence, present }: AnimalPose) => ({
    name,
    coordinates: tiled(coordinates),
    confidence: confidence && tiled(confidence),
    present: tiled(present),
  });
  return { ...pose, frames, animals: pose.animals.map(repeat) };
}

/** Each animal does one thing at a time, in bouts of about 40 frames, and is now and then out of sight. */
export function simulatedPredictions({ frames, animals }: Pose, seed: number, activity: (frame: number) => number) {
  const random = seededRandom(seed);
  const doing = animals.map(() => {
    const states = new Int8Array(frames);
    for (let frame = 0, length: number; frame < frames; frame += length) {
      length = 5 + Math.floor(70 * random());
      const state = random() < 0.03 ? -1 : random() < activity(frame) ? 0 : 1 + Math.floor(5 * random() ** 0.8);
      states.fill(state, frame, frame + length);
    }
    return states;
  });
  const probability = new Float32Array(frames).fill(0.5);
  const prediction = (states: Int8Array, behavior: number) => ({
    states: states.map((s) => (s < 0 ? -1 : +(s === behavior))),
    probability,
  });
  return new Map(
    BEHAVIORS.map((name, b) => [
      name,
      new Map(doing.map((own, animal) => [animalSubject(animal), prediction(own, b)])),
    ]),
  );
}

export async function savePredictions(folder: Folder, id: string, pose: Pose, predictions: Predictions) {
  const provenance = { pose, poseFile: id, poseHash: '', classifierFile: 'simulated', classifierHash: '' };
  await writePredictions(folder, { animals: `jabs/predictions/${id}.h5`, pairs: '' }, predictions, provenance);
}

export const listStudyBehaviors = (folder: Folder) =>
  folder.write('jabs/project.json', encodeJson({ behavior: Object.fromEntries(BEHAVIORS.map((name) => [name, {}])) }));

export const studyId = (cage: number, hours: number): string =>
  `cage${cage}_${formatClock(FIRST_START + 3600 * hours)
    .replace(' ', '_')
    .replaceAll(':', '-')}`;

/** Cages filmed from noon on, in files of 12 hours at 0.25 fps. Mice walk more at night, and mutants less. */
export async function writeStudy(folder: Folder, { cages = 2, files = 4, animals = 2 } = {}): Promise<void> {
  const [hours, fps] = [12, 0.25];
  const pose = repeatedPose(hours * 3600 * fps, animals);
  const bytes = await writeJabsPose(pose);
  await listStudyBehaviors(folder);
  for (let cage = 1; cage <= cages; cage++) {
    for (let file = 0; file < files; file++) {
      const id = studyId(cage, file * hours);
      const isNight = (frame: number) => (12 + file * hours + frame / fps / 3600 + 6) % 24 < 12;
      const activity = (frame: number) => (isNight(frame) ? (cage % 2 ? 0.55 : 0.3) : 0.08);
      await folder.write(`${id}_pose_est_v5.h5`, bytes);
      await savePredictions(folder, id, pose, simulatedPredictions(pose, 100 * cage + file, activity));
      await updateSettings(folder, (settings) =>
        withTag({ ...settings, fps }, id, 'genotype', cage % 2 ? 'wild type' : 'mutant'),
      );
    }
  }
}
