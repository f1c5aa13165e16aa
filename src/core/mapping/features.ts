import { InputError } from '../errors.ts';
import { type CleanPose, distanceBetween, sizeOfUnit } from './clean.ts';
import { absoluteGradient, moving, type Series, uniformFilter } from './filters.ts';
import { indexOfPart } from './parts.ts';
import type { FeatureSettings, Measure } from './settings.ts';

/** A feature of a part that was never seen is NaN throughout; no other has gaps. */
export interface Features {
  names: string[];
  columns: Float32Array[];
}

type Feature = [name: string, values: Float32Array];
type Lists = Pick<FeatureSettings, 'pose' | 'distance' | 'angle'>;

const TRAVEL_SECONDS = 0.2;

/** The allowance keeps a span of exactly 9 frames from rounding up to 10. */
export const framesIn = (milliseconds: number, fps: number): number =>
  Math.max(1, Math.ceil((fps * milliseconds) / 1000 - 1e-9));

/** At `corner`, from 0 to π. */
function angleBetween(first: Float32Array[], corner: Float32Array[], second: Float32Array[]): Float32Array {
  return corner[0].map((_, i) => {
    let [dot, firstSquares, secondSquares] = [0, 0, 0];
    for (let axis = 0; axis < corner.length; axis++) {
      const [u, v] = [first[axis][i] - corner[axis][i], second[axis][i] - corner[axis][i]];
      dot += u * v;
      firstSquares += u * u;
      secondSquares += v * v;
    }
    return Math.atan2(Math.sqrt(Math.max(0, firstSquares * secondSquares - dot * dot)), dot);
  });
}

function combined(how: 'avg' | 'min' | 'max', members: Float32Array[]): Float32Array {
  const seen = members.filter((values) => !Number.isNaN(values[0]));
  if (seen.length === 0) return members[0];
  const join = { avg: (a: number, b: number) => a + b, min: Math.min, max: Math.max }[how];
  const joined = seen.reduce((all, values) => all.map((value, i) => join(value, values[i])));
  return how === 'avg' ? joined.map((sum) => sum / seen.length) : joined;
}

function measurer(clean: CleanPose, { lengthUnit }: FeatureSettings) {
  const { dimensions } = clean;
  const unit = clean.known.includes(1) ? sizeOfUnit(lengthUnit, clean.bodyLength) : 1;
  const inUnits = (values: Float32Array) => {
    const scaled = new Float32Array(values.length);
    for (let i = 0; i < scaled.length; i++) scaled[i] = values[i] / unit;
    return scaled;
  };
  const axesOf = (part: string) => {
    const first = indexOfPart(clean.parts, part) * dimensions;
    return clean.columns.slice(first, first + dimensions);
  };
  function measure(kind: 'distance' | 'angle', wanted: Measure): Feature {
    if (!Array.isArray(wanted)) {
      const members = wanted.of.map((parts) => measure(kind, parts));
      if (members.length === 0) throw new InputError(`A group of ${kind}s is empty.`);
      const name = `${wanted.combine}(${members.map(([own]) => own).join(',')})`;
      return [
        name,
        combined(
          wanted.combine,
          members.map(([, values]) => values),
        ),
      ];
    }
    const [name, needed] = [wanted.join('-'), kind === 'angle' ? 3 : 2];
    if (wanted.length !== needed) throw new InputError(`The ${kind} “${name}” must name ${needed} parts.`);
    const [a, b, c] = wanted.map(axesOf);
    return [name, kind === 'angle' ? angleBetween(a, b, c) : inUnits(distanceBetween(a, b))];
  }
  function* listed(lists: Lists, suffix = ''): Generator<Feature> {
    for (const part of lists.pose) {
      for (const [axis, values] of axesOf(part).entries())
        yield [`pose${suffix}.${part}_${'xyz'[axis]}`, inUnits(values)];
    }
    for (const kind of ['distance', 'angle'] as const) {
      for (const wanted of lists[kind]) {
        const [name, values] = measure(kind, wanted);
        yield [`${kind}${suffix}.${name}`, values];
      }
    }
  }
  return { listed, axesOf, inUnits };
}

function collect(features: Feature[]): Features {
  return { names: features.map(([name]) => name), columns: features.map(([, values]) => values) };
}

function shifted(values: Float32Array, by: number): Float32Array {
  const out = new Float32Array(values.length);
  for (let i = 0; i < out.length; i++) out[i] = values[Math.max(0, Math.min(out.length - 1, i + by))];
  return out;
}

/** What the spectra are taken of. */
export function snapshotFeatures(clean: CleanPose, fps: number, settings: FeatureSettings): Features {
  const { listed, axesOf, inUnits } = measurer(clean, settings);
  const features = [...listed(settings)];
  if (settings.height.length > 0 && clean.dimensions < 3)
    throw new InputError('Heights need a 3-D pose, and this one is 2-D.');
  for (const part of settings.height) features.push([`height.${part}`, inUnits(axesOf(part)[2])]);
  const reach = Math.max(1, Math.round((TRAVEL_SECONDS * fps) / 2));
  const rounding = (TRAVEL_SECONDS * fps) / (2 * reach);
  for (const part of settings.travel) {
    const [before, after] = [-reach, reach].map((by) => axesOf(part).map((values) => shifted(values, by)));
    features.push([`travel.${part}`, inUnits(distanceBetween(before, after)).map((value) => value * rounding)]);
  }
  if (features.length === 0) throw new InputError('No features are chosen. List some parts, distances or angles.');
  return collect(features);
}

/** How fast a series changes, per millisecond, once smoothed over `span` frames. */
export function rateOfChange<T extends Series>(values: T, span: number, fps: number): T {
  return absoluteGradient(uniformFilter(values, span), 1000 / fps);
}

function* gradients(clean: CleanPose, fps: number, settings: FeatureSettings): Generator<Feature> {
  const lists = { pose: settings.poseDelta, distance: settings.distanceDelta, angle: settings.angleDelta };
  for (const [name, values] of measurer(clean, settings).listed(lists, '_delta')) {
    for (const scale of settings.deltaScales) {
      yield [`${name}.s${scale}`, rateOfChange(values, settings.deltaSpan || framesIn(scale, fps), fps)];
    }
  }
}

export function gradientFeatures(clean: CleanPose, fps: number, settings: FeatureSettings): Features {
  return collect([...gradients(clean, fps, settings)]);
}

/** The sum of the gradient features; of the snapshot features' gradients if none are listed. */
export function movementSignal(clean: CleanPose, fps: number, settings: FeatureSettings): Float32Array {
  const { pose, distance, angle, travel, poseDelta, distanceDelta, angleDelta } = settings;
  const anyListed = poseDelta.length + distanceDelta.length + angleDelta.length > 0;
  const used = anyListed
    ? settings
    : { ...settings, poseDelta: [...pose, ...travel], distanceDelta: distance, angleDelta: angle };
  const sum = new Float32Array(clean.frames);
  for (const [, values] of gradients(clean, fps, used)) {
    if (!Number.isNaN(values[0])) for (let i = 0; i < sum.length; i++) sum[i] += values[i];
  }
  return sum;
}

export function movingFeatures({ names, columns }: Features, fps: number, { windowSizes }: FeatureSettings): Features {
  return collect(
    (['mean', 'std'] as const).flatMap((statistic) =>
      names.flatMap((name, i) =>
        windowSizes.map((size): Feature => [
          `${statistic}.${name}.w${size}`,
          moving(statistic, columns[i], framesIn(size, fps)),
        ]),
      ),
    ),
  );
}
