import type { Decision } from './store.ts';

export const formatSeconds = (seconds: number): string => `${seconds.toFixed(seconds < 0.1 ? 2 : 1)} s`;

export const formatConfidence = (confidence: number): string =>
  Number.isNaN(confidence) ? '' : `${Math.round(100 * confidence)}%`;

export function outcomeText(decision: Decision): string {
  if (decision.kind === 'changed') return decision.isReversed ? 'Reversed' : `Changed to ${decision.to.name}`;
  return { accepted: 'Accepted', rejected: 'Rejected', skipped: 'Skipped' }[decision.kind];
}
