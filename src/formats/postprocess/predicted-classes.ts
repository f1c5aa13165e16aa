import { fileError } from '../../core/errors.ts';
import type { Hdf5Group } from '../hdf5/nodes.ts';
import { safeName } from '../jabs/safe-name.ts';
import { checkLimit, limits } from '../limits.ts';
import type { Size } from './pose-outline.ts';

export interface PredictedClasses {
  /** The behaviors that the file holds, as it names them. */
  available: string[];
  /** Unless it holds none. */
  size?: Size;
  /** For each behavior asked for that it holds, the states of each animal. */
  states: Map<string, Int8Array[]>;
}

const sizeOf = (group: Hdf5Group): Size => {
  const [animals, frames] = group.requireDataset('predicted_class').expectShape(null, null).shape;
  checkLimit(group.fileName, animals, limits.animals, 'animals');
  checkLimit(group.fileName, frames, limits.frames, 'frames');
  return { animals, frames };
};

function statesOf(group: Hdf5Group, wantedClass?: number): Int8Array[] {
  const { animals, frames } = sizeOf(group);
  let all = new Int8Array(group.requireDataset('predicted_class').numbers());
  if (wantedClass !== undefined) all = all.map((found) => (found < 0 ? -1 : Number(found === wantedClass)));
  return Array.from({ length: animals }, (_, animal) => all.subarray(animal * frames, (animal + 1) * frames));
}

/**
 * The unfiltered classes in a JABS prediction file, leaving the probabilities unread. A file of the old layout holds
 * one behavior without naming it, and answers for any.
 */
export function readPredictedClasses(root: Hdf5Group, behaviors: readonly string[]): PredictedClasses {
  const predictions = root.group('predictions');
  if (!predictions) throw fileError(root.fileName, 'it holds no JABS predictions. Classify the recording again.');
  if (predictions.dataset('predicted_class')) {
    const states = new Map(behaviors.map((behavior) => [behavior, statesOf(predictions)]));
    return { available: [...behaviors], size: sizeOf(predictions), states };
  }
  const groups = predictions.groups().filter((group) => group.dataset('predicted_class'));
  // A behavior may be there both alone and as one class of several. The later prediction counts.
  const dateOf = (group: Hdf5Group) => group.textAttribute('prediction_date') ?? '';
  const entries = groups
    .toSorted((a, b) => dateOf(b).localeCompare(dateOf(a)))
    .flatMap((group): { name: string; group: Hdf5Group; wantedClass?: number }[] => {
      const classes = group.dataset('class_names')?.strings();
      return (
        classes?.map((name, wantedClass) => ({ name, group, wantedClass })).slice(1) ?? [{ name: group.name, group }]
      );
    });
  const states = new Map<string, Int8Array[]>();
  for (const behavior of behaviors) {
    const entry = entries.find(({ name }) => name === behavior || name === safeName(behavior));
    if (entry) states.set(behavior, statesOf(entry.group, entry.wantedClass));
  }
  return { available: entries.map(({ name }) => name), size: groups[0] && sizeOf(groups[0]), states };
}
