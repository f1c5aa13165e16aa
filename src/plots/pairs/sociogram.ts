import { COLUMN_WIDTH, type Figure, shortened, svgElement } from '../figure.ts';
import { drawPlot, type Look } from '../frame.ts';

export interface Tie {
  agent: number;
  target: number;
  /** NaN where it is unknown. */
  value: number;
  title: string;
  pick?: () => void;
}

/** What a matrix and a network are both drawn from. */
export interface Sociogram {
  name: string;
  title: string;
  /** What the values are, with their unit. */
  measure: string;
  color: string;
  animals: readonly string[];
  /** Its ties have no direction, and each is listed once. */
  isMutual: boolean;
  ties: readonly Tie[];
}

export const HEADING = 40;
export const CHARACTER = 6.2;

export const largest = (ties: readonly Tie[]): number =>
  ties.reduce((most, { value }) => (value > most ? value : most), 0);

/** One number of decimals for all the values: none for counts, and else enough for two or three digits of the largest. */
export function formatOf(ties: readonly Tie[]): (value: number) => string {
  const isCount = ties.every(({ value }) => !(value % 1));
  const decimals = isCount ? 0 : Math.max(0, Math.min(4, 2 - Math.floor(Math.log10(5 * largest(ties)))));
  const least = 10 ** -decimals;
  return (value) => (value === 0 ? '0' : value < least / 2 ? `<${least.toFixed(decimals)}` : value.toFixed(decimals));
}

type Attributes = Record<string, string | number>;

/** An empty figure with its heading, ways to add to it in pixels, and the animals' names with the room that they take. */
function sheetOf(look: Look, kind: string, { title, measure, animals }: Sociogram, maxName: number) {
  const svg = drawPlot(look, `${kind}: ${title}`, { marks: [] });
  const add = (tag: string, attributes: Attributes, text = '', parent: Element = svg) =>
    parent.appendChild(svgElement(svg.ownerDocument, tag, attributes, text));
  const write = (text: string, x: number, y: number, attributes: Attributes = {}, parent?: Element) =>
    add('text', { x, y: y + 4, stroke: 'none', ...attributes }, text, parent);
  /** A group with a tie's tooltip and click. */
  const groupOf = ({ title: tooltip, pick }: Tie) => {
    const group = add('g', pick ? { class: 'pickable' } : {});
    add('title', {}, tooltip, group);
    if (pick) group.addEventListener('click', pick);
    return group;
  };
  write(shortened(title, Math.floor(look.width / 7)), look.width / 2, 10, { 'font-weight': 600, 'font-size': 12 });
  write(measure, look.width / 2, 26, { opacity: 0.75 });
  const names = animals.map((animal) => shortened(animal, maxName));
  const room = CHARACTER * Math.max(...names.map(({ length }) => length));
  return { svg, add, write, groupOf, names, room };
}

/** A square figure. Up to six animals fit a journal's column. */
export function sociogramFigure(
  data: Sociogram,
  { kind, maxName }: { kind: string; maxName: number },
  draw: (look: Look, sheet: ReturnType<typeof sheetOf>) => void,
): Figure {
  const side = Math.min(1400, COLUMN_WIDTH + 32 * Math.max(0, data.animals.length - 6));
  return {
    name: data.name,
    width: side,
    height: side,
    draw(look) {
      const sheet = sheetOf(look, kind, data, maxName);
      draw(look, sheet);
      return sheet.svg;
    },
  };
}
