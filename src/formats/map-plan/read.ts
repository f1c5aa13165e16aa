import { parsePlanAs, type PlanFile } from '../plan/read.ts';
import { MAP_PLAN_VERSION, type MapPlan, mapPlanSchema } from './schema.ts';

/** Reads a map plan's YAML, as text or in whichever encoding it was saved. Every error gives its line. */
export const parseMapPlan = (content: string | Uint8Array, fileName: string): PlanFile<MapPlan> =>
  parsePlanAs(mapPlanSchema, MAP_PLAN_VERSION, content, fileName);
