import * as Plot from '@observablehq/plot';
import { COLUMN_WIDTH, type Figure } from '../figure.ts';
import { CENTERED, drawPlot } from '../frame.ts';
import { heading } from '../groups/text.ts';
import { BAR_HEIGHT, colorBar, rampColor, squareFrame } from './parts.ts';

export interface OccupancyPlot {
  name: string;
  title: string;
  unit: string;
  columns: number;
  rows: number;
  width: number;
  height: number;
  /** Of the time, row by row. */
  percents: readonly number[];
  /** Where the colors end. Maps that are compared share it. */
  most: number;
}

const [LEFT, RIGHT, BOTTOM] = [48, 16, 38];

export function occupancyFigure({
  name,
  title,
  unit,
  columns,
  rows,
  width,
  height,
  percents,
  most,
}: OccupancyPlot): Figure {
  const top = heading(title, COLUMN_WIDTH);
  const least = { marginTop: top.height, marginBottom: BOTTOM + BAR_HEIGHT, marginLeft: LEFT, marginRight: RIGHT };
  const tall = Math.min(1.4, Math.max(0.4, height / width));
  const cells = percents.flatMap((percent, i) => {
    const [x, y] = [((i % columns) * width) / columns, (Math.floor(i / columns) * height) / rows];
    return percent > 0
      ? { x1: x, x2: x + width / columns, y1: y, y2: y + height / rows, fill: rampColor(percent / most) }
      : [];
  });
  return {
    name,
    width: COLUMN_WIDTH,
    height: Math.round(least.marginTop + least.marginBottom + tall * (COLUMN_WIDTH - LEFT - RIGHT)),
    draw(look) {
      const margins = squareFrame(look, [0, width], [0, height], least);
      const corners = { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'fill', shapeRendering: 'crispEdges' };
      return drawPlot(look, title, {
        ...margins,
        x: { ...CENTERED, domain: [0, width], ticks: 5, label: `x (${unit})`, labelOffset: BOTTOM - 6 },
        y: { ...CENTERED, domain: [0, height], ticks: 5, reverse: true, label: `y (${unit})`, labelOffset: LEFT - 3 },
        color: { type: 'identity' },
        marks: [
          top.marks(margins.marginTop, margins.marginLeft),
          Plot.frame({ fill: rampColor(0) }),
          Plot.rect(cells, corners),
          colorBar({ least: 0, most, label: 'Time in each cell (%)' }, BOTTOM),
        ],
      });
    },
  };
}
