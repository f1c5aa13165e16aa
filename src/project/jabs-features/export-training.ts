import manifest from '../../../package.json' with { type: 'json' };
import { InputError } from '../../core/errors.ts';
import { chunksOf } from '../../core/features/feature-set.ts';
import { describeJabs, type JabsDescription, type JabsOffer, offerOf } from '../../core/features/jabs/description.ts';
import { checkJabsPose, jabsFeatures } from '../../core/features/jabs/jabs.ts';
import { findKeypoints } from '../../core/features/jabs/scene.ts';
import { type Job, partOf } from '../../core/job.ts';
import { type Tracks, trackOf } from '../../core/labels/labels.ts';
import { pacer } from '../../core/learn/learner.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { toFrameStates } from '../../core/tracks/track.ts';
import { versionInName } from '../../formats/jabs/pose-name.ts';
import { behaviorNames } from '../../formats/jabs/project.ts';
import {
  BACKGROUND_CLASS,
  type ClassifierType,
  DEFAULT_SEED,
  type TrainingExport,
} from '../../formats/jabs/training-export.ts';
import { checkExportSize, writeTrainingExport } from '../../formats/jabs/training-writer.ts';
import { withSource } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import type { RecordingFiles } from '../pairing.ts';
import { jabsVideoName, type Project } from '../project.ts';
import { loadRecording, type Recording } from '../recording.ts';
import { naming } from './naming.ts';
import { withSegmentation } from './segmentation.ts';
import { jabsSettingsOf, videoGroupOf } from './settings.ts';

export interface ExportTrainingOptions {
  /** The kind of classifier that the export asks for; XGBoost unless given. */
  classifier?: ClassifierType;
}

/** The labeled frames in which one animal is present. */
interface Rows {
  animal: number;
  frames: Int32Array;
  labels: Int8Array;
}

interface Labeled {
  files: RecordingFiles;
  offer: JabsOffer;
  version?: number;
  rows: Rows[];
}

type Classes = Pick<TrainingExport, 'behaviors' | 'multiclass'>;

const classNames = ({ behaviors, multiclass }: Classes) => (multiclass ? [BACKGROUND_CLASS, ...behaviors] : behaviors);

function statesOf(tracks: Tracks, classes: Classes, animal: number, frames: number): Int8Array {
  const names = classNames(classes);
  const statesOfClass = (name: string) => toFrameStates(trackOf(tracks, name, animalSubject(animal)), frames);
  if (!classes.multiclass) return statesOfClass(names[0]);
  const labels = new Int8Array(frames).fill(-1);
  names.forEach((name, index) =>
    statesOfClass(name).forEach((state, frame) => {
      if (state !== 1) return;
      if (labels[frame] >= 0)
        throw new InputError(
          `Animal ${animal} is labeled both “${names[labels[frame]]}” and “${name}” in frame ${frame}. ` +
            'In a multi-class export a frame has one class, so clear one of the two.',
        );
      labels[frame] = index;
    }),
  );
  return labels;
}

function rowsOf({ pose, tracks }: Recording, classes: Classes): Rows[] {
  const everyFrame = new Int32Array(pose.frames).map((_, frame) => frame);
  return pose.animals.flatMap(({ present }, animal) => {
    const states = statesOf(tracks, classes, animal, pose.frames);
    const frames = everyFrame.filter((frame) => states[frame] >= 0 && present[frame] > 0);
    return frames.length > 0 ? { animal, frames, labels: Int8Array.from(frames, (frame) => states[frame]) } : [];
  });
}

async function findLabeled(project: Project, classes: Classes, job: Job): Promise<Labeled[]> {
  const labeled: Labeled[] = [];
  for (const [done, files] of project.recordings.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(done / project.recordings.length, 'Reading labels');
    const { tracks } = await readLabels(project.folder, files.id);
    if (!classNames(classes).some((name) => tracks.has(name))) continue;
    const recording = await loadRecording(project, files.id);
    const rows = naming(files.video ?? files.id, () => rowsOf(recording, classes));
    if (rows.length === 0) continue;
    naming(files.pose!, () => findKeypoints(recording.pose));
    labeled.push({ files, rows, offer: offerOf(recording.pose), version: recording.pose.jabs?.version });
  }
  return labeled;
}

/** Loads each recording again, so that only one pose is in memory at a time. */
async function computeColumns(
  project: Project,
  labeled: Labeled[],
  features: JabsDescription,
  total: number,
  job: Job,
) {
  const set = jabsFeatures(features);
  checkExportSize(total, set.columns.length);
  const columns = set.columns.map(() => new Float32Array(total));
  const pace = pacer(job, 'Computing features');
  let row = 0;
  for (const { files, rows } of labeled) {
    const { pose: bare, corrections, fps } = await loadRecording(project, files.id);
    naming(files.pose!, () => checkJabsPose(features, bare));
    const options = { corrections, animals: rows.map(({ animal }) => animal), job: { signal: job.signal } };
    const pose = await withSource(project.folder, files.pose!, (source) =>
      withSegmentation(bare, source, features, options),
    );
    for (const { animal, frames: all } of rows) {
      const table = set.table(pose, fps, { animal });
      for (const { frames } of chunksOf(all)) {
        await pace(row / total);
        for (const [i, values] of columns.entries()) table.read(i, frames, values.subarray(row, row + frames.length));
        row += frames.length;
      }
    }
  }
  return new Map(set.columns.map((name, i) => [name, columns[i]]));
}

function groupRows(project: Project, labeled: Labeled[], total: number) {
  const groupMapping: TrainingExport['groupMapping'] = [];
  const shared = new Map<string, number>();
  const [groups, labels] = [new Int32Array(total), new Int8Array(total)];
  let row = 0;
  for (const { files, rows } of labeled) {
    const video = files.video ?? jabsVideoName(files);
    const key = videoGroupOf(project, video);
    if (key !== undefined && !shared.has(key)) shared.set(key, groupMapping.push({ video, identity: -1 }) - 1);
    for (const own of rows) {
      const group = key === undefined ? groupMapping.push({ video, identity: own.animal }) - 1 : shared.get(key)!;
      groups.fill(group, row, row + own.labels.length);
      labels.set(own.labels, row);
      row += own.labels.length;
    }
  }
  return { groups, labels, groupMapping };
}

/**
 * JABS's training export of one behavior, with its settings and the user's identity swaps. With no behavior, the
 * multi-class export of all of them.
 */
export async function exportTraining(
  project: Project,
  behavior: string | undefined,
  { classifier = 'xgboost' }: ExportTrainingOptions = {},
  job: Job = {},
): Promise<Uint8Array> {
  const known = behaviorNames(project.jabs).filter((name) => name !== BACKGROUND_CLASS);
  const classes = { behaviors: behavior === undefined ? known : [behavior], multiclass: behavior === undefined };
  const labeled = await findLabeled(project, classes, partOf(job, 0, 0.2));
  if (labeled.length === 0) {
    const subject = behavior === undefined ? 'any behavior' : `“${behavior}”`;
    const hint = known.length > 0 ? ` The project's behaviors are: ${known.join(', ')}.` : '';
    throw new InputError(`No animal has labeled frames of ${subject}, so there is nothing to export.${hint}`);
  }
  const offers = labeled.map(({ offer }) => offer);
  const chosen = jabsSettingsOf(project, behavior, offers);
  const features = describeJabs(offers, chosen);
  const total = labeled.flatMap(({ rows }) => rows).reduce((sum, { frames }) => sum + frames.length, 0);
  const versions = [
    ...labeled.map(({ version }) => version ?? 4),
    ...project.recordings.flatMap(({ pose }) => versionInName(pose ?? '') ?? []),
  ];
  const training: TrainingExport = {
    ...classes,
    ...groupRows(project, labeled, total),
    features,
    columns: await computeColumns(project, labeled, features, total, partOf(job, 0.2, 0.9)),
    settings: { ...chosen, extras: features.extras },
    classifier,
    seed: DEFAULT_SEED,
    minPoseVersion: versions.reduce((a, b) => Math.min(a, b)),
  };
  job.progress?.(0.9, 'Writing the export');
  return writeTrainingExport(training, manifest.version);
}
