import { filterInFrames, filterRuns, type FilterSizes, runsOfStates } from '../../core/bouts/filter.ts';
import { listBehaviors } from '../behaviors.ts';
import type { ProjectIndex } from '../project.ts';

/** By behavior, in frames. */
export type Filters = ReadonlyMap<string, FilterSizes>;

/** The bout filters that do anything at this rate. */
export function filtersOf(project: Pick<ProjectIndex, 'settings' | 'jabs'>, fps: number): Filters {
  // A behavior that only has labels is not in JABS's list, but may have a filter in ours.
  const all = listBehaviors(project, project.settings.behaviors).flatMap(({ name, filter }) =>
    filter ? [[name, filterInFrames(filter, fps)] as const] : [],
  );
  return new Map(all.filter(([, sizes]) => Object.values(sizes).some(Boolean)));
}

/** `predicted_class_postprocessed`, from classes laid out [animal][frame]. There is none without a filter. */
export function postprocess(classes: Int8Array, frames: number, sizes?: FilterSizes): Int8Array | undefined {
  if (!sizes) return undefined;
  const filtered = new Int8Array(classes.length);
  for (let at = 0; at < classes.length; at += frames) {
    for (const { start, duration, state } of filterRuns(runsOfStates(classes.subarray(at, at + frames)), sizes))
      filtered.fill(state, at + start, at + start + duration);
  }
  return filtered;
}
