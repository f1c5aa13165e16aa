import { InputError } from '../../errors.ts';
import type { Pose } from '../../pose/pose.ts';
import type { FeatureSet } from '../feature-set.ts';
import { columnsOf, OPERATIONS } from './columns.ts';
import { type Extra, type JabsDescription, offerOf } from './description.ts';
import type { SegmentedAnimal } from './outlines.ts';
import { findKeypoints, Focus } from './scene.ts';
import { KEYPOINTS } from './skeleton.ts';
import { tableOf } from './table.ts';

const NEEDS: Record<Extra, string> = {
  social: 'several identities (JABS pose version 3 or later)',
  corners: "the arena's corners",
  lixit: 'a lixit',
  lixitAngles: 'a lixit given as three points',
  foodHopper: 'a food hopper',
  segmentation: 'segmentation',
};

/** Throws unless these features can be computed from this pose. */
export function checkJabsPose({ extras, units }: JabsDescription, pose: Pose): void {
  findKeypoints(pose);
  const offer = offerOf(pose);
  const lacking = extras.filter((extra) => !offer.extras.includes(extra)).map((extra) => NEEDS[extra]);
  if (units === 'cm' && !offer.hasScale) lacking.push('a scale in centimeters');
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
  const { units, windowSize, extras, window, fft } = description;
  const columns = columnsOf(description);
  return {
    columns: columns.map(({ name }) => name),
    keypoints: KEYPOINTS,
    dimensions: 2,
    units,
    table(pose, _fps, { animal, target }) {
      if (target !== undefined)
        throw new InputError('The jabs features describe one animal. Use the multiscale features for pairs.');
      checkJabsPose(description, pose);
      if (extras.includes('segmentation') && !(pose.animals[animal] as SegmentedAnimal).outlineMeasures)
        throw new Error('The outlines must be measured before segmentation features are computed.');
      return tableOf(focusOn(pose, animal, units), columns, window || fft ? windowSize : 0);
    },
    describe(index) {
      const { feature, window } = columns[index];
      const operation = window && OPERATIONS[window.family][window.operation][1];
      const text = operation ? `${feature.text}: ${operation} over ${2 * windowSize + 1} frames` : feature.text;
      return { text, keypoints: [...feature.keypoints] };
    },
  };
}
