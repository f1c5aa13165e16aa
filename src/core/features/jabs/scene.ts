import { InputError } from '../../errors.ts';
import { column, type Pose } from '../../pose/pose.ts';
import { centroidOf, convexHull, direction, norm, type Polygon, wrap } from './geometry.ts';
import { BODY, type Keypoint, KEYPOINTS } from './skeleton.ts';

/** One value for each frame of a scene. */
export type Series = Float64Array;

export interface Points {
  x: Series;
  y: Series;
}

/** Where each of JABS's keypoints is among a pose's. */
export function findKeypoints({ keypoints, dimensions }: Pick<Pose, 'keypoints' | 'dimensions'>): number[] {
  const order = KEYPOINTS.map((name) => keypoints.findIndex((keypoint) => keypoint.toUpperCase() === name));
  const missing = KEYPOINTS.filter((_, i) => order[i] < 0);
  if (missing.length === 0 && dimensions === 2) return order;
  const problem = missing.length > 0 ? `lack ${missing.join(', ')}` : 'are 3-D';
  throw new InputError(
    `The jabs features need 2-D poses with the 12 keypoints of JABS's mouse, and these poses ${problem}. ` +
      'The multiscale features work with any skeleton.',
  );
}

/** Holds what has been worked out, under the function that works it out. */
class Memory {
  private readonly known = new Map<unknown, unknown>();

  once<T>(compute: (self: this) => T): T {
    if (!this.known.has(compute)) this.known.set(compute, compute(this));
    return this.known.get(compute) as T;
  }
}

/** The animal that features are about, over its whole recording. */
export class Focus extends Memory {
  readonly pose: Pose;
  readonly animal: number;
  /** Units of distance to a pixel. */
  readonly scale: number;
  private readonly order: number[];

  constructor(pose: Pose, animal: number, scale: number) {
    super();
    this.pose = pose;
    this.animal = animal;
    this.scale = scale;
    this.order = findKeypoints(pose);
  }

  /** NaN where the point is not valid. */
  valid(keypoint: Keypoint, axis: number, animal = this.animal): Float32Array {
    return column(this.pose, this.pose.animals[animal], this.order[KEYPOINTS.indexOf(keypoint)], axis);
  }

  /** As JABS loads it: in files of versions 2 and 3, an invalid point keeps its stored place. */
  loaded(keypoint: Keypoint, axis: number, animal = this.animal): Float32Array {
    const own = this.pose.animals[animal];
    const coordinates = own.storedCoordinates ?? own.coordinates;
    return column(this.pose, { ...own, coordinates }, this.order[KEYPOINTS.indexOf(keypoint)], axis);
  }
}

/** Some runs of frames, end to end. Frames beyond either end of the recording may be among them, and give NaN. */
export class Scene extends Memory {
  readonly focus: Focus;
  readonly frames: Int32Array;
  private readonly points = new Map<Keypoint, Points>();

  constructor(focus: Focus, frames: Int32Array) {
    super();
    this.focus = focus;
    this.frames = frames;
  }

  series(valueAt: (index: number) => number): Series {
    const values = new Float64Array(this.frames.length);
    for (let i = 0; i < values.length; i++) values[i] = valueAt(i);
    return values;
  }

  /** This scene's part of a list with one value for each frame of the recording. */
  gather(all: ArrayLike<number>): Series {
    const { frames } = this;
    const values = new Float64Array(frames.length);
    for (let i = 0; i < values.length; i++) values[i] = frames[i] >= 0 && frames[i] < all.length ? all[frames[i]] : NaN;
    return values;
  }

  point(keypoint: Keypoint): Points {
    let points = this.points.get(keypoint);
    if (!points) {
      points = { x: this.gather(this.focus.loaded(keypoint, 0)), y: this.gather(this.focus.loaded(keypoint, 1)) };
      this.points.set(keypoint, points);
    }
    return points;
  }

  /** In the features' units. */
  distance(a: Points, b: Points): Series {
    const { scale } = this.focus;
    const values = new Float64Array(this.frames.length);
    for (let i = 0; i < values.length; i++) values[i] = scale * norm(a.x[i] - b.x[i], a.y[i] - b.y[i]);
    return values;
  }

  /** Central differences, one-sided at the ends of the recording. Not meaningful in the outermost frames of a run. */
  gradient({ x, y }: Points): Points {
    const { frames } = this;
    const last = this.focus.pose.frames - 1;
    const of = (values: Series) =>
      this.series((i) => {
        if (i === 0 || i === frames.length - 1) return NaN;
        if (frames[i] === 0) return values[i + 1] - values[i];
        return frames[i] === last ? values[i] - values[i - 1] : (values[i + 1] - values[i - 1]) / 2;
      });
    return { x: of(x), y: of(y) };
  }
}

export const presence = (scene: Scene): Series => scene.gather(scene.focus.pose.animals[scene.focus.animal].present);

export function whenPresent(scene: Scene, valueAt: (index: number) => number): Series {
  const present = scene.once(presence);
  return scene.series((i) => (present[i] > 0 ? valueAt(i) : NaN));
}

export const toFloat32 = ({ x, y }: Points): Points => ({ x: x.map(Math.fround), y: y.map(Math.fround) });

export interface Bodies {
  /** Null with fewer than three valid body points. */
  hulls: (Polygon | null)[];
  centroid: Points;
}

export function bodiesOf({ focus, frames }: Scene, animal = focus.animal): Bodies {
  const [xs, ys] = [0, 1].map((axis) => BODY.map((keypoint) => focus.valid(keypoint, axis, animal)));
  const points = new Float64Array(2 * BODY.length);
  const centroid = { x: new Float64Array(frames.length).fill(NaN), y: new Float64Array(frames.length).fill(NaN) };
  const hulls = Array.from(frames, (frame, i) => {
    if (frame < 0 || frame >= focus.pose.frames) return null;
    let count = 0;
    for (let keypoint = 0; keypoint < xs.length; keypoint++) {
      if (Number.isNaN(xs[keypoint][frame])) continue;
      points[2 * count] = xs[keypoint][frame];
      points[2 * count++ + 1] = ys[keypoint][frame];
    }
    if (count < 3) return null;
    const hull = convexHull(points, count);
    [centroid.x[i], centroid.y[i]] = centroidOf(hull);
    return hull;
  });
  return { hulls, centroid };
}

/** The angle at `b`, from the direction of `a` to that of `c`, between -360 and 360. */
export function angleAt(a: Points, b: Points, c: Points, i: number): number {
  return direction(c.x[i] - b.x[i], c.y[i] - b.y[i]) - direction(a.x[i] - b.x[i], a.y[i] - b.y[i]);
}

/** How far the head would have to turn to face a target. */
export function viewAngle(scene: Scene, target: Points): Series {
  const [nose, neck] = [scene.point('NOSE'), scene.point('BASE_NECK')];
  return scene.series((i) => wrap(angleAt(nose, neck, target, i)));
}
