import { fileError } from '../../core/errors.ts';
import type { Pose, PoseShape } from '../../core/pose/pose.ts';
import { checkPoseSize } from '../limits.ts';
import { copyPoint, medianLandmark, newAnimal, noColumns, type PointColumns } from '../pose-table.ts';
import type { RowBlock } from '../text/number-rows.ts';

/** A column's name at each level of the header. */
export interface ColumnName {
  individual?: string;
  bodypart: string;
  coordinate: string;
}

/** The individual under which DeepLabCut files the points that occur once, such as the arena's corners. */
export const UNIQUE_PARTS = 'single';

const ROLES = new Map<string, keyof PointColumns>([
  ['x', 'x'],
  ['y', 'y'],
  ['z', 'z'],
  ['likelihood', 'confidence'],
]);

export const isPointColumn = (name: ColumnName | null): name is ColumnName =>
  name !== null && ROLES.has(name.coordinate.toLowerCase());

export const TRAINING_LABELS = 'a DeepLabCut table of training images, not of the frames of a video';

type Parts = Map<string, PointColumns>;

function groupColumns(file: string, names: readonly (ColumnName | null)[]): Map<string, Parts> {
  const individuals = new Map<string, Parts>();
  names.forEach((name, index) => {
    if (!isPointColumn(name)) return;
    const { individual = '0', bodypart, coordinate } = name;
    const parts: Parts = individuals.get(individual) ?? new Map();
    const columns = parts.get(bodypart) ?? noColumns();
    const role = ROLES.get(coordinate.toLowerCase())!;
    if (columns[role] >= 0)
      throw fileError(
        file,
        `two columns hold ${coordinate} of "${bodypart}". Give each body part and animal its own name.`,
      );
    columns[role] = index;
    individuals.set(individual, parts.set(bodypart, columns));
  });
  return individuals;
}

/** Builds the pose from a DeepLabCut table, whichever file it came from. */
export function poseFromTable(
  file: string,
  names: readonly (ColumnName | null)[],
  frames: number,
  blocks: Iterable<RowBlock>,
  notices: string[],
): Pose {
  const individuals = groupColumns(file, names);
  const points = [...individuals.values()].flatMap((parts) => [...parts]);
  const dimensions = points.some(([, columns]) => columns.z >= 0) ? 3 : 2;
  const incomplete = points.find(([, { x, y, z }]) => x < 0 || y < 0 || (dimensions === 3 && z < 0));
  if (incomplete)
    throw fileError(file, `"${incomplete[0]}" lacks a column for one of its coordinates. Export the file again.`);

  const unique: Parts = (individuals.size > 1 && individuals.get(UNIQUE_PARTS)) || new Map();
  if (unique.size > 0) individuals.delete(UNIQUE_PARTS);
  const keypoints = [...new Set([...individuals.values()].flatMap((parts) => [...parts.keys()]))];
  const shape: PoseShape = { frames, dimensions, keypoints };
  const uniqueShape = { ...shape, keypoints: [...unique.keys()] };
  checkPoseSize(file, shape, individuals.size);
  if (unique.size > 0) checkPoseSize(file, uniqueShape, 1);

  const withConfidence = points.some(([, columns]) => columns.confidence >= 0);
  const animals = [...individuals.keys()].map((name) => newAnimal(shape, name, withConfidence));
  const holder = newAnimal(uniqueShape, UNIQUE_PARTS, false);
  const partsOfAnimals = [...individuals.values()];
  for (const block of blocks) {
    animals.forEach((animal, index) =>
      keypoints.forEach((name, keypoint) => {
        const columns = partsOfAnimals[index].get(name);
        if (columns) copyPoint(shape, animal, keypoint, columns, block);
      }),
    );
    uniqueShape.keypoints.forEach((name, keypoint) =>
      copyPoint(uniqueShape, holder, keypoint, unique.get(name)!, block),
    );
  }
  const landmarks = uniqueShape.keypoints.flatMap((_, keypoint) => medianLandmark(uniqueShape, holder, keypoint) ?? []);
  if (landmarks.length > 0) {
    notices.push(
      `The unique body parts (${landmarks.map(({ name }) => name).join(', ')}) are landmarks, each fixed at its median place.`,
    );
  }
  return { ...shape, edges: [], animals, landmarks };
}
