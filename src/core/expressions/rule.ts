import type { FilterSizes } from '../bouts/filter.ts';
import type { Condition } from './expression.ts';

/** A behavior that is defined by thresholds instead of learned. */
export interface Rule {
  behavior: string;
  definition: Condition;
  /** In frames; only the sizes that the rule states. */
  filter: Partial<FilterSizes>;
}

const DEFAULT_SIZE = 5;

/** Each size is the one in `overrides`, else the rule's, else 5 frames. */
export function filterOfRule({ filter }: Pick<Rule, 'filter'>, overrides: Partial<FilterSizes> = {}): FilterSizes {
  const size = (stage: keyof FilterSizes) => overrides[stage] ?? filter[stage] ?? DEFAULT_SIZE;
  return { interpolate: size('interpolate'), stitch: size('stitch'), minBout: size('minBout') };
}
