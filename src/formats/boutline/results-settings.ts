import { z } from 'zod';
import { DEFAULT_LIGHTS, type Lights } from '../../core/summaries/daily.ts';
import type { Period } from '../../core/summaries/periods.ts';
import { isObject } from '../json.ts';
import type { Settings } from './settings.ts';

const period = z.looseObject({
  name: z.string(),
  start: z.number().min(0),
  end: z.number().positive().optional(),
  recording: z.string().optional(),
});

const hour = z.number().min(0).lt(24);

// A value that makes no sense is passed over, and costs none of the others.
const results = z.object({
  periods: z
    .array(period.optional().catch(undefined))
    .transform((periods) => periods.filter((one) => one !== undefined))
    .catch([]),
  lights: z.object({ on: hour, off: hour }).catch(DEFAULT_LIGHTS),
});

/** The key `results` of `boutline/settings.json`. */
export interface ResultsSettings {
  periods: readonly Period[];
  lights: Lights;
}

const stored = (settings: Settings) => (isObject(settings.results) ? settings.results : {});

export const resultsSettings = (settings: Settings): ResultsSettings => results.parse(stored(settings));

export function withResultsSettings(settings: Settings, update: Partial<ResultsSettings>): Settings {
  return { ...settings, results: { ...stored(settings), ...update } };
}
