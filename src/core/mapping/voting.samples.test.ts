import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { frameScores, vote } from './voting.ts';

const pointsOf = (list) => ({ count: list.length, width: 2, values: Float32Array.from(list.flat()) });

test.skipIf(!hasSharedData)('votes as basty does, with each of its weightings', () => {
  const { labels, pairs, dormant, active, cases } = JSON.parse(
    readFileSync(sharedPath('methods/mapping/knn.json'), 'utf8'),
  );
  const voters = pairs.map((pair) => ({
    annotated: pointsOf(pair.annotated_xy),
    labels: pair.annotated_label,
    target: pointsOf(pair.target_xy),
  }));
  const embedded = [...dormant.keys()].filter((frame) => dormant[frame] && active[frame]);
  expect(cases).toHaveLength(5);
  for (const own of cases) {
    const scores = vote(voters, Object.keys(labels).length, {
      neighbors: own.num_neighbors,
      weights: own.neighbor_weights ?? 'uniform',
      norm: own.neighbor_weights_norm ?? 'none',
      activation: own.activation ?? 'none',
      voting: own.voting,
      confidence: own.voting_weights ?? 'none',
    });
    const { values } = frameScores(scores, embedded, dormant.map(Number));
    expect(Math.max(...own.scores.flat().map((score, at) => Math.abs(score - values[at])))).toBeLessThan(1e-6);
  }
});
