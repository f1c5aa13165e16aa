import * as Plot from '@observablehq/plot';
import { spreadOf } from '../../core/agreement/spread.ts';
import type { FlowComparison } from '../../core/flow/permutation.ts';
import { formatP } from '../../core/stats/tables.ts';
import { fileNamePart, plural } from '../../core/words.ts';
import { COLUMN_WIDTH, type Figure, legend, UNKNOWN_COLOR } from '../figure.ts';
import { CENTERED, drawPlot } from '../frame.ts';
import { stars } from '../groups/brackets.ts';
import { heading } from '../groups/text.ts';

const BINS = 50;
const RED = '#d62728';
const LEFT = 50;

/** The distances between shuffled groups, and where the real groups' lies. */
export function flowHistogram({ key, a, b, observed, surrogates, p }: FlowComparison): Figure {
  const { min, max } = spreadOf(surrogates);
  const step = (max - min > 1e-9 ? max - min : max || 1) / BINS;
  const bins = Array.from({ length: BINS }, (_, i) => ({ from: min + i * step, to: min + (i + 1) * step, count: 0 }));
  for (const distance of surrogates) bins[Math.min(BINS - 1, Math.floor((distance - min) / step))].count++;
  const title = `Behavior flow: ${a} vs ${b}`;
  const entries = [
    { name: plural(surrogates.length, 'shuffle'), color: UNKNOWN_COLOR },
    { name: `Observed, p = ${formatP(p)} ${stars(p, true) || 'n.s.'}`, color: RED, thin: true },
  ];
  return {
    name: `bfa_${fileNamePart(key)}`,
    width: COLUMN_WIDTH,
    height: 280,
    draw(look) {
      const [top, names] = [heading(title, look.width), legend(entries, look.width - LEFT)];
      const marginTop = top.height + names.height;
      return drawPlot(look, title, {
        marginTop,
        marginLeft: LEFT,
        x: { ...CENTERED, label: 'Distance between mean transition matrices', ticks: 5, nice: true, inset: 4 },
        y: { ...CENTERED, label: 'Shuffles', ticks: 5, nice: true },
        marks: [
          Plot.rectY(bins, { x1: 'from', x2: 'to', y: 'count', fill: UNKNOWN_COLOR }),
          Plot.ruleX([observed], { stroke: RED, strokeWidth: 2 }),
          Plot.frame({ anchor: 'left' }),
          Plot.frame({ anchor: 'bottom' }),
          names.marks,
          top.marks(marginTop, LEFT),
        ],
      });
    },
  };
}
