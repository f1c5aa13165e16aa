import type { Figure } from '../figure.ts';
import { CHARACTER, formatOf, HEADING, largest, type Sociogram, sociogramFigure } from './sociogram.ts';

type Point = readonly [number, number];

const NODE = 8;
const WIDTHS = { least: 1, most: 8 };
const SHEET = { kind: 'Network', maxName: 14 };
const KEY_HEIGHT = 22;

const place = ([x, y]: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** `along` pixels from one point toward another, and `aside` pixels to the left of that line. */
function toward(from: Point, to: Point, along: number, aside = 0): Point {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1;
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  return [from[0] + dx * along + dy * aside, from[1] + dy * along - dx * aside];
}

/** A bow with a head, which leaves room for the one that comes back. */
function arrow(from: Point, to: Point, width: number) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const control = toward(from, to, length / 2, 10 + 0.06 * length);
  const size = 7 + 1.1 * width;
  const [tip, base] = [NODE + 9, NODE + 9 + size].map((back) => toward(to, control, back));
  const wings = [1, -1].map((side) => toward(base, tip, 0, (side * size) / 2.1));
  return {
    line: `M${place(toward(from, control, NODE + 9))}Q${place(control)} ${place(toward(base, tip, 0.5))}`,
    head: `M${[tip, ...wings].map(place).join('L')}Z`,
  };
}

/** The animals on a circle, with a line for each tie that is the wider, the larger its value. */
export function networkFigure(data: Sociogram): Figure {
  const { animals, color, isMutual, ties } = data;
  return sociogramFigure(data, SHEET, (look, { add, write, groupOf, names, room }) => {
    const tall = look.height - HEADING - KEY_HEIGHT;
    const radius = Math.min(look.width / 2 - Math.max(room / 2, animals.length > 4 ? room + 14 : 0), tall / 2 - 26);
    // An even number of animals has two on top, side by side.
    const first = -Math.PI / 2 - (animals.length % 2 === 0 ? Math.PI / animals.length : 0);
    const angles = animals.map((_, animal) => first + (2 * Math.PI * animal) / animals.length);
    const stretch = animals.length === 4 ? 1.3 : 1;
    const nodes = angles.map((angle): Point => [
      look.width / 2 + stretch * radius * Math.cos(angle),
      HEADING + tall / 2 + stretch * radius * Math.sin(angle),
    ]);
    const most = largest(ties);
    const widthOf = (value: number) => Math.max(WIDTHS.least, (WIDTHS.most * value) / most);

    // Thin lines come last, so that they can be clicked where they cross thick ones.
    for (const tie of ties.filter(({ value }) => value > 0).sort((a, b) => b.value - a.value)) {
      const [from, to, width] = [nodes[tie.agent], nodes[tie.target], widthOf(tie.value)];
      const straight = `M${place(toward(from, to, NODE + 4))}L${place(toward(to, from, NODE + 4))}`;
      const { line, head } = isMutual ? { line: straight, head: undefined } : arrow(from, to, width);
      const group = groupOf(tie);
      add('path', { d: line, fill: 'none', stroke: color, 'stroke-opacity': 0, 'stroke-width': 12 }, '', group);
      add('path', { d: line, fill: 'none', stroke: color, 'stroke-width': width }, '', group);
      if (head) add('path', { d: head, fill: color }, '', group);
    }
    nodes.forEach(([x, y], animal) => {
      add('circle', { cx: x, cy: y, r: NODE, opacity: 0.8 });
      const [cos, sin] = [Math.cos(angles[animal]), Math.sin(angles[animal])];
      const isBeside = animals.length > 4 && Math.abs(cos) > 0.6;
      if (isBeside) write(names[animal], x + Math.sign(cos) * 14, y, { 'text-anchor': cos > 0 ? 'start' : 'end' });
      else write(names[animal], x, y + (sin > 0.01 ? 20 : -20));
    });

    const y = look.height - 10;
    const unknown = ties.filter(({ value }) => Number.isNaN(value)).length;
    const notes = [
      most > 0 ? `= ${formatOf(ties)(most)}` : 'No bouts',
      unknown > 0 ? `${unknown} of ${ties.length} pairs unknown` : [],
    ];
    const text = notes.flat().join(' · ');
    const x = look.width / 2 - (CHARACTER * text.length) / 2;
    if (most > 0) add('rect', { x: x - 14, y: y - WIDTHS.most / 2, width: 24, height: WIDTHS.most, fill: color });
    write(text, most > 0 ? x + 15 : x, y, { 'text-anchor': 'start', opacity: 0.75 });
  });
}
