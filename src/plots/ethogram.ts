import * as Plot from '@observablehq/plot';
import { framesIn, type Spans, touching } from '../core/summaries/spans.ts';
import type { Interval } from '../core/tracks/interval.ts';
import { type Figure, labelMargin, legend, PAGE_WIDTH, shortened, svgElement, UNKNOWN_COLOR } from './figure.ts';
import { drawPlot, timeUnit } from './frame.ts';

export interface EthogramLane {
  /** Its entry in the legend: a behavior, or a source. */
  name: string;
  color: string;
  /** In frames; `toSpans` makes them from intervals. */
  bouts: Spans;
  unknown?: Spans;
  /** Called with the frame under a click. */
  pick?: (frame: number) => void;
}

/** One subject's lanes. Time runs from the start of `range`. */
export interface EthogramRow {
  /** It may have a line for each lane. */
  label: string;
  fps: number;
  range: Interval;
  lanes: readonly EthogramLane[];
}

const [LANE, GAP, BOTTOM] = [11, 8, 38];
const SHADES = 4;

/**
 * Pixel ranges by how dark they are, from 1 to `SHADES`. Spans that would crowd each other give way to the share of
 * each pixel that they cover, so that the marks never outnumber the pixels and a busy lane does not look solid.
 */
export function thinSpans(spans: Spans, range: Interval, pixels: number): (Interval & { shade: number })[] {
  const perPixel = (range.end - range.start) / pixels;
  const pixel = (frame: number) => Math.max(0, Math.min(pixels, (frame - range.start) / perPixel));
  const { start: first, end: last } = touching(spans, range);
  const marks: { start: number; end: number; shade: number }[] = [];
  if (last - first <= pixels / 4) {
    for (let i = first; i < last; i++) {
      const start = pixel(spans.starts[i]);
      marks.push({ start, end: Math.max(start + 1, pixel(spans.ends[i])), shade: SHADES });
    }
    return marks;
  }
  for (let x = 0; x < pixels; x++) {
    const start = range.start + x * perPixel;
    const share = framesIn(spans, { start, end: Math.min(range.end, start + perPixel) }) / perPixel;
    if (share <= 0) continue;
    const [shade, before] = [Math.max(1, Math.round(SHADES * share)), marks.at(-1)];
    if (before?.end === x && before.shade === shade) before.end++;
    else marks.push({ start: x, end: x + 1, shade });
  }
  return marks;
}

function drawLane(document: Document, lane: EthogramLane, row: EthogramRow, box: Record<'x' | 'y' | 'width', number>) {
  const group = svgElement(document, 'g', { transform: `translate(${box.x},${box.y})` });
  const add = (spans: Spans, fill: string, top: number, height: number) => {
    const marks = thinSpans(spans, row.range, box.width);
    for (let shade = 1; shade <= SHADES; shade++) {
      const d = marks
        .filter((mark) => mark.shade === shade)
        .map(({ start, end }) => `M${+start.toFixed(1)},${top}H${+end.toFixed(1)}v${height}H${+start.toFixed(1)}z`)
        .join('');
      if (d) group.append(svgElement(document, 'path', { d, fill, 'fill-opacity': shade / SHADES }));
    }
  };
  const size = { width: box.width, height: LANE - 1 };
  const ground = svgElement(document, 'rect', { ...size, fill: 'currentColor', 'fill-opacity': 0.06 });
  group.append(ground);
  if (lane.unknown) add(lane.unknown, UNKNOWN_COLOR, LANE / 2 - 1.25, 1.5);
  add(lane.bouts, lane.color, 0, LANE - 1);
  if (lane.pick) {
    const target = svgElement(document, 'rect', { ...size, fill: 'transparent', class: 'pickable' });
    target.append(svgElement(document, 'title', {}, `${row.label}: ${lane.name}`));
    target.addEventListener('click', ({ clientX }) => {
      const { left, width } = ground.getBoundingClientRect();
      lane.pick?.(row.range.start + ((clientX - left) / width) * (row.range.end - row.range.start));
    });
    group.append(target);
  }
  return group;
}

/** Bouts against time. It is as tall as its rows need, so page a long list. */
export function ethogramFigure(name: string, rows: readonly EthogramRow[], timeLabel = 'Time'): Figure {
  const lanes = rows.flatMap((row) => row.lanes);
  const entries = [
    ...new Map(lanes.map(({ name, color }) => [name, { name, color }])).values(),
    ...(lanes.some(({ unknown }) => unknown?.starts.length)
      ? [{ name: 'Unknown', color: UNKNOWN_COLOR, thin: true }]
      : []),
  ];
  const secondsOf = ({ range, fps }: EthogramRow) => (range.end - range.start) / fps;
  const longest = Math.max(1e-3, ...rows.map(secondsOf));
  const unit = timeUnit(longest);
  const marginLeft = labelMargin(rows.flatMap(({ label }) => label.split('\n')));
  const tops = [0];
  for (const row of rows) tops.push(tops[tops.length - 1] + row.lanes.length * LANE + GAP);
  const inner = tops[rows.length];
  const key = legend(entries, PAGE_WIDTH - marginLeft);
  const drawRows: Plot.RenderFunction = (_index, _scales, _values, frame, { document }) => {
    const group = svgElement(document, 'g', { 'aria-label': 'lanes' });
    const pixels = frame.width - frame.marginLeft - frame.marginRight;
    rows.forEach((row, r) =>
      row.lanes.forEach((lane, l) => {
        const [y, width] = [frame.marginTop + tops[r] + l * LANE, (pixels * secondsOf(row)) / longest];
        if (width > 0) group.append(drawLane(document, lane, row, { x: frame.marginLeft, y, width }));
      }),
    );
    return group;
  };
  return {
    name,
    width: PAGE_WIDTH,
    height: key.height + inner + BOTTOM,
    draw: (look) =>
      drawPlot(look, 'Ethogram', {
        marginLeft,
        marginTop: key.height,
        marginBottom: BOTTOM,
        x: {
          domain: [0, longest / unit.seconds],
          label: `${timeLabel} (${unit.name})`,
          labelAnchor: 'center',
          labelArrow: 'none',
        },
        y: { domain: [inner, 0], axis: null },
        marks: [
          Plot.text(rows, {
            y: (_, r) => (tops[r] + tops[r + 1] - GAP) / 2,
            text: ({ label }: EthogramRow) =>
              label
                .split('\n')
                .map((line) => shortened(line))
                .join('\n'),
            frameAnchor: 'left',
            textAnchor: 'end',
            dx: -8,
          }),
          drawRows,
          key.marks,
        ],
      }),
  };
}
