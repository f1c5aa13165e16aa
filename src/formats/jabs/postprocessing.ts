import type { BoutFilter } from '../../core/bouts/filter.ts';
import { type JsonObject, own } from '../json.ts';
import { behaviorSettings } from './project.ts';

/** The bout filter that a behavior's post-processing stages in `jabs/project.json` amount to, if any is on. */
export function jabsFilterOf(project: JsonObject, behavior: string): BoutFilter | undefined {
  const stages: unknown = behaviorSettings(project, behavior)?.postprocessing;
  if (!Array.isArray(stages)) return undefined;
  const size = (parameter: string, added: number) => {
    const value = stages
      .filter((stage) => own(stage, 'enabled') !== false)
      .map((stage) => own(own(stage, 'parameters'), parameter))
      .find(Number.isInteger);
    return typeof value === 'number' && value > 0 ? value + added : 0;
  };
  // JABS gives the longest gap that is filled, and our sizes are the shortest that stays.
  const sizes = {
    interpolate: size('max_interpolation_gap', 1),
    stitch: size('max_stitch_gap', 1),
    minBout: size('min_duration', 0),
  };
  return Object.values(sizes).some(Boolean) ? { unit: 'frames', ...sizes } : undefined;
}
