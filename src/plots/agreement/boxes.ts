import * as Plot from '@observablehq/plot';
import { type Durations, type DurationUnit, rounded, spreadIn } from '../../core/agreement/durations.ts';
import { formatCount } from '../../core/words.ts';
import { type Figure, PAGE_WIDTH, SERIES_COLORS } from '../figure.ts';
import { CENTERED, drawPlot } from '../frame.ts';
import { picks } from '../summary-plots.ts';
import { rowsOf } from './rows.ts';

interface BoxOptions {
  name: string;
  /** What the axis measures. */
  what: string;
  unit: DurationUnit;
  log?: boolean;
  open?: (name: string, recording: string) => void;
}

/** Tukey's: a whisker reaches the farthest value within this many box lengths. */
const WHISKER = 1.5;

/** A horizontal box for each row, with a dot for each recording. */
export function boxFigure(rows: readonly Durations[], { name, what, unit, log, open }: BoxOptions): Figure {
  const boxes = rows.map((own, row) => {
    const { q1, median, q3 } = spreadIn(own);
    const reach = WHISKER * (q3 - q1);
    const inside = own.values.map(({ value }) => value).filter((value) => value >= q1 - reach && value <= q3 + reach);
    return {
      row,
      q1,
      median,
      q3,
      low: Math.min(q1, ...inside),
      high: Math.max(q3, ...inside),
      y1: row - 0.3,
      y2: row + 0.3,
    };
  });
  // The golden ratio spreads the dots evenly, and the same way every time.
  const dots = rows.flatMap((own, row) =>
    own.values.map(({ recording, value }, i) => ({
      value,
      y: row + 0.4 * (((0.5 + i * 0.618) % 1) - 0.5),
      title: `${recording}: ${formatCount(rounded(value, 2))} ${unit}`,
      pick: open && (() => open(own.name, recording)),
    })),
  );
  const { min, max } = spreadIn({ name, values: rows.flatMap(({ values }) => values) });
  const scale: Plot.ScaleOptions = log
    ? { type: 'log', domain: [min / 1.2, max * 1.2] }
    : { domain: [0, max], nice: true };
  const { y, marginLeft } = rowsOf(rows.map((own) => own.name));
  const color = SERIES_COLORS[0];
  return {
    name,
    width: PAGE_WIDTH,
    height: 52 + 40 * rows.length,
    draw: (look) =>
      drawPlot(look, `Box plots: ${what}`, {
        marginLeft,
        marginRight: 26,
        y,
        x: { ...CENTERED, ...scale, label: `${what} (${unit}${log ? ', log scale' : ''})`, grid: true },
        marks: [
          Plot.ruleY(boxes, { y: 'row', x1: 'low', x2: 'q1' }),
          Plot.ruleY(boxes, { y: 'row', x1: 'q3', x2: 'high' }),
          Plot.rect(boxes, {
            x1: 'q1',
            x2: 'q3',
            y1: 'y1',
            y2: 'y2',
            fill: color,
            fillOpacity: 0.25,
            stroke: 'currentColor',
          }),
          Plot.ruleX(boxes, { x: 'median', y1: 'y1', y2: 'y2', strokeWidth: 2.5 }),
          Plot.dot(dots, {
            x: 'value',
            y: 'y',
            r: dots.length > 300 ? 2 : 3,
            fill: look.color,
            fillOpacity: 0.85,
            ...picks(dots),
          }),
        ],
      }),
  };
}
