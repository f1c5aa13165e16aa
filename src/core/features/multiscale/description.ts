import { z } from 'zod';
import type { PoseSurvey } from '../../pose/anatomy-survey.ts';
import { anatomySchema } from '../../pose/anatomy.ts';

// Columns grow with the square of the keypoints, and a dozen well-spread ones say nearly all there is to say.
const MAX_POINTS = 14;
const MAX_NAMED_LANDMARKS = 8;

export const multiscaleSchema = z.object({
  name: z.literal('multiscale'),
  version: z.literal(1),
  dimensions: z.literal([2, 3]),
  /** The body keypoints that the features are made of. */
  points: z.array(z.string()).min(2).max(MAX_POINTS),
  anatomy: anatomySchema,
  /** The landmarks and fixed keypoints that have columns of their own. */
  landmarks: z.array(z.string()).max(MAX_NAMED_LANDMARKS),
  /** The usual body length in the poses' own units, by which distances to landmarks are measured; 0 for none. */
  usualLength: z.number().nonnegative(),
  /** Whether there are columns about another animal. */
  social: z.boolean(),
});

export type MultiscaleDescription = z.infer<typeof multiscaleSchema>;

export function describeMultiscale(survey: PoseSurvey): MultiscaleDescription {
  const { front, back, tail, sides, fixed } = survey.anatomy;
  const points = new Set([front, back]);
  for (const name of survey.keypoints.filter((name) => !survey.unseen.includes(name))) {
    const together = (sides.find((pair) => pair.includes(name)) ?? [name]).filter((point) => !points.has(point));
    const isThirdOnTail = tail.includes(name) && tail.filter((point) => points.has(point)).length >= 2;
    if (fixed.includes(name) || isThirdOnTail || points.size + together.length > MAX_POINTS) continue;
    for (const point of together) points.add(point);
  }
  const landmarks = [...new Set([...survey.landmarks, ...fixed])].sort().slice(0, MAX_NAMED_LANDMARKS);
  return {
    name: 'multiscale',
    version: 1,
    dimensions: survey.dimensions,
    // Sorted, so that labeling one more recording seldom changes the description and spoils cached rows.
    points: [...points].sort(),
    anatomy: survey.anatomy,
    landmarks,
    usualLength: landmarks.length > 0 ? Number(survey.bodyLength.toPrecision(2)) : 0,
    social: survey.animals > 1,
  };
}
