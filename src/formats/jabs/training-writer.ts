import { InputError } from '../../core/errors.ts';
import { type Column, columnsOf } from '../../core/features/jabs/columns.ts';
import { formatCount } from '../../core/words.ts';
import { type Hdf5Writer, writeHdf5 } from '../hdf5/write.ts';
import { entriesOf, isObject } from '../json.ts';
import { encodeBehaviorSettings } from './features-settings.ts';
import { FEATURE_VERSION } from './features.ts';
import { BACKGROUND_CLASS, CLASSIFIER_NAMES, type TrainingExport } from './training-export.ts';

/** The file is built in memory. */
const MOST_BYTES = 1.75 * 2 ** 30;
/** Past this size, all features are stored in single precision, which is all that they have. */
const MOST_BYTES_AS_DOUBLES = 2 ** 29;
const DOUBLE_MODULES = new Set(['angles', 'pairwise_distances', 'point_speeds', 'point_velocity_dirs']);

/** Call before computing the rows. */
export function checkExportSize(rows: number, columns: number): void {
  const bytes = 4 * rows * columns;
  if (bytes <= MOST_BYTES) return;
  throw new InputError(
    `An export of ${formatCount(rows)} labeled frames and ${formatCount(columns)} features would take ` +
      `${(bytes / 2 ** 30).toFixed(2)} GB, and the limit is ${MOST_BYTES / 2 ** 30} GB. ` +
      "Turn off the behavior's signal features, or train from the project itself.",
  );
}

function writeSettings(group: Hdf5Writer, settings: unknown): void {
  for (const [key, value] of entriesOf(settings)) {
    if (isObject(value)) writeSettings(group.group(key), value);
    else group.dataset(key, { type: typeof value === 'boolean' ? 'int8' : 'int64', values: Number(value) });
  }
}

function writeLabels(root: Hdf5Writer, { behaviors, multiclass, labels }: TrainingExport): void {
  if (!multiclass) {
    root.attribute('behavior', behaviors[0]).dataset('label', { type: 'int8', values: labels });
    return;
  }
  const classes = [BACKGROUND_CLASS, ...behaviors];
  root.attribute('classifier_mode', 'multiclass').dataset('class_names', classes);
  const group = root.group('labels');
  classes.forEach((_, index) =>
    group.dataset(String(index), { type: 'int8', values: labels.map((label) => Number(label === index)) }),
  );
}

export function writeTrainingExport(training: TrainingExport, appVersion: string): Promise<Uint8Array> {
  const { columns, groups, groupMapping } = training;
  const asJabs = 8 * groups.length * columns.size <= MOST_BYTES_AS_DOUBLES;
  const typeOf = ({ feature, window }: Column) => {
    if (feature.kind === 'mask') return 'int8';
    return asJabs && (window || DOUBLE_MODULES.has(feature.module)) ? 'float64' : 'float32';
  };
  return writeHdf5((root) => {
    root
      .attribute('file_version', { type: 'int64', values: FEATURE_VERSION })
      .attribute('app_version', appVersion)
      .attribute('min_pose_version', { type: 'int64', values: training.minPoseVersion })
      .attribute('classifier_type', CLASSIFIER_NAMES[training.classifier])
      .attribute('training_seed', { type: 'int64', values: training.seed });
    writeSettings(root.group('settings'), encodeBehaviorSettings(training.settings));
    writeLabels(root, training);
    root.dataset('group', { type: 'int32', values: groups });
    const mapping = root.group('group_mapping');
    groupMapping.forEach(({ video, identity }, index) => {
      const group = mapping.group(String(index));
      group.dataset('identity', { type: 'int64', values: [identity] });
      group.dataset('video_name', [video]);
    });
    const features = root.group('features');
    const [perFrame, windowed] = [features.group('per_frame'), features.group('window')];
    for (const column of columnsOf(training.features))
      (column.window ? windowed : perFrame).dataset(column.name, {
        type: typeOf(column),
        values: columns.get(column.name)!,
      });
  });
}
