import type { FlowComparison } from '../../core/flow/permutation.ts';
import { encodeJson } from '../json.ts';
import { FORMAT_VERSION } from './versioned.ts';

/** Two files in py3r.behaviour's layout. Every key at their top is a comparison, so the version is inside each. */
export function flowFiles(comparisons: readonly FlowComparison[]): { path: string; bytes: Uint8Array }[] {
  const file = (path: string, fieldsOf: (comparison: FlowComparison) => object) => {
    const entries = comparisons.map((own) => [own.key, { ...fieldsOf(own), formatVersion: FORMAT_VERSION }]);
    return { path, bytes: encodeJson(Object.fromEntries(entries)) };
  };
  return [
    file('bfa_results.json', ({ observed, surrogates }) => ({ observed, surrogates })),
    file('bfa_stats.json', ({ percentile, zscore, rightTailP }) => ({ percentile, zscore, right_tail_p: rightTailP })),
  ];
}
