import * as Plot from '@observablehq/plot';
import type { BoliCounts, BoliSample } from '../core/heatmaps/boli-counts.ts';
import { type Figure, PAGE_WIDTH, pickable } from './figure.ts';
import { CENTERED, drawPlot } from './frame.ts';

/** The count at each sample. The line breaks where a frame could not be decoded. */
export function boliFigure(name: string, { samples, fps }: BoliCounts, pick?: (sample: BoliSample) => void): Figure {
  const x = ({ frame }: BoliSample) => frame / fps / 60;
  const y = ({ points }: BoliSample) => points?.length ?? NaN;
  const most = samples.reduce((highest, sample) => Math.max(highest, y(sample) || 0), 4);
  return {
    name,
    width: PAGE_WIDTH,
    height: 240,
    draw: (look) =>
      drawPlot(look, 'Fecal boli over time', {
        x: { ...CENTERED, domain: [0, x(samples[samples.length - 1]) || 1], insetLeft: 8, label: 'Time (min)' },
        y: { ...CENTERED, domain: [0, most], nice: 4, ticks: 4, tickFormat: 'd', grid: true, label: 'Fecal boli' },
        marks: [
          Plot.line(samples, { x, y, curve: 'step-after', stroke: look.color }),
          Plot.dot(samples, { x, y, r: samples.length > 150 ? 1.5 : 3, fill: look.color, ...pickable(samples, pick) }),
        ],
      }),
  };
}
