import { suggestName } from '../../core/expressions/nearest-name.ts';
import { automaticSettings } from '../../core/mapping/automatic.ts';
import { partReader, trackedParts } from '../../core/mapping/parts.ts';
import { type CleaningSettings, DEFAULT_SPECTRA, type SpectraSettings } from '../../core/mapping/settings.ts';
import { bestSeenAnimal } from '../../core/pose/anatomy.ts';
import { emptyAnimal, type Pose } from '../../core/pose/pose.ts';
import type { MapPlan } from '../../formats/map-plan/schema.ts';
import { PlanMistake, type PlanPath } from '../../formats/plan/mistake.ts';
import type { Recording } from '../recording.ts';

interface Named {
  name: string;
  path: PlanPath;
}

function namesIn(value: unknown, path: PlanPath): Named[] {
  if (typeof value === 'string') return [{ name: value, path }];
  if (Array.isArray(value)) return value.flatMap((part, i) => namesIn(part, [...path, i]));
  if (!value || typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, part]) =>
    typeof part === 'string' ? [] : namesIn(part, [...path, key]),
  );
}

function checkNames(named: readonly Named[], known: readonly string[], noun: string): void {
  for (const { name, path } of named) {
    if (!known.includes(name)) throw new PlanMistake(path, `there is no ${noun} “${name}”.${suggestName(name, known)}`);
  }
}

/** The parts that the plan chooses, if it does. */
export const partsIn = ({ cleaning }: MapPlan) => ({
  singles: cleaning?.singles ?? [],
  counterparts: cleaning?.counterparts ?? {},
});

/** Wherever the plan uses a part. */
export function partsNamed({ cleaning, features }: MapPlan): Named[] {
  const { defined_points, centerline } = cleaning ?? {};
  return [...namesIn({ defined_points, centerline }, ['cleaning']), ...namesIn(features, ['features'])];
}

export function checkParts(plan: MapPlan, cleaning: CleaningSettings, keypoints: readonly string[]): void {
  const made = [...Object.keys(cleaning.counterparts), ...Object.keys(cleaning.definedPoints)];
  const parts = plan.cleaning?.singles ? trackedParts(keypoints, cleaning) : keypoints;
  checkNames(partsNamed(plan), [...parts, ...made], 'part');
  checkNames(namesIn(plan.cleaning?.connected_parts, ['cleaning', 'connected_parts']), [...keypoints, ...made], 'part');
  if (cleaning.centerline.length === 1)
    throw new PlanMistake(['cleaning', 'centerline'], '“centerline” takes two parts, such as [abdomen, head].');
}

/** The best-seen animal, with the parts as its keypoints. */
function poseOfParts(pose: Pose, cleaning: CleaningSettings): Pose {
  const source = bestSeenAnimal(pose) ?? pose.animals[0];
  const { frames, dimensions } = pose;
  const shape = { frames, dimensions, keypoints: trackedParts(pose.keypoints, cleaning) };
  const confidence = new Float32Array(shape.keypoints.length * frames);
  const animal = { ...emptyAnimal(shape, source.name), present: source.present, confidence };
  const read = partReader(pose, source, cleaning);
  shape.keypoints.forEach((part, i) => {
    const { axes, likelihood } = read(part);
    axes.forEach((values, axis) => animal.coordinates.set(values, (i * dimensions + axis) * frames));
    confidence.set(likelihood, i * frames);
  });
  return { ...shape, edges: [], landmarks: [], animals: [animal] };
}

/** Where the plan chooses the parts, the automatic features are made of those. */
export function automaticFor(plan: MapPlan, { pose, fps }: Recording, lowestFps: number): SpectraSettings {
  const chosen = partsIn(plan);
  const named = namesIn(chosen, ['cleaning']);
  checkNames(named, pose.keypoints, 'keypoint');
  const own = named.length > 0 ? poseOfParts(pose, { ...DEFAULT_SPECTRA.cleaning, ...chosen }) : pose;
  return automaticSettings(own, fps, lowestFps);
}
