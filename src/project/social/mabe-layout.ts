import type { Triple } from '../../core/social/metric.ts';
import { animalSubject, pairSubject, type Subject } from '../../core/tracks/subject.ts';
import type { RecordingFiles } from '../pairing.ts';

export type Split = 'train' | 'test';

export const mabePaths = {
  list: (split: Split) => `${split}.csv`,
  recording: (split: Split, lab: string, video: string) => `${split}_tracking/${lab}/${video}`,
  annotationFolder: 'train_annotation',
  annotation: (lab: string, video: string) => `train_annotation/${lab}/${video}.parquet`,
  record: 'boutline/mabe.json',
};

export const isMabeRecording = ({ pose = '' }: RecordingFiles): boolean =>
  /^(train|test)_tracking\/[^/]+\/[^/]+\.parquet$/.test(pose);

/** By the mice's names, since a file may lack "mouse2" and have "mouse3". Nothing if either mouse is not tracked. */
export function subjectIn(animals: readonly string[], { agent, target }: Triple): Subject | undefined {
  const [from, to] = [animals.indexOf(agent), animals.indexOf(target === 'self' ? agent : target)];
  if (from < 0 || to < 0) return undefined;
  return from === to ? animalSubject(from) : pairSubject(from, to);
}
