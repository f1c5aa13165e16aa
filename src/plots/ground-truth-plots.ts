import * as Plot from '@observablehq/plot';
import type { FrameScore } from '../core/bouts/frame-scores.ts';
import { quantile } from '../core/stats/quantile.ts';
import {
  boutMatcher,
  type BoutScore,
  type Comparison,
  type MatchOptions,
  type Setting,
} from '../core/bouts/ground-truth.ts';
import { toSpans } from '../core/summaries/spans.ts';
import { type Interval, subtract } from '../core/tracks/interval.ts';
import { ethogramFigure } from './ethogram.ts';
import { type Figure, legend, pickable, SERIES_COLORS, shortened } from './figure.ts';
import { drawPlot, SHARE_AXIS } from './frame.ts';

const AXIS = { labelAnchor: 'center', labelArrow: 'none' } as const;
const SIZE = { width: 560, height: 360 };

const describe = ({ stitch, minBout }: Setting) => `stitch gap ${stitch}, minimum length ${minBout}`;
const twoPlaces = (value: number) => (Number.isNaN(value) ? '–' : value.toFixed(2));
const caption = (text: string, dy: number) => Plot.text([text], { frameAnchor: 'top-left', dy, fontWeight: 600 });

/** F1 at every setting, at the threshold of `best`, which is starred. `chosen` is outlined. */
export function scanFigure(
  scores: readonly BoutScore[],
  best: BoutScore,
  { chosen, pick }: { chosen?: Setting; pick?: (score: BoutScore) => void } = {},
): Figure {
  const cells = scores.filter(({ threshold }) => threshold === best.threshold);
  const lowest = cells.reduce((least, { f1 }) => (f1 < least ? f1 : least), best.f1 || 0);
  const highest = Math.max(best.f1 || 0, lowest + 0.01);
  const ink = ({ f1 }: BoutScore) => (f1 > (lowest + highest) / 2 || Number.isNaN(f1) ? '#000' : '#fff');
  const at = { x: 'stitch', y: 'minBout' };
  const inert = { ...at, pointerEvents: 'none' };
  const [columns, rows] = [new Set(cells.map(({ stitch }) => stitch)), new Set(cells.map(({ minBout }) => minBout))];
  const title = `Bout F1 at an overlap (IoU) of ${best.threshold} or more`;
  return {
    name: 'scan_performance',
    width: Math.max(SIZE.width, Math.min(2000, 52 * columns.size)),
    height: Math.max(SIZE.height, Math.min(1200, 20 * rows.size)),
    draw(look) {
      const cellWidth = (look.width - 64) / columns.size;
      const hasRoom = cellWidth >= 40 && (look.height - 62) / rows.size >= 12;
      return drawPlot(look, title, {
        marginTop: 24,
        padding: 0.04,
        x: { ...AXIS, type: 'band', label: 'Stitch gap (frames)', tickFormat: 'd' },
        y: { ...AXIS, type: 'band', label: 'Minimum length (frames)', tickFormat: 'd', reverse: true },
        color: { scheme: 'viridis', domain: [lowest, highest], unknown: '#bbb' },
        marks: [
          caption(title, -20),
          Plot.cell(cells, {
            ...at,
            fill: 'f1',
            title: (cell) => `F1 ${twoPlaces(cell.f1)} at ${describe(cell)}`,
            ...pickable(cells, pick),
          }),
          hasRoom ? Plot.text(cells, { ...inert, text: ({ f1 }) => twoPlaces(f1), fill: ink }) : null,
          chosen && Plot.cell([chosen], { ...inert, stroke: 'currentColor', strokeWidth: 2 }),
          best.f1 > 0
            ? Plot.dot([best], { ...inert, symbol: 'star', r: 3, fill: ink(best), dx: hasRoom ? -18 : 0 })
            : null,
        ],
      });
    },
  };
}

const RATIOS = [
  { name: 'Precision', key: 'precision', color: SERIES_COLORS[4], symbol: 'triangle' },
  { name: 'Recall', key: 'recall', color: SERIES_COLORS[1], symbol: 'square' },
  { name: 'F1', key: 'f1', color: SERIES_COLORS[2], symbol: 'circle' },
] as const;

/** `scores` are those of one setting. */
export function boutPerformanceFigure(
  scores: readonly BoutScore[],
  pick?: (score: BoutScore, ratio: (typeof RATIOS)[number]['key']) => void,
): Figure {
  const title = `Bouts at ${describe(scores[0])}`;
  return {
    name: 'bout_performance',
    ...SIZE,
    draw(look) {
      const key = legend(RATIOS, look.width - 64);
      return drawPlot(look, title, {
        marginTop: key.height + 20,
        x: { ...SHARE_AXIS, label: 'Least overlap that counts as a match (IoU)' },
        y: { ...SHARE_AXIS, label: 'Score' },
        marks: [
          caption(title, -key.height - 16),
          key.marks,
          RATIOS.map(({ name, key: y, color, symbol }) => [
            Plot.line(scores, { x: 'threshold', y, stroke: color, strokeWidth: 2 }),
            Plot.dot(scores, {
              x: 'threshold',
              y,
              r: 3.5,
              symbol,
              fill: color,
              title: (score) => `${name} ${twoPlaces(score[y])} at ${score.threshold}`,
              ...pickable(scores, pick && ((score) => pick(score, y))),
            }),
          ]),
        ],
      });
    },
  };
}

const FRAME_RATIOS = [...RATIOS, { name: 'Accuracy', key: 'accuracy', color: SERIES_COLORS[3] }] as const;

/** A box and a point per video for each score. Videos more than 1.5 interquartile ranges from the box are named. */
export function framewiseFigure(scores: readonly FrameScore[], pick?: (video: string) => void): Figure {
  const title = 'Frames of the unfiltered predictions, a point per video';
  const boxes = FRAME_RATIOS.flatMap(({ key, color }, x) => {
    const known = scores.filter((score) => !Number.isNaN(score[key]));
    if (known.length === 0) return [];
    const sorted = known.map((score) => score[key]).sort((a, b) => a - b);
    const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
    const isUsual = (value: number) => value >= low - 1.5 * (high - low) && value <= high + 1.5 * (high - low);
    const points = known.map(({ video, [key]: y }, i) => {
      // The golden ratio spreads the points evenly, and alike every time.
      const spread = isUsual(y) ? 0.3 * (((i * 0.618 + 0.5) % 1) - 0.5) : 0;
      return { video, x: x + spread, y, color };
    });
    return {
      x,
      color,
      low,
      middle,
      high,
      usual: sorted.filter(isUsual),
      points,
      far: points.filter(({ y }) => !isUsual(y)),
    };
  });
  const points = boxes.flatMap((box) => box.points);
  const sides = { x1: ({ x }: { x: number }) => x - 0.25, x2: ({ x }: { x: number }) => x + 0.25 };
  return {
    name: 'framewise_performance',
    ...SIZE,
    draw(look) {
      const line = 11 / (look.height - 52);
      const names = boxes.flatMap(({ far }) => {
        let above = Infinity;
        return far
          .toSorted((a, b) => b.y - a.y)
          .map((point) => ({ ...point, y: (above = Math.min(point.y, above - line)) }));
      });
      return drawPlot(look, title, {
        marginTop: 24,
        marginBottom: 28,
        x: { domain: [-0.5, 3.9], ticks: [0, 1, 2, 3], tickFormat: (x: number) => FRAME_RATIOS[x].name, label: null },
        y: { ...SHARE_AXIS, label: 'Score' },
        color: { type: 'identity' },
        marks: [
          caption(title, -20),
          Plot.ruleX(boxes, { x: 'x', y1: ({ usual }) => usual[0], y2: ({ usual }) => usual.at(-1), stroke: 'color' }),
          Plot.rect(boxes, { ...sides, y1: 'low', y2: 'high', fill: 'color', fillOpacity: 0.2, stroke: 'color' }),
          Plot.ruleY(boxes, { ...sides, y: 'middle', stroke: 'color', strokeWidth: 2.5 }),
          Plot.dot(points, {
            x: 'x',
            y: 'y',
            r: 3.5,
            fill: 'color',
            stroke: 'currentColor',
            strokeWidth: 0.5,
            title: ({ video, y }) => `${video}: ${twoPlaces(y)}`,
            ...pickable(points, pick && (({ video }) => pick(video))),
          }),
          Plot.text(names, {
            x: 'x',
            y: 'y',
            text: ({ video }) => shortened(video, 20),
            textAnchor: 'start',
            dx: 6,
            fontSize: 9,
          }),
        ],
      });
    },
  };
}

/** A row to an animal and video, with its true bouts above those that are predicted at `setting`. */
export function truthEthogramFigure(
  comparisons: readonly Comparison[],
  setting: Setting & MatchOptions,
  pick?: (comparison: Comparison, bouts: readonly Interval[], frame: number) => void,
): Figure {
  const rows = comparisons.map((comparison) => {
    const { video, subject, frames, fps } = comparison;
    const range = { start: 0, end: frames };
    const bouts = boutMatcher(comparison, setting)(setting);
    const lane = (side: 'truth' | 'predicted', name: string, color: string) => ({
      name,
      color,
      bouts: toSpans(bouts[side]),
      unknown: toSpans(subtract([range], comparison[side])),
      pick: pick && ((frame: number) => pick(comparison, bouts[side], frame)),
    });
    return {
      label: `${video} · ${subject.replace('>', ' → ')}`,
      fps,
      range,
      lanes: [
        lane('truth', 'Ground truth', SERIES_COLORS[1]),
        lane('predicted', `Predicted (${describe(setting)})`, SERIES_COLORS[4]),
      ],
    };
  });
  return ethogramFigure('ethogram', rows);
}
