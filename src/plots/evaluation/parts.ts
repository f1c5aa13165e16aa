// These plots place their marks in pixels, since square tiles and two time axes are beyond what scales can lay out.
import * as Plot from '@observablehq/plot';

export const IN_PIXELS = {
  x: { type: 'identity', axis: null },
  y: { type: 'identity', axis: null },
  color: { type: 'identity' },
} as const;

const CHARACTER = 6.1;

/** From white at 0 to #000099 at 1; gray where there is no value. */
export function shade(share: number): string {
  if (Number.isNaN(share)) return '#c4c4c4';
  const level = (full: number) => Math.round(255 + (full - 255) * Math.min(1, share));
  return `rgb(${level(0)},${level(0)},${level(0x99)})`;
}

export function shortened(text: string, pixels: number): string {
  const [letters, room] = [[...text], Math.max(2, Math.floor(pixels / CHARACTER))];
  if (letters.length <= room) return text;
  // Recordings tend to differ at the end of their names.
  return `${letters.slice(0, room >> 1).join('')}…${letters.slice(letters.length - ((room - 1) >> 1)).join('')}`;
}

export const widthOf = (texts: readonly string[], most: number): number =>
  Math.min(most, Math.max(...texts.map(({ length }) => length * CHARACTER + 1)));

export interface Box {
  x1: number;
  x2: number;
  y1: number;
  y2: number;
  fill?: string;
}

export const boxes = (data: readonly Box[], options: Plot.RectOptions = {}) =>
  Plot.rect(data, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'fill', shapeRendering: 'crispEdges', ...options });

export const outlines = (data: readonly Box[]) =>
  boxes(data, { fill: 'none', stroke: '#8f8f8f', strokeWidth: 0.75, pointerEvents: 'none' });

export const texts = (
  data: readonly { x: number; y: number; text: string; fill?: string }[],
  options: Plot.TextOptions = {},
) => Plot.text(data, { x: 'x', y: 'y', text: 'text', pointerEvents: 'none', ...options });

const STEPS = 40;

/** An upright key to `shade`, with its name above. */
export function colorBar(name: string, x: number, top: number, height: number) {
  const y = (share: number) => top + height * (1 - share);
  const bar = { x1: x, x2: x + 10 };
  return [
    boxes(
      Array.from({ length: STEPS }, (_, i) => ({
        ...bar,
        y1: y(i / STEPS),
        y2: y((i + 1) / STEPS),
        fill: shade((i + 0.5) / STEPS),
      })),
    ),
    outlines([{ ...bar, y1: top, y2: top + height }]),
    texts(
      [
        { x, y: top - 13, text: name },
        ...[0, 0.5, 1].map((share) => ({ x: x + 14, y: y(share), text: String(share) })),
      ],
      {
        textAnchor: 'start',
      },
    ),
  ];
}
