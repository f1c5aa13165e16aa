import { HMM_METHODS, type HmmChoice } from '../learn/hmm.ts';

export const SMOOTHINGS = ['none', ...HMM_METHODS] as const;

export type Smoothing = (typeof SMOOTHINGS)[number];

export const SMOOTHING_NAMES: Record<Smoothing, string> = {
  none: 'None',
  viterbi: 'Viterbi',
  'forward-backward': 'Forward-backward',
  causal: 'Causal',
};

/** The decoding that is scored in full. The others are compared with it, at the same `stay`. */
export interface Decoding {
  method: Smoothing;
  stay: HmmChoice['stay'];
}
