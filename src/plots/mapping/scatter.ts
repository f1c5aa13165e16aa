import * as Plot from '@observablehq/plot';
import { type Figure, legend, SERIES_COLORS, shortened, svgElement } from '../figure.ts';
import { CENTERED, drawPlot } from '../frame.ts';
import { heading } from '../groups/text.ts';

export interface MapScatter {
  name: string;
  title: string;
  x: Float32Array;
  y: Float32Array;
  /** For each point, an index into `names`, or -1. */
  values: ArrayLike<number>;
  names: readonly string[];
  /** For each of `names`. */
  colors?: readonly string[];
  /** What the legend calls the points with -1. */
  rest: string;
  /** Numbers that stand on the map in place of a legend, since colors repeat among many clusters. */
  marks?: readonly { x: number; y: number; text: string }[];
}

const [WIDTH, SIDE, LEFT, RIGHT, BOTTOM] = [520, 440, 46, 18, 38];
const REST_COLOR = '#c8c8c8';
const COLORS = SERIES_COLORS.filter((color) => color !== '#8f8f8f');
const MAX_LEGEND = 24;

export const mapColor = (value: number, colors: readonly string[] = COLORS): string =>
  value < 0 ? REST_COLOR : colors[value % colors.length];

function extent(values: Float32Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (!Number.isNaN(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low < high ? [low, high] : [-1, 1];
}

/** A dot for each pixel that has points, in the color of most of them, so that the file's size has a bound. */
function dots({ x, y, values, colors }: MapScatter): Plot.RenderFunction {
  return (_index, scales, _values, { width }, { document }) => {
    const pixels = new Map<number, { value: number; lead: number }>();
    for (let i = 0; i < x.length; i++) {
      if (Number.isNaN(x[i])) continue;
      const at = Math.round(scales.y!(y[i]) as number) * width + Math.round(scales.x!(x[i]) as number);
      const pixel = pixels.get(at);
      // Boyer and Moore's majority vote.
      if (pixel?.lead) pixel.lead += pixel.value === values[i] ? 1 : -1;
      else pixels.set(at, { value: values[i], lead: 1 });
    }
    const paths = new Map([[REST_COLOR, '']]);
    for (const [at, { value }] of pixels)
      paths.set(
        mapColor(value, colors),
        `${paths.get(mapColor(value, colors)) ?? ''}M${at % width},${Math.floor(at / width)}h.1`,
      );
    const group = svgElement(document, 'g', { 'aria-label': 'frames', 'stroke-width': 2, 'stroke-linecap': 'round' });
    for (const [stroke, d] of paths) if (d) group.append(svgElement(document, 'path', { d, stroke, fill: 'none' }));
    return group;
  };
}

export function mapFigure(scatter: MapScatter): Figure {
  const { name, title, names, values, marks } = scatter;
  const used = new Set(Array.from(values));
  const named = names.flatMap((own, i) =>
    used.has(i) ? { name: shortened(own, 30), color: mapColor(i, scatter.colors) } : [],
  );
  const entries = [
    ...(marks ? [] : named.slice(0, MAX_LEGEND)),
    ...(used.has(-1) ? [{ name: scatter.rest, color: REST_COLOR }] : []),
  ];
  return {
    name,
    width: WIDTH,
    height: heading(title, WIDTH).height + legend(entries, WIDTH - LEFT).height + SIDE + BOTTOM,
    draw(look) {
      const [top, key] = [heading(title, look.width), legend(entries, look.width - LEFT)];
      const marginTop = top.height + key.height;
      const axis = { ...CENTERED, ticks: 5, inset: 12 };
      return drawPlot({ ...look, width: Math.round(look.width) }, title, {
        marginTop,
        marginLeft: LEFT,
        marginRight: RIGHT,
        marginBottom: BOTTOM,
        x: { ...axis, domain: extent(scatter.x), label: 'UMAP 1', labelOffset: 34 },
        y: { ...axis, domain: extent(scatter.y), label: 'UMAP 2' },
        marks: [
          Plot.frame(),
          dots(scatter),
          Plot.text(marks ?? [], { x: 'x', y: 'y', text: 'text', fill: '#000', stroke: '#fff', strokeWidth: 3 }),
          key.marks,
          top.marks(marginTop, LEFT),
        ],
      });
    },
  };
}
