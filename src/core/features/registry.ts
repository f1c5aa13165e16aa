import { z } from 'zod';
import type { PoseSurvey } from '../pose/anatomy-survey.ts';
import type { FeatureSet } from './feature-set.ts';
import { describeJabsFromSurvey, jabsSchema } from './jabs/description.ts';
import { jabsFeatures } from './jabs/jabs.ts';
import { labFeatures } from './labs.ts';
import { describeMultiscale, multiscaleSchema } from './multiscale/description.ts';
import { multiscaleFeatures } from './multiscale/multiscale.ts';
import { describeSocial, type SocialOptions, socialSchema } from './social/description.ts';
import { socialFeatures } from './social/social.ts';

const SETS = [multiscaleSchema, jabsSchema, socialSchema] as const;

/** Of a file that holds a model for each value of a tag. */
const labsSchema = z.object({
  name: z.literal('labs'),
  tag: z.string(),
  labs: z
    .array(
      z.object({
        lab: z.string(),
        fps: z.number().positive(),
        keypoints: z.array(z.string()),
        features: z.discriminatedUnion('name', SETS),
      }),
    )
    .min(1),
});

export const featureDescriptionSchema = z.discriminatedUnion('name', [...SETS, labsSchema]);

/** Plain JSON from which the same columns can be computed again. */
export type FeatureDescription = z.infer<typeof featureDescriptionSchema>;

export type FeatureSetName = 'multiscale' | 'jabs' | 'social' | 'social+multiscale';

/** The description of a feature set, fitted to the poses that were surveyed. */
export function describeFeatures(
  name: FeatureSetName,
  survey: PoseSurvey,
  social?: Partial<SocialOptions>,
): FeatureDescription {
  switch (name) {
    case 'multiscale':
      return describeMultiscale(survey);
    case 'jabs':
      return describeJabsFromSurvey(survey);
    case 'social':
    case 'social+multiscale':
      return describeSocial(survey, social, name !== 'social');
  }
}

export function featureSetOf(description: FeatureDescription): FeatureSet {
  switch (description.name) {
    case 'multiscale':
      return multiscaleFeatures(description);
    case 'jabs':
      return jabsFeatures(description);
    case 'social':
      return socialFeatures(description);
    case 'labs':
      return labFeatures(
        description.tag,
        description.labs.map(({ lab, features }) => ({ lab, set: featureSetOf(features) })),
      );
  }
}

/** The multiscale features among these, if there are any. */
export function multiscaleOf(description: FeatureDescription) {
  if (description.name === 'social') return description.multiscale;
  return description.name === 'multiscale' ? description : undefined;
}
