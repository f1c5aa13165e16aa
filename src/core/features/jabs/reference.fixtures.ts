// The definitions, written for clarity and not for speed, to test the real thing against.
import { polygonCentroid, polygonContains, polygonHull } from 'd3-polygon';
import { pointAt, type Pose } from '../../pose/pose.ts';
import { KEYPOINTS } from './skeleton.ts';

type Point = [number, number];

const NOWHERE: Point = [NaN, NaN];
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const mean = (values: number[]) => sum(values) / values.length;
const moment = (values: number[], power: number, center = mean(values)) =>
  mean(values.map((v) => (v - center) ** power));
const mod = (a: number) => ((a % 360) + 360) % 360;
const wrap = (a: number) => mod(a + 180) - 180;
const minus = (a: number[], b: number[]): Point => [a[0] - b[0], a[1] - b[1]];
const length = (v: Point) => Math.hypot(...v);
const dir = (v: Point) => (Math.atan2(v[1], v[0]) * 180) / Math.PI;
const angle = (a: Point, b: Point, c: Point) => dir(minus(c, b)) - dir(minus(a, b));
const least = <T>(items: T[], of: (item: T) => number) => items.toSorted((a, b) => of(a) - of(b))[0];
const edgesOf = (polygon: Point[]) => polygon.map((a, i) => [a, polygon[(i + 1) % polygon.length]]);

function summary(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const variance = sorted[0] === sorted.at(-1) ? 0 : moment(values, 2);
  return {
    mean: mean(values),
    median: (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2,
    std_dev: values.length > 0 ? Math.sqrt(variance) : NaN,
    min: sorted[0] ?? NaN,
    max: sorted.at(-1) ?? NaN,
    skew: variance > 0 ? moment(values, 3) / variance ** 1.5 : NaN,
    kurtosis: variance > 0 ? moment(values, 4) / variance ** 2 : NaN,
  };
}

export function linearWindow(series: ArrayLike<number>, frame: number, w: number): Record<string, number> {
  const n = 2 * w + 1;
  const raw = Array.from({ length: n }, (_, j) => series[frame - w + j] ?? NaN);
  const filled = raw.map((v) => v || 0);
  const center = filled.every((v) => v === filled[0]) ? filled[0] : mean(filled);
  const slope = sum(filled.map((v, j) => (v - center) * (j - w))) / sum(filled.map((_, j) => (j - w) ** 2));
  const hann = filled.map((_, j) => 0.5 - 0.5 * Math.cos((2 * Math.PI * j) / n));
  const v = filled.map((value, j) => (value - center - slope * (j - w)) * hann[j]);
  const part = (k: number, of: (x: number) => number) =>
    sum(v.map((value, j) => value * of((2 * Math.PI * j * k) / n)));
  const scale = Math.sqrt(30 * sum(hann.map((h) => h * h)));
  const P = Array.from({ length: w + 1 }, (_, k) => Math.hypot(part(k, Math.cos), part(k, Math.sin)) / scale);
  const f = (k: number) => k * (1 / (n * (1 / 30)));
  const bands = ['0.1Hz-1.0Hz', '1.0Hz-3.0Hz', '3.0Hz-5.0Hz', '5.0Hz-8.0Hz', '8.0Hz-15.0Hz'].map((band) => {
    const [low, high] = band.split('-').map(parseFloat);
    return [`fft_band-${band}`, mean(P.filter((_, k) => f(k) >= low && f(k) < high))];
  });
  const psd = summary(P);
  return {
    ...summary(raw.filter((value) => !Number.isNaN(value))),
    ...Object.fromEntries([...bands, ...Object.entries(psd).map(([name, value]) => [`psd_${name}`, value])]),
    psd_kurtosis: psd.kurtosis - 3,
    psd_sum: sum(P),
    psd_top_freq: f(P.indexOf(psd.max)),
  };
}

export function circularWindow(series: ArrayLike<number>, present: Uint8Array, frame: number, w: number) {
  const radians = Array.from(series, (degrees) => (degrees * Math.PI) / 180).filter(
    (value, t) => present[frame] && present[t] && Math.abs(t - frame) <= w && !Number.isNaN(value),
  );
  const resultant: Point = [mean(radians.map(Math.cos)), mean(radians.map(Math.sin))];
  return { mean: dir(resultant), std_dev: (Math.sqrt(-2 * Math.log(Math.min(1, length(resultant)))) * 180) / Math.PI };
}

function toSegment(p: Point, [a, b]: Point[]): number {
  const [edge, from] = [minus(b, a), minus(p, a)];
  const share = Math.max(0, Math.min(1, (edge[0] * from[0] + edge[1] * from[1]) / length(edge) ** 2));
  return length(minus(from, [share * edge[0], share * edge[1]]));
}

const signed = (polygon: Point[], p: Point) =>
  (polygonContains(polygon, p) ? 1 : -1) * Math.min(...edgesOf(polygon).map((edge) => toSegment(p, edge)));

const toFilled = (hull: Point[], p: Point) => Math.max(0, -signed(hull, p));

/** Two convex shapes are as far apart as the origin is from the hull of their differences. */
const gap = (a: Point[], b: Point[]) => toFilled(polygonHull(a.flatMap((p) => b.map((q) => minus(p, q))))!, [0, 0]);

/** Per-frame features of animal 0, without sines and cosines, for a pose with the fixtures' objects. */
export function perFrame(pose: Pose, t: number, s: number): Map<string, number> {
  const at = (name: string, frame = t, animal = 0) =>
    (pointAt(pose, pose.animals[animal], pose.keypoints.indexOf(name), frame) as Point | null) ?? NOWHERE;
  const hull = (frame = t, animal = 0) =>
    polygonHull(
      KEYPOINTS.slice(0, 10)
        .map((name) => at(name, frame, animal))
        .filter((p) => p !== NOWHERE),
    );
  const centroid = (frame = t, animal = 0) => (hull(frame, animal) ? polygonCentroid(hull(frame, animal)!) : NOWHERE);
  const rounded = (frame: number) => centroid(frame).map(Math.fround) as Point;
  const bearing = (frame: number) =>
    pose.animals[0].present[frame] ? dir(minus(at('BASE_NECK', frame), at('BASE_TAIL', frame))) : NaN;
  const [before, after] = [Math.max(0, t - 1), Math.min(pose.frames - 1, t + 1)];
  const gradient = (of: (frame: number) => Point) =>
    minus(of(after), of(before)).map((v) => v / (after - before)) as Point;
  const view = (target: Point) => wrap(angle(at('NOSE'), at('BASE_NECK'), target));
  const [corners, lixit, hopper] = pose.jabs!.staticObjects.map(({ points }) => points as Point[]);
  const byTime = [...Array(pose.frames).keys()].sort((a, b) => Math.abs(a - t) - Math.abs(b - t));
  const seen = byTime.find((frame) => hull(frame)) ?? t;
  const [tip, left, right] = least([lixit.slice(0, 3), lixit.slice(3)], ([p]) => length(minus(p, centroid(seen))));
  const spout = dir(minus(tip, [(left[0] + right[0]) / 2, (left[1] + right[1]) / 2]));

  const found = new Map<string, number>();
  KEYPOINTS.forEach((K, i) => {
    const g = gradient((frame) => at(K, frame));
    found.set(`point_mask point_mask ${K}`, Number(at(K) !== NOWHERE));
    found.set(`point_speeds ${K} speed`, 30 * s * length(g));
    found.set(`point_velocity_dirs ${K} velocity direction`, mod(dir(g) - bearing(t)) - 180);
    found.set(`lixit_distances distance to lixit ${K}`, s * length(minus(at(K), tip)));
    if (i < 10) found.set(`food_hopper food hopper ${K}`, s * signed(hopper, at(K)));
    for (const L of KEYPOINTS.slice(i + 1)) found.set(`pairwise_distances ${K}-${L}`, s * length(minus(at(K), at(L))));
  });
  for (const name of ['NOSE-BASE_NECK-LEFT_FRONT_PAW', 'BASE_TAIL-MID_TAIL-TIP_TAIL']) {
    const [a, b, c] = name.split('-').map((K) => at(K));
    found.set(`angles angle ${name}`, mod(angle(a, b, c)));
  }
  found.set('angular_velocity angular_velocity', 30 * wrap(bearing(t + 1) - bearing(t)));
  found.set('centroid_velocity_dir centroid_velocity_dir', wrap(dir(gradient(rounded)) - bearing(t)));
  found.set('centroid_velocity_mag centroid_velocity_mag', 30 * s * length(gradient(rounded)));
  found.set('lixit_bearings bearing to lixit', view(tip));
  const cosineToSpout = (v: Point) => Math.cos(((dir(v) - spout) * Math.PI) / 180);
  found.set('mouse_lixit_angle centroid - nose', cosineToSpout(minus(at('NOSE'), centroid())));
  found.set('mouse_lixit_angle base-tail - centroid', cosineToSpout(minus(centroid(), at('BASE_TAIL'))));

  const own = hull();
  const targets = {
    corner: own ? least(corners, (p) => toFilled(own, p)) : NOWHERE,
    center: own ? ([0, 1].map((axis) => mean(corners.map((p) => p[axis]))) as Point) : NOWHERE,
  };
  for (const [name, target] of Object.entries(targets)) {
    found.set(`corner_distances distance to ${name}`, own ? s * toFilled(own, target) : NaN);
    found.set(`corner_bearings bearing to ${name}`, view(target));
  }
  found.set('corner_distances distance to wall', s * signed(polygonHull(corners)!, centroid()));

  const others = [...pose.animals.keys()]
    .filter((animal) => animal > 0 && own && hull(t, animal) && !Number.isNaN(view([0, 0])))
    .map((animal) => ({ animal, gap: gap(own!, hull(t, animal)!), view: view(centroid(t, animal)) }));
  const closest = least(others, (other) => other.gap);
  const inView = least(
    others.filter((other) => Math.abs(other.view) <= 120),
    (other) => other.gap,
  );
  found.set('closest_distances closest social distance', closest?.gap ?? NaN);
  found.set('closest_fov_distances closest social distance in FoV', inView?.gap ?? NaN);
  found.set('closest_fov_angles angle of closest social distance in FoV', inView?.view ?? NaN);
  for (const [module, other] of Object.entries({
    social_pairwise_distances: closest,
    social_pairwise_fov_distances: inView,
  }))
    for (const K of ['NOSE', 'BASE_NECK', 'BASE_TAIL'])
      for (const L of ['NOSE', 'BASE_NECK', 'BASE_TAIL'])
        found.set(`${module} social dist. ${K}-${L}`, other ? s * length(minus(at(K), at(L, t, other.animal))) : NaN);
  return found;
}
