import * as Plot from '@observablehq/plot';
import type { Average } from '../core/summaries/groups.ts';
import type { Interval } from '../core/tracks/interval.ts';
import { formatCount } from '../core/words.ts';
import { COLUMN_WIDTH, type Figure, labelMargin, legend, PAGE_WIDTH, pickable, shortened } from './figure.ts';
import { CENTERED, drawPlot } from './frame.ts';

export interface Series {
  name: string;
  color: string;
}

/** A mark: what its tooltip says, and what a click on it does. */
export interface Pickable {
  title: string;
  pick?: () => void;
}

interface Labeled {
  name: string;
  /** Stands above the plot. */
  heading: string;
  yLabel: string;
  series: readonly Series[];
}

/** Two figures side by side on a laptop are no narrower than this. */
const NARROWEST = 440;
const LEFT = 56;
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'] as const;

/** Tooltips are for the screen, and stay out of saved files. */
export const picks = <T extends Pickable>(data: readonly T[]) =>
  data.some(({ pick }) => pick) ? { title: 'title', ...pickable(data, ({ pick }) => pick?.()) } : {};

function top(heading: string, entries: readonly Series[], width: number) {
  const key = legend(entries, Math.min(width, NARROWEST) - LEFT);
  const height = 22 + (entries.length > 0 ? key.height : 6);
  const title = Plot.text([shortened(heading)], {
    frameAnchor: 'top-left',
    dy: 4 - height,
    fontSize: 12.5,
    className: 'figure-heading',
  });
  return { height, marks: [title, key.marks] };
}

const valueAxis = (label: string, highest: number): Plot.ScaleOptions => ({
  ...CENTERED,
  label,
  domain: [0, highest > 0 ? highest : 1],
  nice: true,
  grid: true,
  ticks: 5,
});

/** Room for the axis label beside the longest number. */
const leftMargin = (highest: number) => Math.max(LEFT, 18 + labelMargin([formatCount(Math.ceil(1.25 * highest))]));

const upper = ({ mean, sem }: Average) => mean + (sem || 0);
const lower = ({ mean, sem }: Average) => Math.max(0, mean - (sem || 0));
const highestOf = (values: readonly number[]) => values.reduce((most, value) => (value > most ? value : most), 0);

export interface Column extends Average, Pickable {
  category: string;
  series: Series;
  dots: (Pickable & { value: number })[];
}

/** A bar for each mean, with its standard error and a dot for each value. */
export function columnsFigure({ name, heading, yLabel, series }: Labeled, columns: readonly Column[]): Figure {
  const categories = [...new Set(columns.map(({ category }) => category))];
  const isDodged = columns.length > categories.length;
  const step = isDodged ? 0.8 / series.length : 0.6;
  const placed = columns
    .filter(({ n }) => n > 0)
    .map((column) => {
      const shift = isDodged ? series.indexOf(column.series) - (series.length - 1) / 2 : 0;
      return { ...column, x: categories.indexOf(column.category) + shift * step, color: column.series.color };
    });
  // The golden ratio spreads the dots evenly, and the same way every time.
  const dots = placed.flatMap(({ x, color, dots: own }) =>
    own.map((dot, i) => ({ ...dot, color, x: x + (((0.5 + i * 0.618) % 1) - 0.5) * step * 0.7 })),
  );
  const errors = placed.filter(({ sem }) => sem > 0);
  const width = columns.length <= 6 ? COLUMN_WIDTH : PAGE_WIDTH;
  const labels = categories.map((category) => shortened(category, 30));
  const isSlanted = (labelMargin(labels) - 10) * labels.length > Math.min(width, NARROWEST) - LEFT;
  const marginBottom = isSlanted ? 16 + 0.7 * labelMargin(labels) : 28;
  const highest = highestOf([...dots.map(({ value }) => value), ...placed.map(upper)]);
  const marginLeft = Math.max(leftMargin(highest), isSlanted ? 0.7 * labelMargin(labels.slice(0, 1)) : 0);
  const above = top(heading, isDodged ? series : [], width);
  const cap = { x1: ({ x }: { x: number }) => x - step / 8, x2: ({ x }: { x: number }) => x + step / 8 };
  return {
    name,
    width,
    height: Math.round(above.height + 200 + marginBottom),
    draw: (look) =>
      drawPlot(look, `${heading}: ${yLabel}`, {
        marginLeft,
        marginBottom,
        marginTop: above.height,
        x: {
          domain: [-0.6, categories.length - 0.4],
          ticks: categories.map((_, i) => i),
          tickFormat: (i: number) => labels[i],
          tickRotate: isSlanted ? -45 : 0,
          label: null,
        },
        y: valueAxis(yLabel, highest),
        color: { type: 'identity' },
        marks: [
          Plot.rect(placed, {
            x1: ({ x }: { x: number }) => x - step * 0.45,
            x2: ({ x }: { x: number }) => x + step * 0.45,
            y1: 0,
            y2: 'mean',
            fill: 'color',
            fillOpacity: 0.35,
            ...picks(placed),
          }),
          Plot.ruleY([0]),
          Plot.dot(dots, { x: 'x', y: 'value', fill: 'color', r: dots.length > 150 ? 2 : 3.2, ...picks(dots) }),
          Plot.ruleX(errors, { x: 'x', y1: lower, y2: upper, pointerEvents: 'none' }),
          [lower, upper].map((y) => Plot.ruleY(errors, { ...cap, y, pointerEvents: 'none' })),
          above.marks,
        ],
      }),
  };
}

export interface CoursePoint extends Average, Pickable {
  series: Series;
  /** Its bin's start. */
  at: number;
}

interface Course extends Labeled {
  xLabel: string;
  /** The length of a bin, in the unit of `at`. */
  step: number;
  range: Interval;
  ticks?: number[];
  dark?: readonly Interval[];
}

/** Means against time, each in the middle of its bin, with a band for the standard error. Lines break at gaps. */
export function courseFigure(course: Course, points: readonly CoursePoint[]): Figure {
  const { name, heading, xLabel, yLabel, series, step, range, ticks, dark = [] } = course;
  const above = top(heading, series.length > 1 ? series : [], PAGE_WIDTH);
  const middle = ({ at }: CoursePoint) => (at + Math.min(range.end, at + step)) / 2;
  const known = points.filter(({ n }) => n > 0).sort((a, b) => a.at - b.at);
  const highest = highestOf(known.map(upper));
  const r = Math.max(1, Math.min(3, (150 * step) / (range.end - range.start)));
  const marksOf = (own: Series, index: number) => {
    const seen = known.filter((point) => point.series === own);
    const line = seen.flatMap((point, i) =>
      i > 0 && point.at - seen[i - 1].at > 1.5 * step ? [{ ...point, mean: NaN }, point] : [point],
    );
    const { color } = own;
    const symbol = SYMBOLS[index % SYMBOLS.length];
    return [
      Plot.areaY(line, { x: middle, y1: lower, y2: upper, fill: color, fillOpacity: 0.22 }),
      Plot.lineY(line, { x: middle, y: 'mean', stroke: color, strokeWidth: 1.4 }),
      Plot.dot(seen, {
        x: middle,
        y: 'mean',
        fill: color,
        r,
        symbol,
        stroke: 'transparent',
        strokeWidth: 8,
        ...picks(seen),
      }),
    ];
  };
  return {
    name,
    width: PAGE_WIDTH,
    height: above.height + 238,
    draw(look) {
      const layers = series.map(marksOf);
      return drawPlot(look, `${heading}: ${yLabel}`, {
        marginLeft: leftMargin(highest),
        marginTop: above.height,
        x: {
          ...CENTERED,
          label: dark.length > 0 ? `${xLabel}; dark: lights off` : xLabel,
          domain: [range.start, range.end],
          ticks,
        },
        y: valueAxis(yLabel, highest),
        marks: [
          Plot.rect(dark, { x1: 'start', x2: 'end', fill: '#000', fillOpacity: 0.12, className: 'lights-off' }),
          Plot.ruleY([0]),
          [0, 1, 2].map((depth) => layers.map((marks) => marks[depth])),
          above.marks,
        ],
      });
    },
  };
}
