import { type SeriesScore, seriesTitle } from '../../core/evaluation/evaluation.ts';
import { filePrefix } from '../../core/evaluation/tables.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { type Figure, pickable, PIXELS_PER_CM } from '../figure.ts';
import { drawPlot } from '../frame.ts';
import { type Box, boxes, colorBar, IN_PIXELS, outlines, shade, shortened, texts, widthOf } from './parts.ts';

type Pick = (series: SeriesScore, frames: Interval, label: number) => void;

const TRUTH = '#e8112d';
const KEY_WIDTH = 90;
const GAP = 22;
const TICK_SECONDS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 21600];

function timeTicks(from: number, to: number, pixels: number) {
  const least = ((to - from) * 48) / pixels;
  const step = TICK_SECONDS.find((seconds) => seconds >= least) ?? 43200 * Math.ceil(least / 43200);
  const [unit, seconds] = step >= 3600 ? ['h', 3600] : step >= 60 ? ['min', 60] : ['s', 1];
  const first = Math.ceil(from / step);
  const times = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
  return { unit, ticks: times.map((time) => ({ time, text: String(+(time / seconds).toFixed(1)) })) };
}

function panel(series: SeriesScore, frame: Box, pick?: Pick) {
  const { fingerprint, fps, startSeconds } = series;
  const { frames, binFrames, probabilities } = fingerprint;
  const [width, row] = [frame.x2 - frame.x1, (frame.y2 - frame.y1) / probabilities.length];
  const x = (at: number) => frame.x1 + (width * Math.min(at, frames)) / frames;
  const cells = probabilities.flatMap((means, label) => {
    const own: (Box & Interval & { label: number })[] = [];
    means.forEach((mean, bin) => {
      // Neighbors of one shade are one shape, which keeps a saved SVG small.
      const [fill, end] = [shade(Math.round(mean * 50) / 50), Math.min(frames, (bin + 1) * binFrames)];
      const last = own.at(-1);
      const start = last?.fill === fill ? (own.pop() ?? last).start : bin * binFrames;
      const y1 = frame.y1 + label * row;
      own.push({ label, start, end, fill, x1: x(start), x2: x(end), y1, y2: y1 + row });
    });
    return own;
  });
  const thickness = Math.max(2, Math.min(6, row / 5));
  const bars = fingerprint.truth.flatMap((runs, label) =>
    runs.map((run) => {
      const y1 = frame.y1 + (label + 0.5) * row - thickness / 2;
      return {
        ...run,
        label,
        x1: x(run.start),
        x2: Math.max(x(run.end), x(run.start) + 1),
        y1,
        y2: y1 + thickness,
        fill: TRUTH,
      };
    }),
  );
  const open = pick && ((mark: Interval & { label: number }) => pick(series, mark, mark.label));
  const { unit, ticks } = timeTicks(startSeconds, startSeconds + frames / fps, width);
  const placed = ticks.map(({ time, text }) => ({ x: x((time - startSeconds) * fps), y: frame.y2 + 13, text }));
  const middle = frame.x1 + width / 2;
  return [
    boxes(cells, pickable(cells, open)),
    boxes(bars, pickable(bars, open)),
    outlines([frame, ...placed.map((tick) => ({ x1: tick.x, x2: tick.x + 0.1, y1: frame.y2, y2: frame.y2 + 4 }))]),
    texts([...placed, { x: middle, y: frame.y2 + 29, text: `Time (${unit})` }]),
    texts([{ x: middle, y: frame.y1 - 12, text: shortened(seriesTitle(series), width) }], { fontWeight: 600 }),
  ];
}

const nameOf = ({ recording, part }: SeriesScore) =>
  filePrefix(recording) + (part ? `_${part.replaceAll(' ', '-')}` : '');

/** One series at 15 by 10 cm, or two side by side with one axis of labels and one key. */
export function fingerprintFigure(labels: readonly string[], shown: readonly SeriesScore[], pick?: Pick): Figure {
  return {
    name: `${shown.map(nameOf).join('_')}_fingerprint`,
    width: Math.round((5 + 10 * shown.length) * PIXELS_PER_CM),
    height: Math.max(Math.round(10 * PIXELS_PER_CM), 70 + 14 * labels.length),
    draw(look) {
      const names = widthOf(labels, 140);
      const [left, right, y1, y2] = [names + 14, look.width - KEY_WIDTH, 26, look.height - 42];
      const each = Math.max(GAP + 10, (right - left + GAP) / shown.length);
      const row = (y2 - y1) / labels.length;
      const [keyX, keyY] = [right + 14, y1 + 20];
      const hasGaps = shown.some(({ fingerprint }) => fingerprint.probabilities[0].some(Number.isNaN));
      const keys = [
        { text: 'True label', fill: TRUTH, half: 2.5 },
        ...(hasGaps ? [{ text: 'No answer', fill: shade(NaN), half: 5 }] : []),
      ].map((key, i) => ({ ...key, x: keyX + 14, y: keyY + 112 + 18 * i }));
      return drawPlot(look, `Each label's probability over time in ${shown.map(seriesTitle).join(' and ')}`, {
        ...IN_PIXELS,
        marks: [
          ...shown.flatMap((own, i) =>
            panel(own, { x1: left + i * each, x2: left + (i + 1) * each - GAP, y1, y2 }, pick),
          ),
          texts(
            labels.map((label, i) => ({ x: left - 6, y: y1 + (i + 0.5) * row, text: shortened(label, names) })),
            { textAnchor: 'end' },
          ),
          ...colorBar('Probability', keyX, keyY, 90),
          boxes(keys.map(({ y, half, fill }) => ({ x1: keyX, x2: keyX + 10, y1: y - half, y2: y + half, fill }))),
          texts(keys, { textAnchor: 'start' }),
        ],
      });
    },
  };
}
