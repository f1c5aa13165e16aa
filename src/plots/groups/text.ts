import * as Plot from '@observablehq/plot';
import { shortened } from '../figure.ts';

/** In pixels, for the figures' text. */
export const [CHARACTER, LINE] = [6.2, 13];

export const textWidth = (text: string): number => text.length * CHARACTER;

/** Lines of at most `width` pixels, broken after spaces and underscores. A longer word is left whole. */
export function wrapped(text: string, width: number): string[] {
  const lines = [''];
  for (const word of text.split(/(?<=[ _])/)) {
    const line = lines[lines.length - 1];
    if (line !== '' && textWidth((line + word).trimEnd()) > width) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  return lines.map((line) => line.trimEnd());
}

const fitted = (text: string, width: number) =>
  wrapped(shortened(text, 160), width).map((line) => shortened(line, Math.floor(width / CHARACTER)));

/** `marks` takes the plot's top and left margins, and stands in the figure's corner. */
export function heading(title: string, width: number) {
  const lines = fitted(title, (width - 16) / 1.15);
  const marks = (top: number, left: number) =>
    Plot.text([lines.join('\n')], {
      frameAnchor: 'top-left',
      dx: 8 - left,
      dy: 5 - top,
      fontSize: 12.5,
      lineHeight: 1.2,
      className: 'figure-heading',
    });
  return { height: 10 + 15 * lines.length, marks };
}

/** Says what the marks are, at the figure's foot. `marks` takes the plot's bottom and left margins. */
export function footnote(text: string, width: number) {
  const lines = text ? fitted(text, (width - 16) / 0.86) : [];
  const marks = (bottom: number, left: number) =>
    Plot.text(text ? [lines.join('\n')] : [], {
      frameAnchor: 'bottom-left',
      dx: 8 - left,
      dy: bottom - 6,
      fontSize: 9.5,
      lineHeight: 1.25,
      fillOpacity: 0.75,
    });
  return { height: text ? 8 + 12 * lines.length : 0, marks };
}

/** Names under an axis with `room` pixels for each: wrapped if they fit, else slanted. `reach` is to the first's left. */
export function axisNames(names: readonly string[], room: number) {
  const lines = names.map((name) => wrapped(shortened(name, 60), room - 4));
  if (lines.every((own) => own.length <= 4 && own.every((line) => textWidth(line) <= room))) {
    const height = 12 + LINE * Math.max(1, ...lines.map(({ length }) => length));
    return { labels: lines.map((own) => own.join('\n')), rotate: 0, height, reach: 0 };
  }
  const labels = names.map((name) => shortened(name, 32));
  const reach = Math.max(...labels.map((label, i) => 0.72 * textWidth(label) - (i + 0.5) * room));
  return { labels, rotate: -45, height: 20 + 0.72 * Math.max(...labels.map(textWidth)), reach: reach + 8 };
}
