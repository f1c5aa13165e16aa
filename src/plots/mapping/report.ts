import type { Confusion } from '../../core/evaluation/metrics.ts';
import { ethogramFigure, type EthogramRow } from '../ethogram.ts';
import { confusionFigure } from '../evaluation/confusion.ts';
import type { Figure } from '../figure.ts';

interface Report {
  names: readonly string[];
  confusion?: Confusion;
  ethogram: readonly EthogramRow[];
}

const LANES_PER_PAGE = 80;

function pagesOf(rows: readonly EthogramRow[]): EthogramRow[][] {
  const pages: EthogramRow[][] = [];
  let lanes = Infinity;
  for (const row of rows) {
    lanes += row.lanes.length;
    if (lanes > LANES_PER_PAGE) [pages[pages.length], lanes] = [[], row.lanes.length];
    pages[pages.length - 1].push(row);
  }
  return pages;
}

/** Ethograms, and the evaluation's confusion among the labels that occur. */
export function reportFigures({ names, confusion = [], ethogram }: Report): Figure[] {
  const figures = pagesOf(ethogram).map((rows, i, { length }) =>
    ethogramFigure(length > 1 ? `ethogram_${i + 1}` : 'ethogram', rows),
  );
  const used = confusion.flatMap((row, label) =>
    row.some(Boolean) || confusion.some((own) => own[label]) ? label : [],
  );
  if (used.length === 0) return figures;
  const plot = {
    prefix: 'confusion',
    labels: used.map((label) => names[label]),
    confusion: used.map((truth) => used.map((predicted) => confusion[truth][predicted])),
  };
  return [...figures, confusionFigure({ ...plot, by: 'recall' }), confusionFigure({ ...plot, by: 'precision' })];
}
