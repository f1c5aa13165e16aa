import type { Values } from '../../core/expressions/evaluate.ts';
import type { Hdf5Group } from '../hdf5/nodes.ts';

/** A dataset of a `features.h5`: a value per frame, or a single one. Undefined if there is none at that path. */
export function readFeatureSignal(root: Hdf5Group, path: string, frames: number): Values | undefined {
  const dataset = root.dataset(path);
  if (!dataset) return undefined;
  if (dataset.shape.every((size) => size === 1)) return Number(dataset.numbers()[0]);
  if (dataset.shape[0] !== frames)
    throw dataset.invalid(`has ${dataset.shape[0]} frames where the recording has ${frames}`);
  const numbers = dataset.expectShape(frames).numbers();
  return numbers instanceof Float32Array ? numbers : Float64Array.from(numbers);
}

/** The paths of a `features.h5`'s datasets. Those of windows, which are thousands, only if asked for. */
export function listFeatureSignals(root: Hdf5Group, withWindows: boolean): string[] {
  const features = (root.group('features')?.groups() ?? []).filter(({ name }) => withWindows || name === 'per_frame');
  const groups = [...root.groups().filter(({ name }) => name !== 'features'), ...features];
  return [
    ...root.datasets().map(({ name }) => name),
    ...groups.flatMap((group) => group.keys().map((name) => `${group.path.slice(1)}/${name}`)),
  ];
}
