import { DEGREES } from './geometry.ts';
import type { Scene, Series } from './scene.ts';
import type { Keypoint } from './skeleton.ts';

/** A per-frame feature. Its column is called `<module> <name>`. */
export interface Feature {
  module: string;
  name: string;
  /** In plain words. */
  text: string;
  keypoints: readonly Keypoint[];
  /** What windows make of it: statistics and a spectrum, circular statistics, or nothing. */
  kind: 'linear' | 'circular' | 'mask';
  compute: (scene: Scene) => Series;
}

type Definition = Omit<Feature, 'kind'>;

export const linear = (definition: Definition): Feature => ({ ...definition, kind: 'linear' });

/** An angle in degrees, with its sine and cosine. */
export function circular(definition: Definition): Feature[] {
  const companion = (suffix: string, of: (radians: number) => number) =>
    linear({
      ...definition,
      name: `${definition.name} ${suffix}`,
      text: `${suffix} of the ${definition.text}`,
      compute(scene) {
        const degrees = scene.once(definition.compute);
        return scene.series((i) => of(degrees[i] / DEGREES));
      },
    });
  const angle: Feature = { ...definition, kind: 'circular', compute: (scene) => scene.once(definition.compute) };
  return [angle, companion('sine', Math.sin), companion('cosine', Math.cos)];
}
