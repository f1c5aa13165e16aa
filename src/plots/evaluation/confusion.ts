import { type Confusion, confusionCells } from '../../core/evaluation/metrics.ts';
import { plural } from '../../core/words.ts';
import { type Figure, pickable, PIXELS_PER_CM } from '../figure.ts';
import { drawPlot } from '../frame.ts';
import { boxes, colorBar, IN_PIXELS, outlines, shade, shortened, texts, widthOf } from './parts.ts';

interface ConfusionPlot {
  prefix: string;
  labels: readonly string[];
  confusion: Confusion;
  by: 'recall' | 'precision';
  pick?: (truth: number, predicted: number) => void;
}

const KEY_WIDTH = 72;
const SLANT = 35;

/** It is 12 by 8 cm, and larger for more than ten labels. */
export function confusionFigure({ prefix, labels, confusion, by, pick }: ConfusionPlot): Figure {
  const extra = 14 * Math.max(0, labels.length - 10);
  return {
    name: `${prefix}_${by}`,
    width: Math.round(12 * PIXELS_PER_CM) + extra,
    height: Math.round(8 * PIXELS_PER_CM) + extra,
    draw(look) {
      const names = widthOf(labels, 140);
      const sideAbove = (bottom: number) => Math.min(look.width - names - 30 - KEY_WIDTH, look.height - 8 - bottom);
      const slanted = names + 4 > sideAbove(40) / labels.length;
      const bottom = slanted ? 34 + names * Math.sin((SLANT * Math.PI) / 180) : 40;
      const side = Math.max(labels.length, sideAbove(bottom));
      const tile = side / labels.length;
      const [left, top] = [names + 30 + Math.max(0, look.width - names - 30 - KEY_WIDTH - side) / 2, 8];
      const cells = confusionCells(confusion).map((cell) => {
        const [x1, y1] = [left + cell.predicted * tile, top + cell.truth * tile];
        return { ...cell, x1, y1, x2: x1 + tile, y2: y1 + tile, fill: shade(cell[by]) };
      });
      const along = labels.map((label, i) => ({ at: (i + 0.5) * tile, text: shortened(label, names) }));
      const values = cells.map((cell) => ({
        x: cell.x1 + tile / 2,
        y: cell.y1 + tile / 2,
        text: Number.isNaN(cell[by]) ? '–' : cell.frames === 0 ? '0' : cell[by] < 0.005 ? '<.01' : cell[by].toFixed(2),
        fill: cell[by] > 0.45 ? '#fff' : '#000',
      }));
      const title = ({ truth, predicted, frames }: (typeof cells)[number]) =>
        `${labels[truth]}, predicted as ${labels[predicted]}: ${plural(frames, 'frame')}`;
      return drawPlot(look, `Confusion matrix, by ${by}`, {
        ...IN_PIXELS,
        marks: [
          boxes(cells, { title, ...pickable(cells, pick && ((cell) => pick(cell.truth, cell.predicted))) }),
          outlines([{ x1: left, x2: left + side, y1: top, y2: top + side }]),
          tile >= 24 ? texts(values, { fill: 'fill', fontSize: Math.min(12, tile / 2.7) }) : null,
          texts(
            along.map(({ at, text }) => ({ x: left - 6, y: top + at, text })),
            { textAnchor: 'end' },
          ),
          texts(
            along.map(({ at, text }) => ({ x: left + at, y: top + side + 10, text })),
            slanted ? { textAnchor: 'end', rotate: -SLANT } : {},
          ),
          texts([{ x: left + side / 2, y: top + side + bottom - 10, text: 'Predicted' }]),
          texts([{ x: left - names - 19, y: top + side / 2, text: 'True label' }], { rotate: -90 }),
          ...colorBar(by === 'recall' ? 'Recall' : 'Precision', left + side + 14, top + side / 4, side / 2),
        ],
      });
    },
  };
}
