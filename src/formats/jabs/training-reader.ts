import type { ByteSource } from '../../core/bytes.ts';
import { fileError, isInputError } from '../../core/errors.ts';
import { columnsOf, describeColumns } from '../../core/features/jabs/columns.ts';
import type { Hdf5Group } from '../hdf5/nodes.ts';
import { readHdf5 } from '../hdf5/read.ts';
import type { JsonObject } from '../json.ts';
import { checkLimit, limits } from '../limits.ts';
import { defaultSettings, parseBehaviorSettings } from './features-settings.ts';
import { FEATURE_VERSION } from './features.ts';
import {
  BACKGROUND_CLASS,
  CLASSIFIER_NAMES,
  type ClassifierType,
  DEFAULT_SEED,
  type TrainingExport,
} from './training-export.ts';

const MOST_CLASSES = 127;

function checkVersion(root: Hdf5Group): void {
  const version = root.numberAttribute('file_version');
  if (version === undefined || !root.dataset('group'))
    throw fileError(root.fileName, 'it is not a JABS training export. Those are named <behavior>_training_<date>.h5.');
  if (version === FEATURE_VERSION) return;
  throw fileError(
    root.fileName,
    `it holds version ${version} of JABS's features, and Boutline computes version ${FEATURE_VERSION}. ` +
      'Train from the project that it came from, or export that again with boutline project export-training.',
  );
}

function switchesIn(group: Hdf5Group | null): JsonObject {
  const scalars = (group?.datasets() ?? []).filter(({ isText, shape }) => !isText && shape.length === 0);
  return Object.fromEntries(scalars.map((dataset) => [dataset.name, dataset.numbers()[0]]));
}

function readClassifier(root: Hdf5Group): ClassifierType {
  const [stored] = root.attribute('classifier_type') ?? [];
  const types = Object.keys(CLASSIFIER_NAMES) as ClassifierType[];
  const type = types.find((known, i) => stored === i + 1 || stored === CLASSIFIER_NAMES[known]);
  if (!type) throw root.invalid(`names a classifier that is not known, "${stored ?? ''}"`);
  return type;
}

function readLabels(root: Hdf5Group, rows: number): Pick<TrainingExport, 'behaviors' | 'multiclass' | 'labels'> {
  if (root.textAttribute('classifier_mode') !== 'multiclass') {
    const behavior = root.textAttribute('behavior');
    if (!behavior) throw root.invalid('names no behavior');
    const dataset = root.requireDataset('label').expectShape(rows);
    const labels = dataset.numbers();
    if (labels.some((label) => label !== 0 && label !== 1)) throw dataset.invalid('holds values other than 0 and 1');
    return { behaviors: [behavior], multiclass: false, labels: Int8Array.from(labels) };
  }
  const names = root.attribute('class_names')?.map(String) ?? root.requireDataset('class_names').strings();
  checkLimit(root.fileName, names.length, MOST_CLASSES, 'classes');
  const behaviors = names.filter((name) => name !== BACKGROUND_CLASS);
  const labels = new Int8Array(rows).fill(-1);
  names.forEach((name, index) => {
    const dataset = root.requireDataset(`labels/${index}`).expectShape(rows);
    const label = behaviors.indexOf(name) + 1;
    dataset.numbers().forEach((value, row) => {
      if (value !== 1) return;
      if (labels[row] >= 0) throw dataset.invalid(`gives row ${row} a second class`);
      labels[row] = label;
    });
  });
  return { behaviors, multiclass: true, labels };
}

/** Numbers the groups from 0, whatever the file calls them. */
function readGroups(root: Hdf5Group, stored: ArrayLike<number>): Pick<TrainingExport, 'groups' | 'groupMapping'> {
  const ids = [...new Set(Array.from(stored))].sort((a, b) => a - b);
  const indexes = new Map(ids.map((id, index) => [id, index]));
  return {
    groups: Int32Array.from(stored, (id) => indexes.get(id)!),
    groupMapping: ids.map((id) => ({
      video: root.requireDataset(`group_mapping/${id}/video_name`).strings()[0] ?? '',
      identity: root.dataset(`group_mapping/${id}/identity`)?.numbers()[0] ?? -1,
    })),
  };
}

function describe(root: Hdf5Group, names: string[]): Pick<TrainingExport, 'settings' | 'features'> {
  const group = root.group('settings');
  if (!group?.dataset('window_size') || !group.dataset('cm_units')) throw root.invalid('lacks its settings');
  const stored = { ...switchesIn(group), static_objects: switchesIn(group.group('static_objects')) };
  try {
    const settings = parseBehaviorSettings(stored, defaultSettings([{ hasScale: false, extras: [] }]));
    return { settings, features: describeColumns(names, settings) };
  } catch (error) {
    throw isInputError(error) ? fileError(root.fileName, error.message, error) : error;
  }
}

export function readTrainingExport(source: ByteSource): Promise<TrainingExport> {
  return readHdf5(source, (root) => {
    checkVersion(root);
    const groupIds = root.requireDataset('group').expectShape(null);
    const [rows] = groupIds.shape;
    const datasets = ['per_frame', 'window'].flatMap((name) => root.group(`features/${name}`)?.datasets() ?? []);
    if (rows === 0 || datasets.length === 0) throw root.invalid('holds no features of labeled frames');
    checkLimit(source.name, rows, limits.frames, 'rows');
    checkLimit(source.name, rows * datasets.length, limits.poseValues, 'feature values');
    const byName = new Map(datasets.map((dataset) => [dataset.name, dataset]));
    const { settings, features } = describe(root, [...byName.keys()]);
    const read = (name: string) => new Float32Array(byName.get(name)!.expectShape(rows).numbers());
    return {
      ...readLabels(root, rows),
      ...readGroups(root, groupIds.numbers()),
      features,
      settings,
      classifier: readClassifier(root),
      seed: root.numberAttribute('training_seed') ?? DEFAULT_SEED,
      minPoseVersion: root.numberAttribute('min_pose_version') ?? 2,
      columns: new Map(columnsOf(features).map(({ name }) => [name, read(name)])),
    };
  });
}
