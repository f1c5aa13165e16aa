import type { Landmark } from '../../pose/pose.ts';
import type { FeatureSubject } from '../feature-set.ts';
import { Body, Memo, type Setting } from './body.ts';
import { choose, distance, leastOf, type Series, type Vectors } from './series.ts';

/** The subject and what surrounds it, along a timeline. */
export class Scene {
  readonly setting: Setting;
  readonly self: Body;
  private readonly others: Body[];
  private nearest?: Int16Array;
  private readonly memo = new Memo<Vectors>();

  constructor(setting: Setting, { animal, target }: FeatureSubject) {
    const { animals } = setting.pose;
    this.setting = setting;
    this.self = new Body(setting, animals[animal]);
    this.others = animals
      .filter((_, index) => (target === undefined ? index !== animal : index === target))
      .map((other) => new Body(setting, other));
  }

  /** Something about the target or, without one, about whichever animal is nearest in each frame. */
  other(series: (body: Body) => Series): Series {
    if (this.others.length === 1) return series(this.others[0]);
    this.nearest ??= leastOf(this.gaps(), this.setting.timeline.length).which;
    return choose(this.nearest, (index) => series(this.others[index]));
  }

  private gaps(): Series[] {
    return this.others.map((other) => distance(this.self.center, other.center));
  }

  /** The point of a landmark that is nearest to the subject's front; without a name, of any landmark. */
  landmark(name?: string): Vectors {
    return this.memo.get(name === undefined ? 'any' : `named ${name}`, () => {
      const { landmarks, bodyLength } = this.setting.measurements;
      const wanted = landmarks.filter((landmark) => name === undefined || landmark.name === name);
      return nearestPoints(this.self.front, segmentsOf(wanted, bodyLength));
    });
  }

  /** The point nearest to the subject's center on the edge of the area that the animals cover. */
  get edge(): Vectors {
    return this.memo.get('edge', () => {
      const { extent, bodyLength } = this.setting.measurements;
      const [[left, right], [top, bottom]] = extent;
      const points = [left, right, right, left].map((x, corner) => [x, corner < 2 ? top : bottom]);
      return nearestPoints(this.self.center, segmentsOf([{ name: '', points, polygon: true }], bodyLength));
    });
  }
}

/** The sides of the polygons, and the lone points as segments of no length; each is [x, y, dx, dy]. */
function segmentsOf(landmarks: Landmark[], bodyLength: number): number[][] {
  return landmarks.flatMap(({ points, polygon }) =>
    points.map(([x, y], i) => {
      const [nextX, nextY] = points[polygon ? (i + 1) % points.length : i];
      return [x, y, nextX - x, nextY - y].map((value) => value / bodyLength);
    }),
  );
}

function nearestPoints([xs, ys]: Vectors, segments: number[][]): Vectors {
  const nearestX = new Float32Array(xs.length).fill(NaN);
  const nearestY = nearestX.slice();
  const least = new Float64Array(xs.length).fill(Infinity);
  for (const [x, y, dx, dy] of segments) {
    const inverse = dx === 0 && dy === 0 ? 0 : 1 / (dx * dx + dy * dy);
    for (let i = 0; i < xs.length; i++) {
      const part = Math.min(1, Math.max(0, ((xs[i] - x) * dx + (ys[i] - y) * dy) * inverse));
      const gapX = x + part * dx - xs[i];
      const gapY = y + part * dy - ys[i];
      if (!(gapX * gapX + gapY * gapY < least[i])) continue;
      least[i] = gapX * gapX + gapY * gapY;
      nearestX[i] = x + part * dx;
      nearestY[i] = y + part * dy;
    }
  }
  return [nearestX, nearestY];
}
