import { InputError } from '../errors.ts';
import { suggestName } from '../expressions/nearest-name.ts';
import { type AnimalPose, column, type PoseShape } from '../pose/pose.ts';
import { uniformFilter } from './filters.ts';
import type { CleaningSettings } from './settings.ts';

export function indexOfPart(names: readonly string[], name: string): number {
  const index = names.indexOf(name);
  if (index < 0) throw new InputError(`The pose has no part called “${name}”.${suggestName(name, names)}`);
  return index;
}

/** Frame by frame. */
export function meanOf(columns: readonly Float32Array[]): Float32Array {
  const mean = new Float32Array(columns[0].length);
  for (const values of columns) for (let i = 0; i < mean.length; i++) mean[i] += values[i] / columns.length;
  return mean;
}

/** The singles and the counterparts, in the order of their columns. */
export function trackedParts(keypoints: readonly string[], { singles, counterparts }: CleaningSettings): string[] {
  const sides = Object.values(counterparts).flat();
  const names = Object.keys(counterparts);
  const own = singles.length > 0 ? singles : keypoints.filter((name) => !sides.includes(name));
  return [...new Set(own.filter((name) => !names.includes(name))), ...names];
}

/** Reads parts one at a time, so that only one part's likelihoods are held. The coordinates are copies. */
export function partReader(pose: PoseShape, animal: AnimalPose, settings: CleaningSettings) {
  const { frames } = pose;
  const counterparts = new Map(Object.entries(settings.counterparts));
  const axesOf = (keypoint: string) =>
    Array.from({ length: pose.dimensions }, (_, axis) =>
      column(pose, animal, indexOfPart(pose.keypoints, keypoint), axis),
    );

  /** A missing point has 0, and one without a score, as when a person placed it, has 1. */
  function ownLikelihood(keypoint: string): Float32Array {
    const [xs] = axesOf(keypoint);
    const first = pose.keypoints.indexOf(keypoint) * frames;
    const likelihood = new Float32Array(frames);
    for (let i = 0; i < frames; i++) {
      const score = animal.confidence ? animal.confidence[first + i] : 1;
      if (!Number.isNaN(xs[i])) likelihood[i] = Number.isNaN(score) ? 1 : score;
    }
    return likelihood;
  }

  /** Counterparts that are connected are averaged side by side, so they change sides together. */
  function likelihoodOf(part: string, side?: 0 | 1): Float32Array {
    const keypoint = side === undefined ? part : (counterparts.get(part)?.[side] ?? part);
    const group = settings.connectedParts.find((names) => names.includes(part) || names.includes(keypoint));
    if (!group) return ownLikelihood(keypoint);
    return meanOf(
      group.map((name) => {
        const sides = counterparts.get(name);
        if (!sides || side !== undefined) return ownLikelihood(sides?.[side ?? 0] ?? name);
        const [left, right] = sides.map(ownLikelihood);
        return left.map((value, i) => Math.max(value, right[i]));
      }),
    );
  }

  return (part: string): { axes: Float32Array[]; likelihood: Float32Array } => {
    const sides = counterparts.get(part);
    const axes = axesOf(sides?.[0] ?? part).map((values) => values.slice());
    const likelihood = likelihoodOf(part, sides && 0);
    if (sides) {
      const [rightAxes, right] = [axesOf(sides[1]), likelihoodOf(part, 1)];
      const lead = uniformFilter(
        right.map((value, i) => value - likelihood[i]),
        settings.orientationWindow,
      );
      for (let i = 0; i < frames; i++) {
        // A tie goes to the left, whatever rounding the running mean has gathered.
        if (lead[i] <= 1e-6) continue;
        likelihood[i] = right[i];
        for (let axis = 0; axis < axes.length; axis++) axes[axis][i] = rightAxes[axis][i];
      }
    }
    for (const values of axes) {
      for (let i = 0; i < frames; i++) if (!animal.present[i] || !Number.isFinite(values[i])) values[i] = NaN;
    }
    return { axes, likelihood };
  };
}
