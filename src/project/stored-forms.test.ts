import { expect, it } from 'vitest';
import { digestOfJson } from '../core/digest.ts';
import { analyzeFlow } from '../core/flow/permutation.ts';
import { flowFiles } from '../formats/boutline/flow.ts';
import { keyOf as stageKey } from './mapping/store.ts';
import { keyOf as checkpointKey } from './pose-inference/identity.ts';

it('makes the keys that caches, ledgers and checkpoints have stored', () => {
  const parts = ['cage é', { fps: 29.97 }];
  expect([digestOfJson(parts), stageKey(...parts), checkpointKey(...parts)]).toEqual([
    '7fa7b550e06e521e',
    'd35d7bfdfafe6845',
    'eef211a94a181a3f807f6601',
  ]);
});

it('states the version of the flow files inside each comparison', () => {
  const recordings = ['a', 'a', 'b', 'b'].map((group, i) => ({ handle: `${i}`, group, matrix: [[0, i]] }));
  const [flow] = analyzeFlow(recordings);
  const { observed, surrogates, percentile, zscore, rightTailP } = flow;
  expect(flowFiles([flow]).map(({ path, bytes }) => [path, JSON.parse(new TextDecoder().decode(bytes))])).toEqual([
    ['bfa_results.json', { a_vs_b: { observed, surrogates, formatVersion: 1 } }],
    ['bfa_stats.json', { a_vs_b: { percentile, zscore, right_tail_p: rightTailP, formatVersion: 1 } }],
  ]);
});
