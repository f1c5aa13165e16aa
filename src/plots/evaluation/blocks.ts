import * as Plot from '@observablehq/plot';
import type { BlockAccuracy } from '../../core/evaluation/blocks.ts';
import { formatCount } from '../../core/words.ts';
import { type Figure, PIXELS_PER_CM } from '../figure.ts';
import { drawPlot, SHARE_AXIS } from '../frame.ts';

export function blockAccuracyFigure(name: string, rows: readonly BlockAccuracy[]): Figure {
  const tick = (i: number) => {
    const { start, end, blocks } = rows[i];
    return `${end === Infinity ? `${start}+` : `${start}–${end}`}\nn = ${formatCount(blocks)}`;
  };
  const known = [...rows.keys()].filter((i) => rows[i].blocks > 0);
  const at = { x: (i: number) => i, y: (i: number) => rows[i].accuracy };
  return {
    name,
    width: Math.max(Math.round(12 * PIXELS_PER_CM), 64 + 56 * rows.length),
    height: Math.round(8 * PIXELS_PER_CM),
    draw: (look) =>
      drawPlot(look, 'Accuracy by the duration of the true block', {
        marginTop: 22,
        marginBottom: 52,
        x: {
          type: 'band',
          domain: [...rows.keys()],
          tickFormat: tick,
          label: 'Duration of the true block (s)',
          padding: 0.3,
        },
        y: { ...SHARE_AXIS, label: 'Share of frames right' },
        marks: [
          Plot.barY(known, { ...at, fill: look.color }),
          Plot.text(known, { ...at, text: (i: number) => rows[i].accuracy.toFixed(2), dy: -8 }),
        ],
      }),
  };
}
