import { InputError } from '../../core/errors.ts';
import { canonicalName } from '../../core/pose/anatomy-names.ts';
import { emptyAnimal, type Pose } from '../../core/pose/pose.ts';
import { BODY_KEYPOINTS, JABS_KEYPOINTS } from './pose-skeleton.ts';

/** Pairs of one of JABS's keypoints and the poses' keypoint that stands for it; '' for none. */
export type JabsMapping = readonly (readonly [string, string])[];

/** For each of JABS's keypoints, the index of the one that was chosen for it, else of one named like it, else -1. */
export function jabsSources(keypoints: readonly string[], mapping: JabsMapping = []): number[] {
  const chosen = new Map(mapping.map(([name, source]) => [name.toUpperCase(), source]));
  for (const [name, source] of chosen) {
    if (!JABS_KEYPOINTS.includes(name))
      throw new InputError(`JABS has no keypoint "${name}". It has: ${JABS_KEYPOINTS.join(', ')}.`);
    if (source !== '' && !keypoints.includes(source))
      throw new InputError(`The poses have no keypoint "${source}". They have: ${keypoints.join(', ')}.`);
  }
  const isFree = (own: string) => ![...chosen.values()].includes(own);
  return JABS_KEYPOINTS.map((name) => {
    if (chosen.has(name)) return keypoints.indexOf(chosen.get(name)!);
    const same = keypoints.findIndex((own) => isFree(own) && own.toUpperCase() === name);
    return same >= 0 ? same : keypoints.findIndex((own) => isFree(own) && canonicalName(own) === canonicalName(name));
  });
}

/** JABS counts an animal as present only where it has three points off the tail. */
export const isEnoughForJabs = (sources: readonly number[]): boolean =>
  sources.slice(0, BODY_KEYPOINTS).filter((source) => source >= 0).length >= 3;

/** The pose with JABS's keypoints; those without a source are missing throughout. */
export function onJabsSkeleton(pose: Pose, sources: readonly number[]): Pose {
  const { frames, dimensions } = pose;
  const shape = { frames, dimensions, keypoints: [...JABS_KEYPOINTS] };
  const animals = pose.animals.map(({ name, coordinates, confidence, present }) => {
    const animal = { ...emptyAnimal(shape, name), present };
    if (confidence) animal.confidence = new Float32Array(sources.length * frames);
    sources.forEach((from, to) => {
      if (from < 0) return;
      const size = dimensions * frames;
      animal.coordinates.set(coordinates.subarray(from * size, (from + 1) * size), to * size);
      if (confidence) animal.confidence?.set(confidence.subarray(from * frames, (from + 1) * frames), to * frames);
    });
    return animal;
  });
  return { ...pose, ...shape, edges: [], animals };
}
