import { type AnimalPose, column, type Pose } from '../../pose/pose.ts';
import type { MultiscaleDescription } from './description.ts';
import type { Measurements } from './measurements.ts';
import {
  absolute,
  angle,
  bridged,
  norm,
  root,
  between,
  direction,
  meanOf,
  rate,
  scaled,
  type Series,
  shifted,
  type Vectors,
} from './series.ts';
import type { Timeline } from './timeline.ts';

const MAX_GAP_SECONDS = 0.5;
const MAX_PLACE_GAP_SECONDS = 2;
const LAG_SECONDS = 0.04;
const MAX_LAG_SECONDS = 1;

/** What the animals of one recording have in common. */
export interface Setting {
  pose: Pose;
  fps: number;
  description: MultiscaleDescription;
  measurements: Measurements;
  timeline: Timeline;
}

export const framesIn = (seconds: number, fps: number) => Math.max(1, Math.round(seconds * fps));

/** The most frames that a signal looks ahead or back. */
export const signalReach = (fps: number) => framesIn(MAX_PLACE_GAP_SECONDS, fps) + framesIn(MAX_LAG_SECONDS, fps) + 1;

/** Keeps what several signals share. */
export class Memo<T> {
  private readonly known = new Map<string, T>();

  get(key: string, compute: () => T): T {
    if (!this.known.has(key)) this.known.set(key, compute());
    return this.known.get(key) as T;
  }
}

/** One animal along a timeline, in body lengths, with short gaps bridged. */
export class Body {
  private readonly setting: Setting;
  private readonly animal: AnimalPose;
  private readonly memo = new Memo<Vectors>();
  private readonly series = new Memo<Series>();

  constructor(setting: Setting, animal: AnimalPose) {
    this.setting = setting;
    this.animal = animal;
  }

  point(name: string): Vectors {
    const { pose, fps, timeline, measurements } = this.setting;
    return this.memo.get(`point ${name}`, () =>
      Array.from({ length: pose.dimensions }, (_, axis) => {
        const values = column(pose, this.animal, pose.keypoints.indexOf(name), axis);
        return scaled(timeline.take(values, framesIn(MAX_GAP_SECONDS, fps)), 1 / measurements.bodyLength);
      }),
    );
  }

  get front(): Vectors {
    return this.point(this.setting.description.anatomy.front);
  }

  get back(): Vectors {
    return this.point(this.setting.description.anatomy.back);
  }

  get center(): Vectors {
    return this.memo.get('center', () => {
      const { points, anatomy } = this.setting.description;
      const trunk = points.filter((name) => !anatomy.tail.includes(name)).map((name) => this.point(name));
      return this.front.map((_, axis) => meanOf(trunk.map((point) => point[axis])));
    });
  }

  /** From the back to the front; where either is missing, from the back to the center or the center to the front. */
  get heading(): Vectors {
    return this.memo.get('heading', () => {
      const [rear, fore] = [between(this.back, this.center), between(this.center, this.front)];
      return direction([0, 1].map((axis) => meanOf([rear[axis], fore[axis]])));
    });
  }

  /** Where the head points: from the center to the front. */
  get gaze(): Vectors {
    return this.memo.get('gaze', () => direction(between(this.center, this.front)));
  }

  /** The center on the ground, with longer gaps bridged: roughly where the animal is, even while it is lost. */
  get place(): Vectors {
    const maxGap = framesIn(MAX_PLACE_GAP_SECONDS, this.setting.fps);
    return this.memo.get('place', () => this.center.slice(0, 2).map((axis) => bridged(axis, maxGap)));
  }

  /** The speed in a straight line from where it was `seconds` ago to where it will be in as many. */
  travel(seconds: number): Series {
    return this.series.get(`travel ${seconds}`, () => norm(this.place.map((axis) => this.rate(axis, seconds))));
  }

  get turningSize(): Series {
    return this.series.get('turning', () => root(absolute(this.turning(this.heading))));
  }

  velocityOf(name: string): Vectors {
    return this.memo.get(`velocity ${name}`, () => this.point(name).map((axis) => this.rate(axis)));
  }

  /** The mean of the keypoints' velocities, which unlike the center does not jump when one goes missing. */
  get velocity(): Vectors {
    return this.memo.get('velocity', () => {
      const { points, anatomy } = this.setting.description;
      const trunk = points.filter((name) => !anatomy.tail.includes(name)).map((name) => this.velocityOf(name));
      return this.front.map((_, axis) => meanOf(trunk.map((point) => point[axis])));
    });
  }

  rate(series: Series, seconds = LAG_SECONDS): Series {
    return rate(series, framesIn(seconds, this.setting.fps), this.setting.fps);
  }

  /** How fast a direction turns to the right, in radians per second. */
  turning(vectors: Vectors, seconds = LAG_SECONDS): Series {
    const lag = framesIn(seconds, this.setting.fps);
    const at = (by: number) => vectors.slice(0, 2).map((axis) => shifted(axis, by));
    return scaled(angle(at(-lag), at(lag)), this.setting.fps / (2 * lag));
  }

  /** The share of the keypoints that the tracker did not find. */
  get missing(): Series {
    return this.series.get('missing', () => this.countMissing());
  }

  private countMissing(): Series {
    const { pose, timeline, description } = this.setting;
    const share = new Float32Array(timeline.length);
    for (const name of description.points) {
      const values = timeline.take(column(pose, this.animal, pose.keypoints.indexOf(name), 0));
      for (let i = 0; i < share.length; i++) if (Number.isNaN(values[i])) share[i] += 1 / description.points.length;
    }
    return share;
  }
}
