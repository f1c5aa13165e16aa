import { z } from 'zod';
import type { PoseSurvey } from '../../pose/anatomy-survey.ts';
import type { Pose } from '../../pose/pose.ts';
import { staticObject } from './arena.ts';
import { findKeypoints } from './scene.ts';
import { DEFAULT_WINDOW_SIZE, MAX_WINDOW_SIZE } from './window-size.ts';

/** The groups of features that only some pose files allow. */
export const EXTRAS = ['social', 'corners', 'lixit', 'lixitAngles', 'foodHopper', 'segmentation'] as const;

export type Extra = (typeof EXTRAS)[number];

const partSchema = z.object({
  /** Frames on each side. */
  windowSize: z.int().min(1).max(MAX_WINDOW_SIZE),
  units: z.enum(['cm', 'pixels']),
  extras: z.array(z.enum(EXTRAS)),
  /** Whether there are statistics over windows. */
  window: z.boolean(),
  /** Whether there are spectra of windows. */
  fft: z.boolean(),
  /** Keeps only the columns of these names. They stay in the feature set's order. */
  columns: z.array(z.string()).optional(),
});

export const jabsSchema = z.object({
  name: z.literal('jabs'),
  version: z.literal(1),
  ...partSchema.shape,
  /** In a model whose behaviors have different settings: further sets, whose columns follow in this order. */
  followedBy: z.array(partSchema).optional(),
});

export type JabsPart = z.infer<typeof partSchema>;

export type JabsDescription = z.infer<typeof jabsSchema>;

export type JabsChoices = Omit<JabsPart, 'columns'>;

export const partsOf = (description: JabsDescription): JabsPart[] => [description, ...(description.followedBy ?? [])];

export const usesExtra = (description: JabsDescription, extra: Extra): boolean =>
  partsOf(description).some(({ extras }) => extras.includes(extra));

/** The columns of each of these single sets, one set after the other. */
export function joinJabs([first, ...rest]: readonly JabsDescription[]): JabsDescription {
  return rest.length > 0 ? { ...first, followedBy: rest.map((part) => partSchema.parse(part)) } : first;
}

/** What one pose file allows. Small, plain JSON. */
export interface JabsOffer {
  hasScale: boolean;
  extras: Extra[];
}

export function offerOf(pose: Pose): JabsOffer {
  const lixit = staticObject(pose, 'lixit');
  const isPolygon = (name: string) => (staticObject(pose, name)?.points.length ?? 0) >= 3;
  const has: Record<Extra, boolean> = {
    social: pose.jabs?.version !== 2,
    corners: isPolygon('corners'),
    lixit: lixit !== undefined,
    lixitAngles: lixit?.pointsPerItem === 3,
    foodHopper: isPolygon('food_hopper'),
    segmentation: pose.hasSegmentation === true,
  };
  return { hasScale: pose.cmPerPixel !== undefined, extras: EXTRAS.filter((extra) => has[extra]) };
}

/**
 * The features that were chosen, less the groups that one of the pose files does not allow. What is not chosen is as
 * in JABS: everything there is, at window size 5, in centimeters if every file has a scale.
 */
export function describeJabs(offers: readonly JabsOffer[], choices: Partial<JabsChoices> = {}): JabsDescription {
  const { windowSize = DEFAULT_WINDOW_SIZE, window = true, fft = true, extras: chosen = EXTRAS } = choices;
  const units = choices.units ?? (offers.every(({ hasScale }) => hasScale) ? 'cm' : 'pixels');
  const extras = EXTRAS.filter((extra) => chosen.includes(extra) && offers.every((own) => own.extras.includes(extra)));
  return { name: 'jabs', version: 1, windowSize, units, extras, window, fft };
}

/** From a survey alone, which cannot tell whether there is segmentation or how lixits are given. */
export function describeJabsFromSurvey(survey: PoseSurvey): JabsDescription {
  findKeypoints(survey);
  return describeJabs([{ hasScale: survey.hasScale, extras: survey.animals > 1 ? ['social'] : [] }]);
}
