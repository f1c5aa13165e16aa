import * as Plot from '@observablehq/plot';
import type { Agreement } from '../../core/agreement/agreement.ts';
import type { DisputeQuery } from '../../core/agreement/disputes.ts';
import { OVERALL, pairName } from '../../core/agreement/tables.ts';
import { estimateText, RELIABLE, scoreText, TENTATIVE } from '../../core/agreement/words.ts';
import { sum } from '../../core/collections.ts';
import {
  COLUMN_WIDTH,
  type Figure,
  legend,
  PAGE_WIDTH,
  SERIES_COLORS,
  seriesColor,
  shortened,
  UNKNOWN_COLOR,
} from '../figure.ts';
import { CENTERED, drawPlot, FAINT } from '../frame.ts';
import { picks } from '../summary-plots.ts';
import { fanned, isDefined, rowsOf, scoreScale } from './rows.ts';

type Open = (query: DisputeQuery) => void;

export const raterColor = seriesColor;

/** Alpha with its interval for each behavior, above each pair's kappa. */
export function agreementFigure({ behaviors, overall, pairs, raters }: Agreement, open?: Open): Figure {
  const rows = [...behaviors, { name: OVERALL, ...overall }].map(({ name, alpha }, row) => {
    const label = row < behaviors.length ? row : undefined;
    const title = `${name}: alpha ${estimateText(alpha)}`;
    return { ...alpha, name, label, row, y: row - 0.16, title, pick: open && (() => open({ label })) };
  });
  const dots = rows.flatMap(({ name, label, row }) =>
    pairs.map((own, i) => {
      const { kappa } = label === undefined ? own.overall : own.behaviors[label];
      const title = `${name}, ${pairName(raters, own.pair)}: kappa ${estimateText(kappa)}`;
      const pick = open && (() => open({ label, raters: own.pair }));
      return { value: kappa.value, y: row + 0.22 + fanned(i, pairs.length, 0.14), title, pick };
    }),
  );
  const [alphas, kappas] = [rows.filter(isDefined), dots.filter(isDefined)];
  const { y, marginLeft, lines } = rowsOf(rows.map(({ name }) => name));
  const entries = [
    { name: 'All annotators: alpha and its 95% interval', color: SERIES_COLORS[0] },
    { name: "A pair of annotators: Cohen's kappa", color: UNKNOWN_COLOR },
  ];
  const key = legend(entries, PAGE_WIDTH - marginLeft);
  return {
    name: 'agreement',
    width: PAGE_WIDTH,
    height: key.height + 40 + 38 * rows.length,
    draw: (look) =>
      drawPlot(look, 'Agreement on each behavior', {
        marginLeft,
        marginTop: key.height,
        marginRight: 132,
        y,
        x: scoreScale(
          [...alphas.flatMap(({ low, value }) => [low, value]), ...kappas.map(({ value }) => value)],
          'Agreement beyond chance',
        ),
        marks: [
          lines,
          Plot.ruleX([TENTATIVE, RELIABLE], FAINT),
          Plot.dot(kappas, { x: 'value', y: 'y', r: 3.2, fill: UNKNOWN_COLOR, ...picks(kappas) }),
          Plot.ruleY(alphas, { x1: 'low', x2: 'high', y: 'y', stroke: SERIES_COLORS[0], strokeWidth: 2.5 }),
          Plot.dot(alphas, { x: 'value', y: 'y', r: 5, fill: SERIES_COLORS[0], ...picks(alphas) }),
          Plot.text(rows, {
            x: 1,
            y: 'row',
            text: (row: (typeof rows)[number]) => estimateText(row),
            textAnchor: 'start',
            dx: 12,
          }),
          key.marks,
        ],
      }),
  };
}

/** Each rater's total of one behavior against the raters' mean, so that someone who always marks more stands out. */
export function totalsFigure({ behaviors, recordings, raters }: Agreement, label: number, open?: Open): Figure {
  const { name, icc } = behaviors[label];
  const dots = recordings
    .flatMap(({ id, seconds, raters: own }) =>
      own.map((rater, i) => ({
        rater,
        mean: sum(seconds[label]) / own.length,
        value: seconds[label][i],
        title: `${id}, ${raters[rater]}: ${scoreText(seconds[label][i], 1)} s`,
        pick: open && (() => open({ label, recording: id })),
      })),
    )
    .filter(isDefined);
  const highest = 1.05 * dots.reduce((most, { value }) => Math.max(most, value), 1);
  const entries = raters.map((rater, r) => ({ name: shortened(rater, 20), color: raterColor(r) }));
  const key = legend(entries, COLUMN_WIDTH - 60);
  const axis = { ...CENTERED, domain: [0, highest], ticks: 5, grid: true };
  const heading = `${shortened(name, 24)}: ICC ${scoreText(icc.value)}`;
  return {
    name: `totals_${name}`,
    width: COLUMN_WIDTH,
    height: key.height + 260,
    draw: (look) =>
      drawPlot(look, `${name}: total per recording by each rater`, {
        marginLeft: 56,
        marginTop: key.height + 20,
        x: { ...axis, label: 'Mean of the annotators (s)' },
        y: { ...axis, label: "One annotator's total (s)" },
        marks: [
          Plot.line(
            [
              [0, 0],
              [highest, highest],
            ],
            FAINT,
          ),
          raters.map((_, r) => {
            const own = dots.filter(({ rater }) => rater === r);
            return Plot.dot(own, {
              x: 'mean',
              y: 'value',
              r: 3.4,
              fill: raterColor(r),
              fillOpacity: 0.85,
              ...picks(own),
            });
          }),
          Plot.text([heading], {
            frameAnchor: 'top-left',
            dy: -key.height - 16,
            fontSize: 12.5,
            className: 'figure-heading',
          }),
          key.marks,
        ],
      }),
  };
}
