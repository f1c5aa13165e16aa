/** Of a behavior map, in the order in which they run. */
export const STAGES = [
  'pose',
  'features',
  'dormancy',
  'activity',
  'wavelets',
  'embedding',
  'clusters',
  'votes',
] as const;

export type Stage = (typeof STAGES)[number];
