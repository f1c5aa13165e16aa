import { InputError } from '../../errors.ts';
import type { Pose } from '../../pose/pose.ts';
import type { FeatureSet } from '../feature-set.ts';
import { columnsOf, OPERATIONS } from './columns.ts';
import {
  type Extra,
  EXTRAS,
  type JabsDescription,
  type JabsOffer,
  offerOf,
  partsOf,
  usesExtra,
} from './description.ts';
import type { SegmentedAnimal } from './outlines.ts';
import { findKeypoints, Focus } from './scene.ts';
import { KEYPOINTS } from './skeleton.ts';
import { tableOf } from './table.ts';

/** What a pose file must have for each group of features. */
export const NEEDS: Record<Extra, string> = {
  social: 'several identities (JABS pose version 3 or later)',
  corners: "the arena's corners",
  lixit: 'a lixit',
  lixitAngles: 'a lixit given as three points',
  foodHopper: 'a food hopper',
  segmentation: 'segmentation',
};

const unitsOf = (description: JabsDescription) =>
  partsOf(description).some(({ units }) => units === 'cm') ? 'cm' : 'pixels';

/** Throws unless these features can be computed from this pose. */
export function checkJabsPose(description: JabsDescription, pose: Pose): void {
  findKeypoints(pose);
  checkJabsOffer(description, offerOf(pose));
}

export function checkJabsOffer(description: JabsDescription, offer: JabsOffer): void {
  const missing = EXTRAS.filter((extra) => usesExtra(description, extra) && !offer.extras.includes(extra));
  const lacking = missing.map((extra) => NEEDS[extra]);
  if (unitsOf(description) === 'cm' && !offer.hasScale) lacking.push('a scale in centimeters');
  if (lacking.length === 0) return;
  throw new InputError(
    `These jabs features need ${new Intl.ListFormat('en-US').format(lacking)}, which the poses do not have. ` +
      'Use a pose file that does, or train again without those features.',
  );
}

export function focusOn(pose: Pose, animal: number, units: JabsDescription['units']): Focus {
  return new Focus(pose, animal, units === 'cm' ? Math.fround(pose.cmPerPixel!) : 1);
}

/** JABS's features, version 17. They take no notice of the frame rate. */
export function jabsFeatures(description: JabsDescription): FeatureSet {
  const parts = partsOf(description).map((part) => ({ ...part, list: columnsOf(part) }));
  const places = parts.flatMap(({ list }, part) => list.map((column, index) => ({ part, index, column })));
  return {
    columns: places.map(({ part, column }) => (part > 0 ? `${column.name} (set ${part + 1})` : column.name)),
    keypoints: KEYPOINTS,
    dimensions: 2,
    units: unitsOf(description),
    table(pose, _fps, { animal, target }) {
      if (target !== undefined)
        throw new InputError('The jabs features describe one animal. Use the multiscale features for pairs.');
      checkJabsPose(description, pose);
      if (usesExtra(description, 'segmentation') && !(pose.animals[animal] as SegmentedAnimal).outlineMeasures)
        throw new Error('The outlines must be measured before segmentation features are computed.');
      const tables = parts.map(({ units, list, window, fft, windowSize }) =>
        tableOf(focusOn(pose, animal, units), list, window || fft ? windowSize : 0),
      );
      return {
        frames: pose.frames,
        read: (column, frames, out) => tables[places[column].part].read(places[column].index, frames, out),
      };
    },
    describe(index) {
      const { part, column } = places[index];
      const { feature, window } = column;
      const operation = window && OPERATIONS[window.family][window.operation][1];
      const span = 2 * parts[part].windowSize + 1;
      const text = operation ? `${feature.text}: ${operation} over ${span} frames` : feature.text;
      return { text, keypoints: [...feature.keypoints] };
    },
  };
}
