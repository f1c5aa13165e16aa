import { sum } from '../collections.ts';
import type { ColumnSource } from './learner.ts';
import { networkMargins } from './tabm/evaluate.ts';
import type { Network } from './tabm/network.ts';
import { mergeEnsembles, type TreeEnsemble } from './trees/ensemble.ts';
import { marginsOfEach, treeMargins } from './trees/evaluate.ts';

export type { Network, TreeEnsemble };

/** A weighted sum of its members' margins. */
export interface Blend {
  kind: 'blend';
  members: (TreeEnsemble | Network)[];
  weights: number[];
}

/** Plain data, never changed once made. */
export type Predictor = TreeEnsemble | Network | Blend;

export function asBlend(predictor: Predictor): Blend {
  return predictor.kind === 'blend' ? predictor : { kind: 'blend', members: [predictor], weights: [1] };
}

/** The weighted mean of the margins, except that forests first pool their votes. Weights need not sum to 1. */
export function averagePredictors(
  list: readonly Predictor[],
  weights: readonly number[] = list.map(() => 1),
): Predictor {
  const total = sum(weights);
  if (weights.length !== list.length || !(total > 0)) throw new RangeError('Averaging needs predictors with weight.');
  const parts = list
    .map(asBlend)
    .flatMap((blend, i) =>
      blend.members.map((member, j) => ({ member, weight: (blend.weights[j] * weights[i]) / total })),
    )
    .filter(({ weight }) => weight > 0);
  const blend: Blend = { kind: 'blend', members: [], weights: [] };
  const add = (member: TreeEnsemble | Network, weight: number) => {
    blend.members.push(member);
    blend.weights.push(Math.fround(weight));
  };
  for (const output of ['margin', 'vote']) {
    const alike = parts.filter(({ member }) => member.kind === 'trees' && member.output === output);
    if (alike.length === 0) continue;
    const share = sum(alike.map(({ weight }) => weight));
    const ensembles = alike.map(({ member }) => member as TreeEnsemble);
    const shares = alike.map(({ weight }) => weight / share);
    add(mergeEnsembles(ensembles, shares), share);
  }
  for (const { member, weight } of parts) if (member.kind === 'network') add(member, weight);
  return blend.members.length === 1 ? blend.members[0] : blend;
}

/** Ascending. */
export function usedColumns(predictor: Predictor): Int32Array {
  const used = new Set<number>();
  for (const member of asBlend(predictor).members) for (const column of member.column) used.add(column);
  used.delete(-1);
  return Int32Array.from(used).sort();
}

/** The same predictor for a source in which column `c` has moved to `map[c]` (or `map.get(c)`). */
export function remapColumns(predictor: Predictor, map: ArrayLike<number> | ReadonlyMap<number, number>): Predictor {
  const move = (column: number) => {
    const moved = 'get' in map ? map.get(column) : map[column];
    if (moved === undefined || moved < 0) throw new RangeError(`Column ${column} is in use but has no new place.`);
    return moved;
  };
  const remap = (member: TreeEnsemble | Network) => ({
    ...member,
    column: member.column.map((column) => (column < 0 ? column : move(column))),
  });
  return predictor.kind === 'blend' ? { ...predictor, members: predictor.members.map(remap) } : remap(predictor);
}

/** Log-odds for every row. Asks only for the columns in use. */
export function margins(predictor: Predictor, source: ColumnSource): Float32Array {
  if (predictor.kind === 'trees') return treeMargins(predictor, source);
  if (predictor.kind === 'network') return networkMargins(predictor, source);
  const blended = new Float32Array(source.rows);
  predictor.members.forEach((member, i) => {
    margins(member, source).forEach((margin, row) => (blended[row] += predictor.weights[i] * margin));
  });
  return blended;
}

/** `margins` of each. Trees share the work of reading their columns. */
export function marginsOfAll(predictors: readonly Predictor[], source: ColumnSource): Float32Array[] {
  const trees = predictors.filter((predictor) => predictor.kind === 'trees');
  const shared = trees.length > 0 ? marginsOfEach(trees, source) : [];
  return predictors.map((own) => (own.kind === 'trees' ? shared[trees.indexOf(own)] : margins(own, source)));
}
