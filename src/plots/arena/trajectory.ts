import * as Plot from '@observablehq/plot';
import type { Vertex } from '../../core/arena/series.ts';
import { COLUMN_WIDTH, type Figure, legend, seriesColor, shortened, UNKNOWN_COLOR } from '../figure.ts';
import { CENTERED, drawPlot } from '../frame.ts';
import { heading } from '../groups/text.ts';
import { BAR_HEIGHT, colorBar, rampColor, squareFrame } from './parts.ts';

export interface TrajectoryPlot {
  name: string;
  title: string;
  unit: string;
  paths: readonly { point: string; x: Float32Array; y: Float32Array }[];
  color?: { name: string; values: Float32Array; labels?: string[]; unit?: string };
  outlines: readonly { vertices: Vertex[] }[];
  landmarks: readonly { name: string; at: Vertex }[];
}

const [LEFT, RIGHT, BOTTOM] = [48, 16, 38];
const SHADES = 12;

function extent(values: readonly number[]): Vertex {
  const known = values.filter(Number.isFinite).sort((a, b) => a - b);
  const [least, most] = [known.at(0) ?? 0, known.at(-1) ?? 1];
  const room = (most - least || 1) * 0.07;
  return [least - room, most + room];
}

/** A few shades, so that the path is a few lines and not thousands. */
function coloring({ color, paths }: TrajectoryPlot) {
  if (!color) {
    const entries = paths.map(({ point }, i) => ({ name: shortened(point), color: seriesColor(i), thin: true }));
    return { entries, colorAt: (path: number) => seriesColor(path) };
  }
  const { labels, values } = color;
  if (labels) {
    const entries = labels.flatMap((name, i) =>
      values.includes(i) ? { name: shortened(name), color: seriesColor(i), thin: true } : [],
    );
    return { entries, colorAt: (_: number, i: number) => (values[i] >= 0 ? seriesColor(values[i]) : UNKNOWN_COLOR) };
  }
  const known = values.filter(Number.isFinite).sort();
  // One jump of the tracker should not use up the scale.
  const [least, most] = [known.at(0) ?? 0, known.at(0.99 * known.length) ?? 1];
  const shade = (i: number) => Math.round((SHADES * (values[i] - least)) / (most - least || 1)) / SHADES;
  const label = color.unit ? `${color.name} (${color.unit})` : color.name;
  return {
    entries: [],
    bar: { least, most, label },
    colorAt: (_: number, i: number) => (Number.isNaN(values[i]) ? UNKNOWN_COLOR : rampColor(shade(i))),
  };
}

export function trajectoryFigure(plot: TrajectoryPlot, pick?: () => void): Figure {
  const { name, title, unit, paths, outlines, landmarks } = plot;
  const places = [...outlines.flatMap(({ vertices }) => vertices), ...landmarks.map(({ at }) => at)];
  const [xs, ys] = (['x', 'y'] as const).map((axis, i) =>
    extent([...places.map((at) => at[i]), ...paths.flatMap((path) => [...path[axis]])]),
  );
  const { entries, bar, colorAt } = coloring(plot);
  const [top, key] = [heading(title, COLUMN_WIDTH), legend(entries, COLUMN_WIDTH - LEFT)];
  const marginTop = top.height + (bar ? 0 : key.height);
  const marginBottom = BOTTOM + (bar ? BAR_HEIGHT : 0);
  const tall = Math.min(1.4, Math.max(0.4, (ys[1] - ys[0]) / (xs[1] - xs[0])));
  return {
    name,
    width: COLUMN_WIDTH,
    height: Math.round(marginTop + marginBottom + tall * (COLUMN_WIDTH - LEFT - RIGHT)),
    draw(look) {
      const lines = new Map<string, Vertex[]>();
      paths.forEach(({ x, y }, path) => {
        for (let i = 1; i < x.length; i++) {
          const line = lines.get(colorAt(path, i)) ?? [];
          if (i === 1 || colorAt(path, i - 1) !== colorAt(path, i)) line.push([NaN, NaN], [x[i - 1], y[i - 1]]);
          line.push([x[i], y[i]]);
          lines.set(colorAt(path, i), line);
        }
      });
      const margins = squareFrame(look, xs, ys, { marginTop, marginBottom, marginLeft: LEFT, marginRight: RIGHT });
      const at = { x: (own: { at: Vertex }) => own.at[0], y: (own: { at: Vertex }) => own.at[1] };
      const svg = drawPlot(look, `Trajectory of ${title}`, {
        ...margins,
        x: { ...CENTERED, domain: xs, ticks: 5, label: `x (${unit})`, labelOffset: BOTTOM - 6 },
        y: { ...CENTERED, domain: ys, ticks: 5, reverse: true, label: `y (${unit})`, labelOffset: LEFT - 3 },
        marks: [
          top.marks(margins.marginTop, margins.marginLeft),
          key.marks,
          outlines.map(({ vertices }) =>
            Plot.line(vertices, { curve: 'linear-closed', strokeWidth: 0.8, strokeOpacity: 0.55 }),
          ),
          [...lines].map(([stroke, line]) => Plot.line(line, { stroke, strokeWidth: 0.9, strokeOpacity: 0.85 })),
          Plot.dot(landmarks, { ...at, r: 2, fill: 'currentColor' }),
          Plot.text(landmarks, {
            ...at,
            text: (own: { name: string }) => shortened(own.name, 12),
            dy: -8,
            fontSize: 9,
          }),
          bar ? colorBar(bar, BOTTOM) : [],
        ],
      });
      if (pick) {
        svg.classList.add('pickable');
        svg.addEventListener('click', pick);
      }
      return svg;
    },
  };
}
