import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { type AnimalPose, column, type Landmark, type PoseShape } from '../../core/pose/pose.ts';
import { checkPoseSize } from '../limits.ts';
import type { PoseFile } from '../pose-file.ts';
import {
  copyPoint,
  countFrames,
  laterStart,
  dottedPoints,
  firstRowAfter,
  medianLandmark,
  newAnimal,
  type PointColumns,
} from '../pose-table.ts';
import { readNumberRows, type RowBlock, type RowLayout } from '../text/number-rows.ts';
import { findHeader, type Table } from '../text/table.ts';

const isImageSize = (path: string) => path.toLowerCase() === 'max_dim';
const BOX_SIDES = ['x1', 'y1', 'x2', 'y2'];

/** What moves less than this share of the liveliest thing in the file, and is of another kind, is scenery. */
const STILL_SHARE = 0.1;

/** One tracked thing, such as "oft.mouse_0": an animal, or the arena. */
interface Thing {
  name: string;
  points: Map<string, PointColumns>;
}

const headerOf = (table: Table) =>
  findHeader(table, (cells) => cells.includes('frame_index') && cells.some((cell) => cell.endsWith('.x')));

export const sniffYolo3r = (table: Table): string | null => (headerOf(table) >= 0 ? 'yolo3r-csv' : null);

function groupThings(points: Map<string, PointColumns>): Thing[] {
  const things = new Map<string, Thing>();
  for (const [path, columns] of points) {
    if (isImageSize(path)) continue;
    const dot = path.lastIndexOf('.');
    const name = dot < 0 ? '0' : path.slice(0, dot);
    if (!things.has(name)) things.set(name, { name, points: new Map() });
    things.get(name)!.points.set(path.slice(dot + 1), columns);
  }
  return [...things.values()];
}

function fill(shape: PoseShape, { name, points }: Thing, blocks: RowBlock[]): AnimalPose {
  const animal = newAnimal(shape, name, true);
  for (const block of blocks) {
    shape.keypoints.forEach(
      (keypoint, index) => points.has(keypoint) && copyPoint(shape, animal, index, points.get(keypoint)!, block),
    );
  }
  return animal;
}

/** How far its points range, leaving out the farthest tenth on each side, which may be errors. */
function rangeOf(shape: PoseShape, animal: AnimalPose): number {
  const ranges = shape.keypoints.flatMap((_, keypoint) =>
    [0, 1].map((axis) => {
      const found = column(shape, animal, keypoint, axis).filter(Number.isFinite).sort();
      return found[Math.floor(0.9 * found.length)] - found[Math.floor(0.1 * found.length)] || 0;
    }),
  );
  return Math.max(...ranges);
}

/** The file does not say which things are animals, so that goes by how they move. */
function splitScenery(frames: number, things: Thing[], blocks: RowBlock[]): { moving: Thing[]; landmarks: Landmark[] } {
  const kinds = things.map(({ points }) => JSON.stringify([...points.keys()]));
  if (new Set(kinds).size <= 1) return { moving: things, landmarks: [] };
  const measured = things.map((thing) => {
    const shape: PoseShape = { frames, dimensions: 2, keypoints: [...thing.points.keys()] };
    const filled = fill(shape, thing, blocks);
    return {
      range: rangeOf(shape, filled),
      places: shape.keypoints.flatMap((_, keypoint) => medianLandmark(shape, filled, keypoint) ?? []),
    };
  });
  const widest = Math.max(...measured.map(({ range }) => range));
  const lively = new Set(kinds.filter((_, i) => measured[i].range >= STILL_SHARE * widest));
  const still = things.flatMap(({ name }, i) => (lively.has(kinds[i]) ? [] : [{ name, places: measured[i].places }]));
  const landmarks = still.flatMap(({ name, places }) =>
    places.map((place) => (still.length > 1 ? { ...place, name: `${name}.${place.name}` } : place)),
  );
  return { moving: things.filter((_, i) => lively.has(kinds[i])), landmarks };
}

function readBoxes(frames: number, sides: number[], blocks: RowBlock[]): Float32Array {
  const boxes = new Float32Array(4 * frames).fill(NaN);
  for (const { keys, values, width } of blocks) {
    for (let row = 0; row < keys.length; row++)
      sides.forEach((from, side) => (boxes[side * frames + keys[row]] = values[row * width + from]));
  }
  return boxes;
}

/** A row for each frame, with columns such as "oft.mouse_0.nose.x". */
export async function readYolo3r(source: ByteSource, table: Table): Promise<Omit<PoseFile, 'format'>> {
  const header = table.rows[headerOf(table)].cells;
  const points = dottedPoints(source.name, header);
  const things = groupThings(points);
  if (things.length === 0)
    throw fileError(source.name, 'it has boxes but no keypoints. Track the video with a pose model.');
  const layout: RowLayout = {
    separator: table.separator,
    firstLine: firstRowAfter(source.name, table, headerOf(table) + 1),
    columns: header.map((name) =>
      name.toLowerCase() === 'frame_index'
        ? 'key'
        : /\.([xy][12]?|conf|score|likelihood)$/i.test(name)
          ? 'number'
          : 'ignored',
    ),
    mayEndAfter: (cells) => /\.x1?$/i.test(header[cells]),
  };
  const { blocks } = await readNumberRows(source, layout);
  const notices: string[] = [];
  const keys = blocks.map((block) => block.keys);
  const frames = countFrames(source.name, keys, notices);
  const shapeOf = (some: Thing[]): PoseShape => ({
    frames,
    dimensions: 2,
    keypoints: [...new Set(some.flatMap((thing) => [...thing.points.keys()]))],
  });
  checkPoseSize(source.name, shapeOf(things), things.length);

  const { moving, landmarks } = splitScenery(frames, things, blocks);
  if (landmarks.length > 0)
    notices.push(
      `The points that stay still (${landmarks.map(({ name }) => name).join(', ')}) are landmarks, each fixed at its median place.`,
    );
  const shape = shapeOf(moving);
  const animals = moving.map((thing) => {
    const sides = BOX_SIDES.map((side) =>
      header.findIndex((name) => name.toLowerCase() === `${thing.name}.${side}`.toLowerCase()),
    );
    return { ...fill(shape, thing, blocks), ...(!sides.includes(-1) && { boxes: readBoxes(frames, sides, blocks) }) };
  });
  const size = [...points].find(([path]) => isImageSize(path))?.[1];
  const [width, height] = size ? [blocks[0].values[size.x], blocks[0].values[size.y]] : [0, 0];
  return {
    pose: { ...shape, edges: [], animals, landmarks },
    notices,
    ...laterStart(keys),
    ...(width > 0 && height > 0 && { imageSize: { width, height } }),
  };
}
