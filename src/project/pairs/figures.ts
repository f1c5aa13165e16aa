import { boutsOfSum, type Matrix, type PairMeasure, type PairSum } from '../../core/pairs/who-to-whom.ts';
import { MEASURES } from '../../core/summaries/measures.ts';
import type { Figure } from '../../plots/figure.ts';
import { matrixFigure } from '../../plots/pairs/matrix.ts';
import { networkFigure } from '../../plots/pairs/network.ts';
import { colorOf, digits, markOf, type Style } from '../results/figures/style.ts';

const NEED_DURATIONS: PairMeasure[] = ['duration_s', 'mean_bout_s', 'percent'];

export function pairName({ behavior, scope, isMutual }: Matrix, { agent, target }: PairSum): string {
  return `${behavior}, ${scope.animals[agent]} ${isMutual ? '↔' : '→'} ${scope.animals[target]}`;
}

/** Point events take no time, so they are counted whatever was asked for. */
export function pairFigures(matrix: Matrix, asked: PairMeasure, style: Style): { matrix: Figure; network: Figure } {
  const { behavior, scope, isMutual, pairs } = matrix;
  const isPoint = pairs.some(({ parts }) => parts.some(({ track }) => track.isPoint));
  const measure = isPoint && NEED_DURATIONS.includes(asked) ? 'bouts' : asked;
  const ties = pairs.map((pair) => {
    const { agent, target, values } = pair;
    const unknown = values.unknown_s > 0 ? `, with ${digits.format(values.unknown_s)} s unknown` : '';
    const text = Number.isNaN(values[measure]) ? 'no value' : digits.format(values[measure]);
    const { title, pick } = markOf(style, pairName(matrix, pair), text + unknown, () => boutsOfSum(pair));
    return { agent, target, value: values[measure], title, pick: values.bouts > 0 ? pick : undefined };
  });
  const look = { title: `${behavior}, ${scope.name}`, measure: MEASURES[measure], color: colorOf(style, behavior) };
  const data = { ...look, animals: scope.animals, isMutual, ties };
  const name = `${behavior}_${scope.name}_${measure}`;
  return {
    matrix: matrixFigure({ ...data, name: `matrix_${name}` }),
    network: networkFigure({ ...data, name: `network_${name}` }),
  };
}
