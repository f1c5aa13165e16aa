import * as Plot from '@observablehq/plot';
import { type Figure, labelMargin, legend, PAGE_WIDTH, shortened, UNKNOWN_COLOR } from './figure.ts';
import { CENTERED, drawPlot } from './frame.ts';
import { type Pickable, picks, type Series } from './summary-plots.ts';

export interface Share extends Pickable {
  series: Series;
  percent: number;
}

export const BUDGET_COLORS = { several: '#5b4a9e', none: 'rgba(143,143,143,0.3)', unknown: UNKNOWN_COLOR };

/** A bar of 100% for each row. Unknown time is a thin line, as in an ethogram, so that it cannot pass for a behavior. */
export function budgetFigure(name: string, rows: readonly { label: string; shares: readonly Share[] }[]): Figure {
  const parts = rows.flatMap(({ shares }, row) => {
    let end = 0;
    return shares
      .filter(({ percent }) => percent > 0)
      .map((share) => {
        const half = share.series.color === UNKNOWN_COLOR ? 0.06 : 0.38;
        const { color } = share.series;
        return { ...share, color, x1: end, x2: (end += share.percent), y1: row - half, y2: row + half };
      });
  });
  const all = new Map(rows.flatMap(({ shares }) => shares.map(({ series }) => [series.color + series.name, series])));
  const entries = [...all.values()]
    .filter((entry) => parts.some(({ series }) => series.name === entry.name))
    .map((entry) => ({ ...entry, thin: entry.color === UNKNOWN_COLOR }));
  const marginLeft = labelMargin(rows.map(({ label }) => label));
  const key = legend(entries, PAGE_WIDTH - marginLeft);
  return {
    name,
    width: PAGE_WIDTH,
    height: key.height + 20 * rows.length + 38,
    draw: (look) =>
      drawPlot(look, 'Time budget', {
        marginLeft,
        marginTop: key.height,
        x: { ...CENTERED, domain: [0, 100], label: 'Time (% of period)' },
        y: {
          domain: [rows.length - 0.5, -0.5],
          ticks: rows.map((_, row) => row),
          tickFormat: (row: number) => shortened(rows[row].label),
          tickSize: 0,
          label: null,
        },
        color: { type: 'identity' },
        marks: [
          Plot.rect(parts, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'color', ...picks(parts) }),
          key.marks,
        ],
      }),
  };
}
