import { type AnimalPose, column, type Pose } from '../../pose/pose.ts';
import type { SocialDescription } from './description.ts';
import { EPSILON, norm, type Rows, type Series } from './rows.ts';

export interface Points {
  x: Series;
  y: Series;
}

/** One animal of a recording. */
export interface Tracked {
  pose: Pose;
  animal: AnimalPose;
  description: SocialDescription;
  /** The description's units for each unit of the poses. */
  scale: number;
  /** In the description's units. */
  medianLength: number;
}

function meanOf({ pose, animal, scale }: Tracked, names: readonly string[], { frames }: Rows): Points {
  const [x, y] = [new Float64Array(frames.length), new Float64Array(frames.length)];
  const found = new Uint8Array(frames.length);
  for (const name of names) {
    const [xs, ys] = [0, 1].map((axis) => column(pose, animal, pose.keypoints.indexOf(name), axis));
    for (let row = 0; row < frames.length; row++) {
      if (Number.isNaN(xs[frames[row]])) continue;
      x[row] += xs[frames[row]];
      y[row] += ys[frames[row]];
      found[row]++;
    }
  }
  for (let row = 0; row < frames.length; row++) {
    x[row] *= scale / found[row];
    y[row] *= scale / found[row];
  }
  return { x, y };
}

/** An animal's body along some rows. */
export class Body {
  readonly rows: Rows;
  readonly upper: Points;
  readonly lower: Points;
  readonly center: Points;
  readonly length: Series;
  /** Of length 1. */
  readonly heading: Points;
  /** What its speeds, and its distances to a target, are divided by. */
  readonly unit: Series;
  private readonly tracked: Tracked;
  private readonly keypoints = new Map<string, Points>();

  constructor(tracked: Tracked, rows: Rows) {
    const { description, medianLength } = tracked;
    this.tracked = tracked;
    this.rows = rows;
    const upper = (this.upper = meanOf(tracked, description.upper, rows));
    const lower = (this.lower = meanOf(tracked, description.lower, rows));
    this.center = meanOf(tracked, description.center, rows);
    const [length, x, y] = [0, 1, 2].map(() => new Float64Array(rows.frames.length));
    for (let i = 0; i < length.length; i++) {
      length[i] = Math.max(EPSILON, norm(upper.x[i] - lower.x[i], upper.y[i] - lower.y[i]));
      x[i] = (upper.x[i] - lower.x[i]) / length[i];
      y[i] = (upper.y[i] - lower.y[i]) / length[i];
    }
    this.length = length;
    this.heading = { x, y };
    const { normalize } = description;
    this.unit = normalize === 'frame' ? length : length.map(() => (normalize === 'median' ? medianLength : 1));
  }

  keypoint(name: string): Points {
    const points = this.keypoints.get(name) ?? meanOf(this.tracked, [name], this.rows);
    this.keypoints.set(name, points);
    return points;
  }

  get earGap(): Series {
    const [left, right] = this.tracked.description.ears?.map((name) => this.keypoint(name)) ?? [];
    return this.rows.each((i) => (left ? norm(left.x[i] - right.x[i], left.y[i] - right.y[i]) / this.unit[i] : NaN));
  }

  /** A vector as its parts along and across the heading, in units. With `from`, the vector that leads from there. */
  inOwnFrame(to: Points, from?: Points): Points {
    const { heading, unit } = this;
    const [along, across] = [new Float64Array(unit.length), new Float64Array(unit.length)];
    for (let i = 0; i < unit.length; i++) {
      const x = from ? to.x[i] - from.x[i] : to.x[i];
      const y = from ? to.y[i] - from.y[i] : to.y[i];
      along[i] = (x * heading.x[i] + y * heading.y[i]) / unit[i];
      across[i] = (y * heading.x[i] - x * heading.y[i]) / unit[i];
    }
    return { x: along, y: across };
  }

  /** Where something is, seen from the center. */
  sees(points: Points): Points {
    return this.inOwnFrame(points, this.center);
  }

  get velocity(): Points {
    return this.inOwnFrame({ x: this.rows.rate(this.center.x), y: this.rows.rate(this.center.y) });
  }
}
