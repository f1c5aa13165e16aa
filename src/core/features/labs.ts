import { InputError } from '../errors.ts';
import type { FeatureSet } from './feature-set.ts';

/** The columns of several labs' sets, side by side. Only one lab's set can be computed on a pose. */
export function labFeatures(tag: string, labs: readonly { lab: string; set: FeatureSet }[]): FeatureSet {
  const columns = labs.flatMap(({ lab, set }) => set.columns.map((name, index) => ({ lab, set, name, index })));
  return {
    columns: columns.map(({ lab, name }) => `${lab}: ${name}`),
    keypoints: [],
    dimensions: labs[0].set.dimensions,
    units: labs.every(({ set }) => set.units === 'cm') ? 'cm' : 'body lengths',
    table() {
      throw new InputError(
        `This file holds a model for each "${tag}". Run it in a project whose recordings have that tag.`,
      );
    },
    describe(column) {
      const { lab, set, index } = columns[column];
      const own = set.describe(index);
      return { ...own, text: `${own.text} (${lab})` };
    },
  };
}
