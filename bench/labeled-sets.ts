import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { memorySource } from '../src/core/bytes.ts';
import type { Model } from '../src/core/learn/model.ts';
import { predict } from '../src/core/learn/predict.ts';
import type { HeldOut } from '../src/core/learn/report/scores.ts';
import type { LabeledTrack, TrainingRecording } from '../src/core/learn/training/inputs.ts';
import { animalSubject } from '../src/core/tracks/subject.ts';
import { paintAll, toFrameStates } from '../src/core/tracks/track.ts';
import { readPoseFile } from '../src/formats/registry.ts';
import { sharedPath } from '../src/shared-data.fixtures.ts';

/** For each behavior, the frame F1 of a baseline in the manner of JABS: its forest's, and the best of any. */
export const SETS: Record<string, Record<string, { forest: number; floor: number }>> = {
  'mouse-object': { explore: { forest: 0.782, floor: 0.853 } },
  'jabs-turn': { turn_left: { forest: 0.707, floor: 0.732 } },
  'rat-social': { social: { forest: 0.774, floor: 0.774 }, aggression: { forest: 0.025, floor: 0.162 } },
  'mouse-posture': {
    walking: { forest: 0.496, floor: 0.508 },
    rearing: { forest: 0.565, floor: 0.756 },
    grooming: { forest: 0.466, floor: 0.561 },
  },
};

type LabelRow = Record<'recording' | 'animal' | 'behavior' | 'start' | 'end' | 'present', string>;

/** Of a set's description, only the rate and the file names are used: a user would not give the rest. */
export async function readSet(name: string): Promise<TrainingRecording[]> {
  const read = (file: string) => readFileSync(sharedPath('data', 'benchmark', name, file));
  const set: { fps: number; recordings: Record<string, { pose: string }> } = JSON.parse(read('set.json').toString());
  const rows = Papa.parse<LabelRow>(read('labels.csv').toString(), { header: true, skipEmptyLines: true }).data;
  const recordings: TrainingRecording[] = [];
  for (const [id, { pose: file }] of Object.entries(set.recordings)) {
    const { pose } = await readPoseFile(memorySource(file, read(file)));
    const own = rows.filter(({ recording }) => recording === id);
    const tracks = pose.animals.flatMap((_, animal) =>
      Object.keys(SETS[name]).map((behavior): LabeledTrack => {
        const spans = own
          .filter((row) => +row.animal === animal && row.behavior === behavior)
          .map((row) => ({ start: +row.start, end: +row.end + 1, present: row.present === '1' }));
        return { subject: animalSubject(animal), behavior, track: paintAll(spans) };
      }),
    );
    const labeled = tracks.filter(({ track }) => track.length > 0);
    recordings.push({ id, fps: set.fps, tracks: labeled, pose: () => Promise.resolve(pose) });
  }
  return recordings;
}

/** Deals the recordings out in the order listed, without a look at their labels. */
export function leaveOut<T>(recordings: T[], fold: number, folds: number): { training: T[]; test: T[] } {
  return {
    training: recordings.filter((_, i) => i % folds !== fold),
    test: recordings.filter((_, i) => i % folds === fold),
  };
}

export type Answer = Pick<HeldOut, 'truth' | 'states'> & { behavior: string };

/** The model's predictions beside the labels, for every labeled animal. */
export async function answersOf(model: Model, recordings: TrainingRecording[]): Promise<Answer[]> {
  const answers: Answer[] = [];
  for (const { pose: read, fps, tracks } of recordings) {
    const pose = await read();
    for (const subject of new Set(tracks.map((track) => track.subject))) {
      for (const { behavior, states } of await predict(model, pose, fps, subject)) {
        const labels = tracks.find((track) => track.subject === subject && track.behavior === behavior);
        if (labels) answers.push({ behavior, states, truth: toFrameStates(labels.track, pose.frames) });
      }
    }
  }
  return answers;
}
