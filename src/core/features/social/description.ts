import { z } from 'zod';
import { canonicalName } from '../../pose/anatomy-names.ts';
import type { PoseSurvey } from '../../pose/anatomy-survey.ts';
import { anatomySchema } from '../../pose/anatomy.ts';
import { describeMultiscale, multiscaleSchema } from '../multiscale/description.ts';
import { SIGNAL_NAMES } from './signals.ts';

const MAX_POINTS = 18;
export const MAX_LAG_SECONDS = 2;

export const socialOptionsSchema = z.object({
  /** Rates are differences over this long. */
  lagSeconds: z.number().positive().max(MAX_LAG_SECONDS),
  /** What speeds and a pair's distances are divided by: the body length in the frame, its median, or nothing. */
  normalize: z.enum(['frame', 'median', 'none']),
  /** Whether distances are between keypoints, or between the center, the lower and the upper body. */
  parts: z.enum(['keypoints', 'centers']),
  /** The signals that also get their means over the last three lags. */
  history: z.array(z.string().refine((name) => SIGNAL_NAMES.includes(name))),
});

export type SocialOptions = z.infer<typeof socialOptionsSchema>;

export const SOCIAL_OPTIONS: SocialOptions = {
  lagSeconds: 0.1,
  normalize: 'frame',
  parts: 'keypoints',
  history: ['r_center', 'head_approach', 'ag_speed_total', 'tg_speed_total', 'align_agent_los'],
};

const names = z.array(z.string()).min(1);

export const socialSchema = socialOptionsSchema.extend({
  name: z.literal('social'),
  version: z.literal(1),
  /** Of the poses. Only x and y are used. */
  dimensions: z.literal([2, 3]),
  units: z.enum(['cm', 'body lengths']),
  /** The keypoints between which distances are measured. */
  points: names.max(MAX_POINTS),
  upper: names,
  lower: names,
  center: names,
  ears: z.tuple([z.string(), z.string()]).optional(),
  anatomy: anatomySchema,
  /** Its columns follow the others. */
  multiscale: multiscaleSchema.optional(),
});

export type SocialDescription = z.infer<typeof socialSchema>;

const UPPER = ['nose', 'head', 'ear_left', 'ear_right', 'neck'];
const LOWER = ['tail_base', 'hip_left', 'hip_right'];
const MIDDLE = ['body_center', 'lateral_left', 'lateral_right', 'spine_1', 'spine_2'];

/** Body parts are known by any of their usual names. Where a skeleton has none, its front and back stand in. */
export function describeSocial(
  survey: PoseSurvey,
  options: Partial<SocialOptions> = {},
  withMultiscale = false,
): SocialDescription {
  const { anatomy, dimensions } = survey;
  const body = survey.keypoints.filter((name) => !anatomy.fixed.includes(name));
  const seen = body.filter((name) => !survey.unseen.includes(name));
  const usable = seen.length >= 2 ? seen : body;
  const among = (parts: string[]) =>
    usable.filter((name) => parts.map(canonicalName).includes(canonicalName(name))).sort();
  const orElse = (found: string[], other: string) => (found.length > 0 ? found : [other]);
  const upper = orElse([...among(UPPER), ...usable.filter((name) => /^headpiece/i.test(name)).sort()], anatomy.front);
  const lower = orElse(among(LOWER), anatomy.back);
  const [[left], [right]] = [among(['ear_left']), among(['ear_right'])];
  return {
    name: 'social',
    version: 1,
    ...SOCIAL_OPTIONS,
    ...options,
    dimensions,
    // The multiscale features run on poses without a scale, and adding these must not take that away.
    units: survey.hasScale && !withMultiscale ? 'cm' : 'body lengths',
    points: usable.slice(0, MAX_POINTS).sort(),
    upper,
    lower,
    center: [...new Set([...upper, ...lower, ...among(MIDDLE)])],
    ...(left && right && { ears: [left, right] }),
    anatomy,
    ...(withMultiscale && { multiscale: describeMultiscale(survey) }),
  };
}
