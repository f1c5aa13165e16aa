import { fileError } from '../../core/errors.ts';
import { type AnimalPose, column, type Pose, type PoseShape } from '../../core/pose/pose.ts';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5/nodes.ts';
import { checkPoseSize } from '../limits.ts';
import type { PoseFile } from '../pose-file.ts';
import { newAnimal } from '../pose-table.ts';
import { type Identities, identitiesFromTracks, storedIdentities } from './pose-identities.ts';
import { versionInName } from './pose-name.ts';
import { landmarkOf, readDynamicObjects, readStaticObjects } from './pose-objects.ts';
import {
  BEYOND_FIVE_POINTS,
  BODY_KEYPOINTS,
  CONFIDENCE_THRESHOLD,
  JABS_KEYPOINTS,
  jabsEdges,
} from './pose-skeleton.ts';

const [OLDEST_VERSION, NEWEST_VERSION] = [2, 8];
const KEYPOINTS = JABS_KEYPOINTS.length;

/** Frames copied at a time, few enough for the rows that they come from to stay in the processor's cache. */
const TILE_FRAMES = 256;

/** For a renamed file: the lowest version that has everything it holds. */
function versionOfContent(root: Hdf5Group): number {
  if (!root.dataset('poseest/instance_embed_id')) return root.dataset('poseest/instance_track_id') ? 3 : 2;
  if (root.dataset('poseest/bbox') || root.dataset('poseest/external_identity_mapping')) return 8;
  if (root.group('dynamic_objects')) return 7;
  if (root.dataset('poseest/seg_data')) return 6;
  return root.group('static_objects') ? 5 : 4;
}

function versionOf(root: Hdf5Group): number {
  const content = versionOfContent(root);
  const version = versionInName(root.fileName) ?? content;
  if (version < OLDEST_VERSION || version > NEWEST_VERSION) {
    throw fileError(
      root.fileName,
      `it is a JABS pose file of version ${version}, and Boutline reads versions ${OLDEST_VERSION} to ${NEWEST_VERSION}. Convert it to one of those.`,
    );
  }
  // A later file still holds version 3's tracks, and can be read as that.
  const fits =
    version === 3 ? root.dataset('poseest/instance_track_id') !== null : Math.min(version, 4) === Math.min(content, 4);
  if (fits) return version;
  throw fileError(
    root.fileName,
    `its name says JABS pose version ${version}, but it holds version ${content}. Rename it to end in _pose_est_v${content}.h5.`,
  );
}

/** Rows of the file, and for each frame among them the slot that holds one animal, counted from the first row, or -1. */
interface Tile {
  points: ArrayLike<number>;
  scores: ArrayLike<number>;
  firstFrame: number;
  slots: Int32Array;
}

/** Where one keypoint of one animal goes. */
interface Target {
  keypoint: number;
  frames: number;
  coordinates: Float32Array;
  confidence: Float32Array;
  /** Counts the valid body points. */
  present: Uint8Array;
}

// Short loops that are called often are compiled sooner and only once, which is much of the time of a short file.
function copyKeypoint({ points, scores, firstFrame, slots }: Tile, target: Target): void {
  const { keypoint, frames, coordinates, confidence, present } = target;
  const inBody = keypoint < BODY_KEYPOINTS ? 1 : 0;
  for (let i = 0, frame = firstFrame; i < slots.length; i++, frame++) {
    if (slots[i] < 0) continue;
    const from = slots[i] * KEYPOINTS + keypoint;
    const to = 2 * keypoint * frames + frame;
    const score = Math.fround(scores[from]);
    const y = points[2 * from];
    const x = points[2 * from + 1];
    if (score > 0) confidence[keypoint * frames + frame] = score;
    if (score > CONFIDENCE_THRESHOLD && Number.isFinite(x + y)) {
      coordinates[to] = x;
      coordinates[to + frames] = y;
      present[frame] += inBody;
    }
  }
}

function copyAsStored({ points, firstFrame, slots }: Tile, { keypoint, frames }: Target, stored: Float32Array): void {
  for (let i = 0, to = 2 * keypoint * frames + firstFrame; i < slots.length; i++, to++) {
    if (slots[i] < 0) continue;
    const from = slots[i] * KEYPOINTS + keypoint;
    stored[to] = points[2 * from + 1];
    stored[to + frames] = points[2 * from];
  }
}

function copyTile(frames: number, animal: AnimalPose, tile: Tile): void {
  const { coordinates, storedCoordinates, present } = animal;
  for (let keypoint = 0; keypoint < KEYPOINTS; keypoint++) {
    const target = { keypoint, frames, coordinates, confidence: animal.confidence!, present };
    copyKeypoint(tile, target);
    if (storedCoordinates) copyAsStored(tile, target, storedCoordinates);
  }
}

/** Fills in the points, and leaves in `present` the number of valid body points. */
function copyPoints(points: Hdf5Dataset, confidence: Hdf5Dataset, { ofSlot }: Identities, animals: AnimalPose[]): void {
  const [frames] = points.shape;
  const slotCount = ofSlot.length / frames;
  const slotsOfAnimals = animals.map(() => new Int32Array(TILE_FRAMES));
  for (const [start, end] of points.blocks()) {
    const [rows, scores] = [points.numbers([start, end]), confidence.numbers([start, end])];
    for (let firstFrame = start; firstFrame < end; firstFrame += TILE_FRAMES) {
      const length = Math.min(TILE_FRAMES, end - firstFrame);
      for (const slots of slotsOfAnimals) slots.fill(-1);
      for (let at = firstFrame * slotCount, i = 0; i < length; i++) {
        for (let slot = 0; slot < slotCount; slot++, at++)
          if (ofSlot[at] >= 0) slotsOfAnimals[ofSlot[at]][i] = at - start * slotCount;
      }
      animals.forEach((animal, index) =>
        copyTile(frames, animal, {
          points: rows,
          scores,
          firstFrame,
          slots: slotsOfAnimals[index].subarray(0, length),
        }),
      );
    }
  }
}

function addTrackIds(frames: number, { ofSlot, tracks }: Identities, animals: AnimalPose[]): void {
  if (!tracks) return;
  const slots = ofSlot.length / frames;
  for (const animal of animals) animal.trackIds = new Int32Array(frames).fill(-1);
  ofSlot.forEach((identity, at) => {
    if (identity >= 0) animals[identity].trackIds![Math.floor(at / slots)] = tracks[at];
  });
}

function addBoxes(dataset: Hdf5Dataset | null, frames: number, { ofSlot }: Identities, animals: AnimalPose[]): void {
  if (!dataset?.numberAttribute('bboxes_generated')) return;
  const slots = ofSlot.length / frames;
  const sides = dataset.expectShape(frames, slots, 2, 2).numbers();
  for (const animal of animals) animal.boxes = new Float32Array(4 * frames).fill(NaN);
  ofSlot.forEach((identity, at) => {
    // A missing box is -1 all round. A real one may start left of the picture, but cannot end there.
    if (identity < 0 || !(sides[4 * at + 2] >= 0 && sides[4 * at + 3] >= 0)) return;
    for (let side = 0; side < 4; side++)
      animals[identity].boxes![side * frames + Math.floor(at / slots)] = sides[4 * at + side];
  });
}

function hasFivePoints(shape: PoseShape, animals: AnimalPose[]): boolean {
  return animals.every((animal) =>
    BEYOND_FIVE_POINTS.every((keypoint) => column(shape, animal, keypoint, 0).every(Number.isNaN)),
  );
}

function readLayout(root: Hdf5Group) {
  const version = versionOf(root);
  const group = root.group('poseest')!;
  const points = group.requireDataset('points');
  const [frames = 0, slots = 1] = version === 2 ? [points.shape[0]] : points.shape;
  const leading = version === 2 ? [frames] : [frames, slots];
  points.expectShape(...leading, KEYPOINTS, 2);
  const confidence = group.requireDataset('confidence').expectShape(...leading, KEYPOINTS);
  const shape: PoseShape = { frames, dimensions: 2, keypoints: [...JABS_KEYPOINTS] };
  checkPoseSize(root.fileName, shape, slots);
  return { version, group, points, confidence, shape, slots };
}

type Layout = ReturnType<typeof readLayout>;

function identitiesOf({ version, group, shape: { frames }, slots }: Layout): Identities {
  if (version === 2) return { count: 1, ofSlot: new Int32Array(frames), notices: [] };
  return (version === 3 ? identitiesFromTracks : storedIdentities)(group, frames, slots);
}

function namesOf({ version, group, shape }: Layout, count: number) {
  checkPoseSize(group.fileName, shape, count);
  const externalIds = version >= 4 ? group.dataset('external_identity_mapping')?.strings() : undefined;
  const names = Array.from({ length: count }, (_, index) => externalIds?.[index] || String(index));
  return { externalIds, names };
}

/** The frame count and the animals' names, without reading the points. */
export function readJabsOutline(root: Hdf5Group): { frames: number; animals: string[] } {
  const layout = readLayout(root);
  const stated = layout.version >= 4 ? layout.group.dataset('instance_id_center')?.shape[0] : undefined;
  return { frames: layout.shape.frames, animals: namesOf(layout, stated ?? identitiesOf(layout).count).names };
}

export function readJabsPose(root: Hdf5Group): Omit<PoseFile, 'format'> {
  const layout = readLayout(root);
  const { version, group, points, confidence, shape } = layout;
  const identities = identitiesOf(layout);
  const { externalIds, names } = namesOf(layout, identities.count);
  const { frames } = shape;
  const animals = names.map((name) => newAnimal(shape, name, true));
  if (version <= 3) for (const animal of animals) animal.storedCoordinates = animal.coordinates.slice();
  copyPoints(points, confidence, identities, animals);
  const pointsNeeded = version === 3 ? 1 : 3;
  for (const { present } of animals)
    for (let frame = 0; frame < frames; frame++) present[frame] = present[frame] >= pointsNeeded ? 1 : 0;
  addTrackIds(frames, identities, animals);
  if (version >= 8) addBoxes(group.dataset('bbox'), frames, identities, animals);

  const staticObjects = version >= 5 ? readStaticObjects(root) : [];
  const pose: Pose = {
    ...shape,
    edges: jabsEdges(version >= 5 && hasFivePoints(shape, animals)),
    animals,
    landmarks: staticObjects.map(landmarkOf).filter((landmark) => landmark.points.length > 0),
    jabs: { version, staticObjects, ...(externalIds && { externalIds }) },
  };
  const scale = group.numberAttribute('cm_per_pixel');
  if (scale !== undefined && scale > 0 && Number.isFinite(scale)) pose.cmPerPixel = scale;
  if (version >= 6 && group.dataset('seg_data') && group.dataset('longterm_seg_id')) pose.hasSegmentation = true;
  if (version >= 7 && root.group('dynamic_objects')) pose.dynamicObjects = readDynamicObjects(root);
  const notices = animals.length > 0 ? identities.notices : ['The tracker found no animal in this recording.'];
  return { pose, notices };
}
