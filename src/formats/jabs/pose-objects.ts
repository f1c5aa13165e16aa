import type { DynamicObject, Landmark, StaticObject } from '../../core/pose/pose.ts';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5/nodes.ts';
import { checkLimit, limits } from '../limits.ts';

/** These two are stored (y, x); every other static object is (x, y). */
export const isStoredYx = (name: string): boolean => name === 'lixit' || name === 'food_hopper';

/** HDF5 allows no slash in a name, and no lone period. */
export const storedName = (name: string): string =>
  name.replace(/^\.$|\/|%(?=2[5EF])/g, (found) => `%${found.charCodeAt(0).toString(16).toUpperCase()}`);

function readPoints(dataset: Hdf5Dataset, yx: boolean): number[][] {
  checkLimit(
    dataset.fileName,
    dataset.shape.reduce((a, b) => a * b, 1) / 2,
    limits.names,
    `points in "${dataset.name}"`,
  );
  const values = dataset.numbers();
  return Array.from({ length: values.length / 2 }, (_, i) =>
    yx ? [values[2 * i + 1], values[2 * i]] : [values[2 * i], values[2 * i + 1]],
  );
}

export function readStaticObjects(root: Hdf5Group): StaticObject[] {
  return (root.group('static_objects')?.datasets() ?? [])
    .filter(({ shape, isText }) => !isText && shape.at(-1) === 2 && !shape.includes(0))
    .map((dataset) => ({
      name: dataset.name.replace(/%2[5EF]/g, decodeURIComponent),
      points: readPoints(dataset, isStoredYx(dataset.name)),
      pointsPerItem: dataset.shape.length === 3 ? dataset.shape[1] : 1,
    }));
}

function aroundCenter(points: number[][]): number[][] {
  const [x, y] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const angle = (point: number[]) => Math.atan2(point[1] - y, point[0] - x);
  return points.toSorted((a, b) => angle(a) - angle(b));
}

/** Corners are stored in no particular order, and a water spout is where its tip is. */
export function landmarkOf({ name, points, pointsPerItem }: StaticObject): Landmark {
  const found = points.filter(
    (point, i) => point.every(Number.isFinite) && (name !== 'lixit' || i % pointsPerItem === 0),
  );
  const polygon = (name === 'corners' || name === 'food_hopper') && found.length >= 3;
  return { name, points: name === 'corners' ? aroundCenter(found) : found, polygon };
}

function readDynamicObject(group: Hdf5Group): DynamicObject[] {
  const [indices, counts, points] = ['sample_indices', 'counts', 'points'].map((name) => group.dataset(name));
  if (!indices || !counts || !points || points.shape.length < 3 || points.shape.at(-1) !== 2) return [];
  checkLimit(group.fileName, points.shape[0], limits.names, `samples of "${group.name}"`);
  const frames = indices.expectShape(points.shape[0]).numbers();
  const found = counts.expectShape(points.shape[0]).numbers();
  const [, room] = points.shape;
  const keypoints = points.shape.length === 4 ? points.shape[2] : 1;
  const values = points.numbers();
  const [x, y] = points.textAttribute('axis_order') === 'xy' ? [0, 1] : [1, 0];
  const objectAt = (index: number) =>
    Array.from({ length: keypoints }, (_, keypoint) =>
      [x, y].map((axis) => values[(index * keypoints + keypoint) * 2 + axis]),
    );
  const samples = Array.from(frames, (frame, sample) => ({
    frame,
    objects: Array.from({ length: Math.min(found[sample], room) }, (_, object) => objectAt(sample * room + object)),
  }));
  return [{ name: group.name, samples }];
}

export function readDynamicObjects(root: Hdf5Group): DynamicObject[] {
  return (root.group('dynamic_objects')?.groups() ?? []).flatMap(readDynamicObject);
}
