import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5/nodes.ts';
import { readHdf5 } from '../hdf5/read.ts';
import { type Hdf5Writer, writeHdf5 } from '../hdf5/write.ts';
import { checkLimit, limits } from '../limits.ts';

/** Arrays are laid out [animal][frame]. */
export interface BehaviorPrediction {
  /** 1 for the behavior, 0 for not, -1 where the animal is not present. With `classNames`, an index into them. */
  predictedClass: Int8Array;
  /** Of the predicted class, not of the behavior. With `classNames`, of each class: [animal][frame][class]. */
  probabilities: Float32Array;
  postprocessed?: Int8Array;
  /** For pose version 3: the track that each animal follows, or -1. */
  identityToTrack?: Int32Array;
  /** Set for a multi-class model, whose predictions JABS files under "multiclass". The first is "None". */
  classNames?: string[];
  appVersion: string;
  /** As `predictionDate` writes it. */
  date: string;
  classifierFile?: string;
  classifierHash?: string;
}

export interface PredictionHeader {
  /** The pose file's name, without folders. */
  poseFile: string;
  poseHash: string;
  externalIds?: string[];
  animals: number;
  frames: number;
}

export interface PredictionFile extends PredictionHeader {
  /** By the behavior's safe name. */
  behaviors: Map<string, BehaviorPrediction>;
}

const VERSION = 2;
const OLD_VERSION = 1;
const EXTERNAL_IDS = 'external_identity_mapping';

/** Local time, as Python prints it: "2026-01-31 14:05:09.123000". */
export function predictionDate(date: Date): string {
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().replace('T', ' ').replace('Z', '000');
}

function predictionsGroup(root: Hdf5Group): Hdf5Group {
  const group = root.group('predictions');
  if (!group)
    throw fileError(
      root.fileName,
      'it is an HDF5 file, but holds no JABS predictions. Choose a file that classifying wrote.',
    );
  const version = root.numberAttribute('version') ?? VERSION;
  if (version > VERSION)
    throw fileError(
      root.fileName,
      `its predictions are of version ${version}, which is newer than Boutline reads. Update Boutline.`,
    );
  return group;
}

function readBehavior(group: Hdf5Group, animals: number, frames: number, classesOnly: boolean): BehaviorPrediction {
  const perFrame = (dataset: Hdf5Dataset | null) => dataset?.expectShape(animals, frames).numbers();
  const classNames = group.dataset('class_names')?.strings();
  const probabilities = group
    .requireDataset('probabilities')
    .expectShape(animals, frames, ...(classNames ? [classNames.length] : []));
  const postprocessed = classesOnly ? undefined : perFrame(group.dataset('predicted_class_postprocessed'));
  const identityToTrack = perFrame(group.dataset('identity_to_track'));
  return {
    predictedClass: new Int8Array(perFrame(group.requireDataset('predicted_class'))!),
    probabilities: new Float32Array(classesOnly ? [] : probabilities.numbers()),
    postprocessed: postprocessed && new Int8Array(postprocessed),
    identityToTrack: identityToTrack && new Int32Array(identityToTrack),
    classNames,
    appVersion: group.textAttribute('app_version') ?? '',
    date: group.textAttribute('prediction_date') ?? '',
    classifierFile: group.textAttribute('classifier_file'),
    classifierHash: group.textAttribute('classifier_hash'),
  };
}

const isOldLayout = (predictions: Hdf5Group) => predictions.dataset('predicted_class') !== null;

/** The old layout has one behavior, named only by the folder that the file is in. */
function behaviorGroups(predictions: Hdf5Group): [string, Hdf5Group][] {
  if (isOldLayout(predictions)) return [[predictions.fileName.split(/[/\\]/).at(-2) ?? 'behavior', predictions]];
  return predictions.groups().flatMap((group) => (group.dataset('predicted_class') ? [[group.name, group]] : []));
}

const sizeOf = (group: Hdf5Group) => group.requireDataset('predicted_class').expectShape(null, null).shape;

/**
 * Reads either layout. What the old one does not record (the pose file, its hash, the date) is ''. With `classesOnly`
 * the probabilities, which are most of a file, are left empty.
 */
export function readJabsPredictions(source: ByteSource, classesOnly = false): Promise<PredictionFile> {
  return readHdf5(source, (root) => {
    const predictions = predictionsGroup(root);
    const groups = behaviorGroups(predictions);
    const [animals, frames] = groups.length > 0 ? sizeOf(groups[0][1]) : [0, 0];
    checkLimit(source.name, animals, limits.animals, 'animals');
    checkLimit(source.name, frames, limits.frames, 'frames');
    return {
      poseFile: root.textAttribute('pose_file') ?? '',
      poseHash: root.textAttribute('pose_hash') ?? '',
      externalIds: predictions.dataset(EXTERNAL_IDS)?.strings(),
      animals,
      frames,
      behaviors: new Map(groups.map(([name, group]) => [name, readBehavior(group, animals, frames, classesOnly)])),
    };
  });
}

/** By behavior, the hash of the classifier that predicted it, where the file says. No frame is read. */
export function readJabsClassifiers(source: ByteSource): Promise<Map<string, string | undefined>> {
  return readHdf5(source, (root) => {
    const groups = behaviorGroups(predictionsGroup(root));
    return new Map(groups.map(([name, group]) => [name, group.textAttribute('classifier_hash')]));
  });
}

type Size = Pick<PredictionHeader, 'animals' | 'frames'>;
type Arrays = Omit<BehaviorPrediction, 'appVersion' | 'date'>;

function writeArrays(group: Hdf5Writer, { animals, frames }: Size, prediction: Arrays): void {
  const { predictedClass, probabilities, identityToTrack, classNames } = prediction;
  const shape = [animals, frames];
  group.dataset('predicted_class', { type: 'int8', values: predictedClass, shape });
  group.dataset('probabilities', {
    type: 'float32',
    values: probabilities,
    shape: classNames ? [...shape, classNames.length] : shape,
  });
  if (identityToTrack) group.dataset('identity_to_track', { type: 'int32', values: identityToTrack, shape });
}

function writeBehavior(group: Hdf5Writer, size: Size, prediction: BehaviorPrediction): void {
  group
    .attribute('app_version', prediction.appVersion)
    .attribute('prediction_date', prediction.date)
    .attribute('classifier_file', prediction.classifierFile)
    .attribute('classifier_hash', prediction.classifierHash);
  writeArrays(group, size, prediction);
  const { postprocessed, classNames } = prediction;
  if (postprocessed)
    group.dataset('predicted_class_postprocessed', {
      type: 'int8',
      values: postprocessed,
      shape: [size.animals, size.frames],
    });
  if (classNames) group.dataset('class_names', classNames);
}

function carryOver(
  old: Hdf5Group,
  root: Hdf5Writer,
  predictions: Hdf5Writer,
  header: PredictionHeader,
  dropped: string[],
): void {
  const oldPredictions = predictionsGroup(old);
  if (isOldLayout(oldPredictions))
    throw fileError(
      old.fileName,
      'it has the old layout, with room for one behavior. Move it away, or write to another folder.',
    );
  for (const [name, group] of behaviorGroups(oldPredictions)) {
    const [animals, frames] = sizeOf(group);
    if (dropped.includes(name) || (animals === header.animals && frames === header.frames)) continue;
    throw fileError(
      old.fileName,
      `its predictions of ${name} are for ${animals} animals and ${frames} frames, but the poses now have ${header.animals} and ${header.frames}. Move the file away, then classify again.`,
    );
  }
  root.copyAttributes(old, ['version', 'pose_file', 'pose_hash']).copyMembers(old, ['predictions']);
  predictions
    .copyAttributes(oldPredictions)
    .copyMembers(oldPredictions, header.externalIds ? [...dropped, EXTERNAL_IDS] : dropped);
}

/**
 * The bytes of `existing` with the behaviors in `set` replaced and those in `remove` gone, both by safe name.
 * All else is carried over, known to us or not. Rather than lose any of it, this throws.
 */
export function updateJabsPredictions(
  existing: ByteSource | null,
  header: PredictionHeader,
  set: ReadonlyMap<string, BehaviorPrediction>,
  remove: readonly string[] = [],
): Promise<Uint8Array> {
  return writeHdf5(async (root) => {
    root
      .attribute('version', { type: 'int64', values: VERSION })
      .attribute('pose_file', header.poseFile)
      .attribute('pose_hash', header.poseHash);
    const predictions = root.group('predictions');
    if (existing)
      await readHdf5(existing, (old) => carryOver(old, root, predictions, header, [...set.keys(), ...remove]));
    if (header.externalIds) predictions.dataset(EXTERNAL_IDS, header.externalIds);
    for (const [name, prediction] of set) writeBehavior(predictions.group(name), header, prediction);
  });
}

export function writeJabsPredictions(file: PredictionFile): Promise<Uint8Array> {
  return updateJabsPredictions(null, file, file.behaviors);
}

/** The layout of JABS 0.17 and before: one behavior to a file, which belongs at `<safe name>/<stem>.h5`. */
export function writeOldJabsPredictions(size: Size, prediction: Arrays, poseVersion: number): Promise<Uint8Array> {
  return writeHdf5((root) => {
    root
      .attribute('version', { type: 'int64', values: OLD_VERSION })
      .attribute('source_pose_major_version', { type: 'int64', values: poseVersion });
    writeArrays(root.group('predictions'), size, prediction);
  });
}
