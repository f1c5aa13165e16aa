export const SMOOTHING_METHODS = ['mean', 'median', 'savgol'] as const;

export const MEASURES = [
  'total_distance',
  'time_true',
  'time_false',
  'count_onset',
  'latency',
  'sum',
  'mean',
  'median',
  'min',
  'max',
  'time_in_state',
  'count_state_onsets',
] as const;

export type Measure = (typeof MEASURES)[number];

/** The state of a frame in which no source is true. */
export const NO_STATE = 'none';
