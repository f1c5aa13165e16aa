import { InputError } from '../errors.ts';
import { suggestName } from '../expressions/nearest-name.ts';
import { column, type Pose } from '../pose/pose.ts';
import { interpolate, smooth, type Smoothing } from './clean.ts';
import { medianOf, type Path, type Vertex } from './series.ts';

export interface Preprocessing {
  aspect_ratio?: number;
  trim?: { start?: number; end?: number };
  likelihood?: number;
  interpolate?: number;
  smooth?: Smoothing & { points?: (Smoothing & { name: string })[] };
  rescale?: { from: string; to: string; meters: number };
}

export const UNITS_PER_METER = { m: 1, cm: 100, mm: 1000 };

type Place = { animal: number; keypoint: number } | { fixed: number[] };

/** An animal's own keypoints by their names, everyone's as "animal.keypoint", and landmarks as "name" or "name.1". */
function placesOf({ keypoints, animals, landmarks }: Pose, animal: number): Map<string, Place> {
  const places = new Map<string, Place>(keypoints.map((name, keypoint) => [name, { animal, keypoint }]));
  for (const { name, points } of landmarks)
    points.forEach((fixed, i) => places.set(points.length > 1 ? `${name}.${i + 1}` : name, { fixed }));
  animals.forEach(({ name: owner }, other) => {
    if (animals.length === 1 && owner === '0') return;
    keypoints.forEach((name, keypoint) => places.set(`${owner}.${name}`, { animal: other, keypoint }));
  });
  return places;
}

const shortened = (stored: number) => Math.round(stored * 1000) / 1000;

/** A file's 70.1 is stored as 70.099998. If every value is such a short decimal, those are what was written. */
const isShort = (values: Float32Array) =>
  values.every((stored) => Number.isNaN(stored) || Math.fround(shortened(stored)) === stored);

/** One animal's points after preprocessing. Each is cleaned when it is first asked for. */
export class Tracking {
  /** Paths cover the frames `[start, end)`. */
  readonly start: number;
  readonly end: number;
  readonly unit: string;
  /** Units per unit of the pose file. */
  readonly scale: number;
  readonly #pose: Pose;
  readonly #steps: Preprocessing;
  readonly #places: Map<string, Place>;
  readonly #paths = new Map<string, Path>();

  constructor(pose: Pose, animal: number, steps: Preprocessing, unit: keyof typeof UNITS_PER_METER = 'm', first = 0) {
    this.#pose = pose;
    this.#steps = steps;
    this.#places = placesOf(pose, animal);
    const { start = 0, end = pose.frames - 1 } = steps.trim ?? {};
    this.start = Math.max(first, start);
    this.end = Math.min(pose.frames, (end < 0 ? pose.frames - 1 + end : end) + 1);
    if (this.end <= this.start)
      throw new InputError(`trimming leaves nothing of its frames ${first} to ${pose.frames - 1}.`);
    const meters = steps.rescale ? this.#metersBy(steps.rescale) : pose.cmPerPixel && pose.cmPerPixel / 100;
    this.scale = meters ? meters * UNITS_PER_METER[unit] : 1;
    this.unit = meters ? unit : pose.dimensions === 3 ? 'units' : 'px';
  }

  get names(): string[] {
    return [...this.#places.keys()];
  }

  has(name: string): boolean {
    return this.#places.has(name);
  }

  path(name: string): Path {
    const path = this.#paths.get(name) ?? this.#clean(name, this.scale);
    this.#paths.set(name, path);
    return path;
  }

  fromFile([x, y]: readonly number[]): Vertex {
    return [x * (this.#steps.aspect_ratio ?? 1) * this.scale, y * this.scale];
  }

  toFile([x, y]: Vertex): Vertex {
    return [x / (this.#steps.aspect_ratio ?? 1) / this.scale, y / this.scale];
  }

  #metersBy({ from, to, meters }: NonNullable<Preprocessing['rescale']>): number {
    const [a, b] = [from, to].map((name) => this.#clean(name, 1).map(medianOf));
    const distance = Math.hypot(a[0] - b[0], a[1] - b[1]);
    if (distance > 0) return meters / distance;
    const cause = distance === 0 ? 'are in the same place' : 'are not both found';
    throw new InputError(`it cannot be rescaled, because “${from}” and “${to}” ${cause}.`);
  }

  #clean(name: string, scale: number): Path {
    const place = this.#places.get(name);
    if (!place) throw new InputError(`it has no point “${name}”.${suggestName(name, this.names)}`);
    const [pose, steps, { start, end }] = [this.#pose, this.#steps, this];
    return Array.from({ length: pose.dimensions }, (_, axis) => {
      const factor = scale * (axis === 0 ? (steps.aspect_ratio ?? 1) : 1);
      let values: Float64Array = new Float64Array(end - start);
      if ('fixed' in place) return values.fill((place.fixed[axis] ?? NaN) * factor);
      const animal = pose.animals[place.animal];
      const stored = column(pose, animal, place.keypoint, axis);
      const confidence = steps.likelihood ? animal.confidence?.subarray(place.keypoint * pose.frames) : undefined;
      const written = isShort(stored) ? shortened : Number;
      const least = Math.fround(steps.likelihood ?? 0);
      for (let frame = start; frame < end; frame++)
        values[frame - start] = !confidence || confidence[frame] >= least ? written(stored[frame]) * factor : NaN;
      if (steps.interpolate) values = interpolate(values, steps.interpolate);
      const own = steps.smooth?.points?.find((point) => point.name === name);
      return steps.smooth ? smooth(values, { ...steps.smooth, ...own }) : values;
    });
  }
}
