/** Where the animals of one recording are, for any skeleton. Points are (x, y) or (x, y, z); y runs down. */
export interface Pose {
  frames: number;
  dimensions: 2 | 3;
  keypoints: string[];
  /** Pairs of indexes into `keypoints`. Empty when the file has no skeleton. */
  edges: [number, number][];
  /** Labels on disk refer to an animal by its index here. */
  animals: AnimalPose[];
  landmarks: Landmark[];
  cmPerPixel?: number;
  dynamicObjects?: DynamicObject[];
  /** The file also holds the animals' outlines, which are too large to load with it. */
  hasSegmentation?: boolean;
  /** Set for a JABS pose file: what it takes to compute features exactly as JABS does. */
  jabs?: JabsDetails;
}

export interface AnimalPose {
  /** What the file calls the animal: a track's name, an ear tag, or else its index. */
  name: string;
  /** Laid out [keypoint][axis][frame]; read it through `column`. A missing point is NaN on every axis. */
  coordinates: Float32Array;
  /** Laid out [keypoint][frame], where the file has it. */
  confidence?: Float32Array;
  /** 1 in the frames where the animal was found, by its file format's rule. */
  present: Uint8Array;
  /** The tracker's short track that the animal follows in each frame, or -1 (JABS pose v3). */
  trackIds?: Int32Array;
  /** Bounding boxes, laid out [left, top, right, bottom][frame]. NaN where there is none. */
  boxes?: Float32Array;
  /** As `coordinates`, but an invalid point keeps the place the file gives it. JABS computes with these (v2, v3). */
  storedCoordinates?: Float32Array;
}

/** Things that come and go, such as fecal boli, looked for in some frames only. */
export interface DynamicObject {
  name: string;
  /** `objects[object][keypoint]` is [x, y]. */
  samples: { frame: number; objects: number[][][] }[];
}

export interface JabsDetails {
  version: number;
  staticObjects: StaticObject[];
  /** The animals' display names, where the file has them. */
  externalIds?: string[];
}

/** A landmark with all its points, as [x, y], in the file's order. */
export interface StaticObject {
  name: string;
  points: number[][];
  /** 3 for water spouts given as tip, left side and right side; otherwise 1. */
  pointsPerItem: number;
}

/** Something that does not move: the arena's corners, a water spout, an object. */
export interface Landmark {
  name: string;
  /** Each is [x, y] or [x, y, z]. */
  points: number[][];
  /** Whether the points, in order, outline an area. */
  polygon: boolean;
}

export type PoseShape = Pick<Pose, 'frames' | 'dimensions' | 'keypoints'>;

/** One axis of one keypoint over all frames, as a view. */
export function column(shape: PoseShape, animal: AnimalPose, keypoint: number, axis: number): Float32Array {
  const start = (keypoint * shape.dimensions + axis) * shape.frames;
  return animal.coordinates.subarray(start, start + shape.frames);
}

export function pointAt(shape: PoseShape, animal: AnimalPose, keypoint: number, frame: number): number[] | null {
  if (frame < 0 || frame >= shape.frames) return null;
  const at = keypoint * shape.dimensions * shape.frames + frame;
  if (Number.isNaN(animal.coordinates[at])) return null;
  return Array.from({ length: shape.dimensions }, (_, axis) => animal.coordinates[at + axis * shape.frames]);
}

/** An animal that is missing everywhere, for a reader to fill. */
export function emptyAnimal(shape: PoseShape, name: string): AnimalPose {
  return {
    name,
    coordinates: new Float32Array(shape.keypoints.length * shape.dimensions * shape.frames).fill(NaN),
    present: new Uint8Array(shape.frames),
  };
}
