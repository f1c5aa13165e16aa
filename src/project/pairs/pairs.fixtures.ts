import { type Behavior, newBehavior } from '../../core/labels/behavior.ts';
import { NO_LABELS, toTracks, type Tracks } from '../../core/labels/labels.ts';
import { infoOf } from '../../core/learn/model.ts';
import { subjectsOf } from '../../core/learn/subjects.ts';
import { setFullyLabeled } from '../../core/pairs/fully-labeled.ts';
import { joinOrders, lowerFirst, reversed } from '../../core/pairs/mutual.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { simulate } from '../../demo/simulate.ts';
import { writeJabsPose } from '../../formats/jabs/pose-writer.ts';
import { encodeModel } from '../../formats/onnx/model-file.ts';
import type { Folder } from '../../storage/folder.ts';
import { putBehavior } from '../behaviors.ts';
import { classifyRecordings } from '../learning/classify.ts';
import { localPool } from '../learning/pool.ts';
import { DEFAULTS, writeLabels } from '../learning/project.fixtures.ts';
import { trainProject } from '../learning/train.ts';
import { modelFile } from '../learning/versions.ts';
import { Workshop } from '../learning/workshop.ts';
import type { Project } from '../project.ts';
import { describeRecording, readSource } from '../sources/sources.ts';

const sniffing: Behavior = { ...newBehavior('Sniffing', []), subject: 'pair' };

/** Two animals are in contact while either sniffs the other. */
export const PAIR_BEHAVIORS = [
  sniffing,
  { ...newBehavior('Contact', [sniffing]), subject: 'pair' as const, mutual: true },
];

export async function addPairBehaviors(folder: Folder): Promise<void> {
  for (const behavior of PAIR_BEHAVIORS) await putBehavior(folder, behavior, { listed: [] });
}

/** Writes a simulated recording and returns its true bouts. If `labeled`, they are its labels, declared complete. */
export async function addPairRecording(
  folder: Folder,
  id: string,
  { labeled = false, ...shape }: { seed: number; animals: number; frames: number; labeled?: boolean },
): Promise<Tracks> {
  const { pose, tracks } = simulate(shape);
  const sniffs = (pair: Subject) => (tracks.get(pair)?.get('Sniffing') ?? []).filter(({ present }) => present);
  const all = subjectsOf(shape.animals, 'pair').flatMap((subject) => [
    { behavior: 'Sniffing', subject, track: sniffs(subject) },
    ...(subject === lowerFirst(subject)
      ? [{ behavior: 'Contact', subject, track: joinOrders(sniffs(subject), sniffs(reversed(subject))) }]
      : []),
  ]);
  await folder.write(`${id}_pose_est_v5.h5`, await writeJabsPose(pose));
  if (labeled)
    await writeLabels(
      folder,
      id,
      shape.frames,
      setFullyLabeled({ ...NO_LABELS, tracks: toTracks(all) }, all, shape.frames),
    );
  return toTracks(all);
}

/** Trains on all the labels, and returns what the model then says of each recording. */
export async function trainAndPredict(project: Project, ids: string[], settings: Partial<typeof DEFAULTS> = {}) {
  const workshop = new Workshop(localPool(project.folder));
  const { model } = await trainProject(project, { settings: { ...DEFAULTS, ...settings } }, workshop);
  const file = await modelFile('model.onnx', encodeModel(model));
  await classifyRecordings(project, ids, { file, info: infoOf(model), backend: 'cpu' }, workshop);
  const read = async (id: string) => (await readSource(project, await describeRecording(project, id), 'model')).tracks;
  return Promise.all(ids.map(read));
}
