import * as Plot from '@observablehq/plot';
import type { FlowPoint } from '../../core/flow/embedding.ts';
import type { Group } from '../../core/stats/groups.ts';
import { describe } from '../../core/stats/sample.ts';
import { type Figure, legend, shortened } from '../figure.ts';
import { CENTERED, drawPlot } from '../frame.ts';
import { groupColor } from '../groups/colors.ts';
import { footnote, heading } from '../groups/text.ts';
import { picks } from '../summary-plots.ts';

interface EmbeddingPlot<T> {
  points: readonly T[];
  groups: readonly Group[];
  /** Labels of groups that follow each other, such as days. Each list shares a hue, and a line joins its means. */
  sequences?: readonly (readonly string[])[];
}

const TITLE = 'Recordings by their transitions';
const NOTE = 'A dot is a recording; a cross is a group’s mean ± SEM.';
const [WIDTH, LEFT] = [440, 60];

export function embeddingFigure<T extends FlowPoint>(plot: EmbeddingPlot<T>, pick?: (point: T) => void): Figure {
  const { points, groups, sequences = [] } = plot;
  const series = groups.map((group) => {
    const hue = sequences.findIndex((labels) => labels.includes(group.label));
    const color = groupColor(
      hue < 0
        ? { ...group, hue: group.hue + sequences.length }
        : { hue, shade: sequences[hue].indexOf(group.label), shades: sequences[hue].length },
    );
    const members = points.filter((point) => point.group === group.label);
    const [x, y] = [describe(members.map((point) => point.x)), describe(members.map((point) => point.y))];
    const name = shortened(group.label, 36);
    return { label: group.label, name, color, members, x: x.mean, y: y.mean, dx: x.sem || 0, dy: y.sem || 0 };
  });
  const dots = series.flatMap(({ members, color, label }) =>
    members.map((point) => {
      const { x, y, handle } = point;
      return { x, y, color, title: `${handle} (${label})`, pick: pick && (() => pick(point)) };
    }),
  );
  const paths = sequences.map((labels) => labels.flatMap((label) => series.filter((one) => one.label === label)));
  const arms = series.flatMap(({ x, y, dx, dy, color }) => [
    { x1: x - dx, x2: x + dx, y1: y, y2: y, color },
    { x1: x, x2: x, y1: y - dy, y2: y + dy, color },
  ]);
  const ink = { fill: 'color', stroke: 'currentColor', x: 'x', y: 'y' };
  return {
    name: 'transition_umap',
    width: WIDTH,
    height: 380 + legend(series, WIDTH - LEFT).height,
    draw(look) {
      const [top, foot] = [heading(TITLE, look.width), footnote(NOTE, look.width)];
      const key = legend(series, look.width - LEFT);
      const [marginTop, marginBottom] = [top.height + key.height, 38 + foot.height];
      const axis = { ...CENTERED, ticks: 5, inset: 12 };
      return drawPlot(look, TITLE, {
        marginTop,
        marginBottom,
        marginLeft: LEFT,
        x: { ...axis, label: 'UMAP 1', labelOffset: 34 },
        y: { ...axis, label: 'UMAP 2' },
        color: { type: 'identity' },
        marks: [
          Plot.frame(),
          paths.map((path) => Plot.line(path, { x: 'x', y: 'y', strokeOpacity: 0.5, strokeDasharray: '3 3' })),
          Plot.link(arms, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', stroke: 'color', strokeWidth: 2 }),
          Plot.dot(series, { ...ink, symbol: 'cross', r: 4.5, strokeWidth: 0.8 }),
          Plot.dot(dots, { ...ink, r: 3.2, strokeWidth: 0.5, ...picks(dots) }),
          key.marks,
          top.marks(marginTop, LEFT),
          foot.marks(marginBottom, LEFT),
        ],
      });
    },
  };
}
