import * as Plot from '@observablehq/plot';
import { type Chord, chordDirected, type ChordSubgroup, ribbonArrow } from 'd3-chord';
import { arc } from 'd3-shape';
import { sum } from '../../core/collections.ts';
import type { Matrix } from '../../core/flow/transitions.ts';
import { fileNamePart, plural } from '../../core/words.ts';
import { COLUMN_WIDTH, type Figure, shortened, svgElement } from '../figure.ts';
import { drawPlot } from '../frame.ts';
import { stateColor } from '../groups/colors.ts';
import { footnote, heading, textWidth } from '../groups/text.ts';

const RING = 9;

interface ChordPlot {
  /** A group's label or a recording's handle. */
  title: string;
  matrix: Matrix;
  states: readonly string[];
}

function chords({ matrix, states }: ChordPlot, labels: readonly string[], labelRoom: number): Plot.RenderFunction {
  const used = [...states.keys()].filter((state) => matrix[state].some((count, to) => count + matrix[to][state] > 0));
  const layout = chordDirected().padAngle(Math.min(0.09, 2.5 / used.length))(
    used.map((from) => used.map((to) => matrix[from][to])),
  );
  return (_index, _scales, _values, { width, height, marginTop, marginBottom }, { document }) => {
    const room = Math.min(width, height - marginTop - marginBottom);
    const radius = Math.max(20, room / 2 - labelRoom - RING);
    const middle = `translate(${width / 2},${(marginTop + height - marginBottom) / 2})`;
    const root = svgElement(document, 'g', { transform: middle });
    const shape = (d: string | null, state: number, opacity: number, title: string) => {
      const path = svgElement(document, 'path', { d: d ?? '', fill: stateColor(state), 'fill-opacity': opacity });
      path.append(svgElement(document, 'title', {}, title));
      root.append(path);
    };
    // Without a canvas to draw on it returns the path, which its types leave out.
    const ribbon = ribbonArrow<Chord, ChordSubgroup>()
      .radius(radius - 2)
      .headRadius(7) as unknown as (chord: Chord) => string;
    for (const chord of layout.toSorted((a, b) => b.source.value - a.source.value)) {
      const [from, to] = [used[chord.source.index], used[chord.target.index]];
      shape(ribbon(chord), from, 0.65, `${states[from]} to ${states[to]}: ${matrix[from][to]}`);
    }
    for (const { index, startAngle, endAngle, value } of layout.groups) {
      const state = used[index];
      const ring = arc()({ startAngle, endAngle, innerRadius: radius, outerRadius: radius + RING });
      shape(ring, state, 1, `${states[state]}: ${value} in and out`);
      const angle = (90 * (startAngle + endAngle)) / Math.PI;
      const isLeft = angle > 180;
      const transform = `rotate(${angle - 90}) translate(${radius + RING + 4})${isLeft ? ' rotate(180)' : ''}`;
      const place = { transform, y: 4, 'text-anchor': isLeft ? 'end' : 'start' };
      root.append(svgElement(document, 'text', place, labels[state]));
    }
    return root;
  };
}

/** An arc for each state, as long as its transitions in and out, and an arrow in its color for those out. */
export function chordFigure(plot: ChordPlot): Figure {
  const labels = plot.states.map((state) => shortened(state, 22));
  const labelRoom = 10 + Math.max(0, ...labels.map(textWidth));
  const width = Math.ceil(Math.max(COLUMN_WIDTH, 240 + 2 * labelRoom));
  const total = sum(plot.matrix.flat());
  const title = `Transitions: ${plot.title}`;
  const note = total > 0 ? `${plural(total, 'transition')}, colored by the state they leave.` : '';
  return {
    name: `chord_${fileNamePart(plot.title)}`,
    width,
    height: width + heading(title, width).height + footnote(note, width).height,
    draw(look) {
      const [top, foot] = [heading(title, look.width), footnote(note, look.width)];
      return drawPlot(look, title, {
        marginTop: top.height,
        marginBottom: foot.height,
        marginLeft: 0,
        marginRight: 0,
        marks: [
          total > 0
            ? chords(plot, labels, labelRoom)
            : Plot.text(['No transitions between states'], { frameAnchor: 'middle' }),
          top.marks(top.height, 0),
          foot.marks(foot.height, 0),
        ],
      });
    },
  };
}
