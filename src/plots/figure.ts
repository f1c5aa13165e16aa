import * as Plot from '@observablehq/plot';
import type { Look } from './frame.ts';

/** A plot that can be shown in the app, and saved by the app or the CLI. */
export interface Figure {
  /** Names its file, without the extension. */
  name: string;
  /** In pixels, at 96 to the inch, when saved. On screen it keeps its height and takes the width there is. */
  width: number;
  height: number;
  /** One `<svg>`, as `drawPlot` gives. Legends and titles are marks in it. */
  draw(look: Look): Element;
}

/** Okabe and Ito's palette, in an order that reads on white and on dark. */
export const SERIES_COLORS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#8f8f8f', '#b8a900'];

export const seriesColor = (index: number): string => SERIES_COLORS[index % SERIES_COLORS.length];

export const UNKNOWN_COLOR = '#8f8f8f';

export const PIXELS_PER_CM = 96 / 2.54;

/** A journal's two widths: 18 cm across the page, and 8.8 cm for one column. */
export const [PAGE_WIDTH, COLUMN_WIDTH] = [680, 333];

/** A saved PNG has 300 pixels to the inch. */
const PNG_SCALE = 300 / 96;

/** Beyond this a picture would not fit a browser's canvas, so a tall figure gets fewer pixels. */
const MAX_PNG_SIDE = 16_000;

export const pngScale = ({ width, height }: Figure): number =>
  Math.min(PNG_SCALE, MAX_PNG_SIDE / Math.max(width, height));

/** A standalone file: black on white, with its text kept as text. */
export function figureSvg(figure: Figure, document: Document): string {
  const { width, height } = figure;
  const svg = figure.draw({ width, height, color: SERIES_COLORS[0], document });
  svg.setAttribute('font-family', 'Inter, Arial, Helvetica, sans-serif');
  svg.setAttribute('font-size', '11');
  svg.setAttribute('color', '#000');
  // Drawing programs do without the page's style sheet.
  svg.removeAttribute('style');
  svg.querySelector('style')?.remove();
  svg.prepend(svgElement(document, 'rect', { width, height, fill: '#fff' }));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${serialize(svg, ' xmlns="http://www.w3.org/2000/svg"')}\n`;
}

// HTML's serializers write entities such as &nbsp; and pass control characters, and XML has neither.
const escape = (text: string) =>
  text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/(?![\t\n])\p{Cc}/gu, '\uFFFD');

function serialize(node: Node, extra = ''): string {
  if (node.nodeType !== node.ELEMENT_NODE) return escape(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  const own = [...attributes].map(({ name, value }) => (name === 'xmlns' ? '' : ` ${name}="${escape(value)}"`));
  return `<${localName}${extra}${own.join('')}>${[...childNodes].map((child) => serialize(child)).join('')}</${localName}>`;
}

/** Options for a mark that draws one shape per datum, such as a bar, cell or dot: a click picks the datum. */
export function pickable<T>(data: readonly T[], pick: ((datum: T) => void) | undefined): Plot.MarkOptions {
  if (!pick) return {};
  return {
    render(index, scales, values, dimensions, context, next) {
      const group = next?.(index, scales, values, dimensions, context) ?? null;
      [...(group?.children ?? [])].forEach((shape, i) => {
        shape.classList.add('pickable');
        shape.addEventListener('click', () => pick(data[index[i]]));
      });
      return group;
    },
  };
}

const LEGEND = { swatch: 10, gap: 16, character: 6.4, row: 16 };

/** A shape, because a typeface may have no square. */
const swatch = (height: number) => ({
  draw: (path: Pick<CanvasPath, 'rect'>) => path.rect(0, 4.5 - height / 2, 9, height),
});

/** Swatches with their names, wrapped to `width`, `lift` above the frame. They need `height` more of the top margin. */
export function legend(entries: readonly { name: string; color: string; thin?: boolean }[], width: number, lift = 0) {
  let [x, row] = [0, 0];
  const placed = entries.map((entry) => {
    const size = LEGEND.swatch + 4 + entry.name.length * LEGEND.character + LEGEND.gap;
    if (x > 0 && x + size > width) [x, row] = [0, row + 1];
    x += size;
    return { ...entry, x: x - size, row };
  });
  const marks = placed.flatMap(({ name, color, thin, x, row: own }) => {
    const at = { frameAnchor: 'top-left', dy: (own - row - 1) * LEGEND.row - lift, facet: 'super' } as const;
    return [
      Plot.dot([0], { ...at, dx: x, fill: color, symbol: swatch(thin ? 2 : 9), ariaHidden: 'true' }),
      Plot.text([name], { ...at, dx: x + LEGEND.swatch + 4 }),
    ];
  });
  return { marks, height: (row + 1) * LEGEND.row + 6 };
}

const MAX_LABEL = 44;

/** Names tend to differ at their ends, so the middle goes. */
export function shortened(text: string, length = MAX_LABEL): string {
  const signs = [...text];
  const head = Math.floor(length / 3);
  return signs.length <= length ? text : [...signs.slice(0, head), '…', ...signs.slice(head + 1 - length)].join('');
}

/** The room that `shortened` labels need beside a frame. */
export const labelMargin = (labels: readonly string[]): number =>
  Math.ceil(16 + LEGEND.character * labels.reduce((most, label) => Math.max(most, shortened(label).length), 3));

export function svgElement(document: Document, tag: string, attributes: Record<string, string | number>, text = '') {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (text) element.textContent = text;
  return element;
}
