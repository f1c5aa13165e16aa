import type { Figure } from '../figure.ts';
import { formatOf, HEADING, largest, type Sociogram, sociogramFigure } from './sociogram.ts';

const SHEET = { kind: 'Who-to-whom matrix', maxName: 16 };
const MAX_TILE = 84;

/** Agents in rows and targets in columns. Of a mutual behavior, both halves show the same ties. */
export function matrixFigure(data: Sociogram): Figure {
  const { animals, color, isMutual, ties } = data;
  return sociogramFigure(data, SHEET, (look, { add, write, groupOf, names, room }) => {
    const margin = room + 28;
    const tileAbove = (bottom: number) =>
      Math.min(MAX_TILE, Math.min(look.width - margin - 6, look.height - HEADING - bottom) / animals.length);
    const isSlanted = room + 2 > tileAbove(38);
    const bottom = isSlanted ? 34 + 0.6 * room : 38;
    const tile = Math.max(2, tileAbove(bottom));
    const size = tile * animals.length;
    const [left, top] = [Math.max(margin, (look.width - size) / 2), HEADING];
    const [most, valueText] = [largest(ties), formatOf(ties)];

    const mirrored = isMutual ? ties.map((tie) => ({ ...tie, agent: tie.target, target: tie.agent })) : [];
    for (const tie of [...ties, ...mirrored]) {
      const [x, y, isKnown] = [left + tie.target * tile, top + tie.agent * tile, !Number.isNaN(tie.value)];
      const group = groupOf(tie);
      const box = { x: x + 1, y: y + 1, width: tile - 2, height: tile - 2, rx: 2 };
      const known =
        tie.value > 0
          ? { fill: color, opacity: 0.2 + (0.55 * tie.value) / most }
          : { fill: 'currentColor', opacity: 0.06 };
      const unknown = { 'fill-opacity': 0, stroke: 'currentColor', 'stroke-dasharray': '3 3', opacity: 0.3 };
      add('rect', { ...box, ...(isKnown ? known : unknown) }, '', group);
      const font = { 'font-size': Math.min(13, tile / 3), opacity: tie.value > 0 ? 1 : 0.65 };
      if (tile >= 18) write(isKnown ? valueText(tie.value) : '?', x + tile / 2, y + tile / 2, font, group);
    }
    names.forEach((text, animal) => {
      const [x, y, below] = [left + (animal + 0.5) * tile, top + (animal + 0.5) * tile, top + size + 10];
      add('circle', { cx: x, cy: y, r: 1.5, opacity: 0.4 });
      write(text, left - 6, y, { 'text-anchor': 'end' });
      write(text, x, below, isSlanted ? { 'text-anchor': 'end', transform: `rotate(-35 ${x} ${below})` } : {});
    });
    if (isMutual) return;
    const [x, y] = [left - room - 17, top + size / 2];
    write('Agent', x, y, { 'font-weight': 600, transform: `rotate(-90 ${x} ${y})` });
    write('Target', left + size / 2, top + size + bottom - 10, { 'font-weight': 600 });
  });
}
