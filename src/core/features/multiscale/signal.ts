import type { Scene } from './scene.ts';
import type { Series } from './series.ts';

/** How many windows and statistics a signal gets, from the fewest to the most. */
export type Tier = 'shape' | 'detail' | 'main' | 'key';

/** One number per frame, from which several columns are made. */
export interface Signal {
  tier: Tier;
  /** Its name in the manual. */
  kind: string;
  /** The keypoints and landmarks that it is computed for. */
  of: string[];
  text: string;
  compute(scene: Scene): Series;
}

const signalOf =
  (tier: Tier) =>
  (kind: string, of: string[], text: string, compute: Signal['compute']): Signal => ({ tier, kind, of, text, compute });

export const shape = signalOf('shape');
export const detail = signalOf('detail');
export const main = signalOf('main');
export const key = signalOf('key');
