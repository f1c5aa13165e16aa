import { z } from 'zod';
import type { PoseSurvey } from '../pose/anatomy-survey.ts';
import type { FeatureSet } from './feature-set.ts';
import { describeJabsFromSurvey, jabsSchema } from './jabs/description.ts';
import { jabsFeatures } from './jabs/jabs.ts';
import { describeMultiscale, multiscaleSchema } from './multiscale/description.ts';
import { multiscaleFeatures } from './multiscale/multiscale.ts';

export const featureDescriptionSchema = z.discriminatedUnion('name', [multiscaleSchema, jabsSchema]);

/** Plain JSON from which the same columns can be computed again. */
export type FeatureDescription = z.infer<typeof featureDescriptionSchema>;

export type FeatureSetName = FeatureDescription['name'];

/** The description of a feature set, fitted to the poses that were surveyed. */
export function describeFeatures(name: FeatureSetName, survey: PoseSurvey): FeatureDescription {
  switch (name) {
    case 'multiscale':
      return describeMultiscale(survey);
    case 'jabs':
      return describeJabsFromSurvey(survey);
  }
}

export function featureSetOf(description: FeatureDescription): FeatureSet {
  switch (description.name) {
    case 'multiscale':
      return multiscaleFeatures(description);
    case 'jabs':
      return jabsFeatures(description);
  }
}
