import * as Plot from '@observablehq/plot';
import {
  type PairEstimate,
  PERSON_MEASURES,
  type PersonComparison,
  type PersonMeasure,
} from '../../core/agreement/person.ts';
import type { Pair } from '../../core/agreement/study.ts';
import { pairName } from '../../core/agreement/tables.ts';
import { estimateText, verdictText } from '../../core/agreement/words.ts';
import { type Figure, legend, PAGE_WIDTH, shortened, UNKNOWN_COLOR } from '../figure.ts';
import { drawPlot } from '../frame.ts';
import { picks } from '../summary-plots.ts';
import { raterColor } from './raters.ts';
import { fanned, isDefined, rowsOf, scoreScale } from './rows.ts';

/** The model's score with each rater, over a band that spans the scores of the pairs of raters. */
export function personFigure(
  comparisons: readonly PersonComparison[],
  raters: readonly string[],
  measure: PersonMeasure,
  open?: (label: number, pair: Pair) => void,
): Figure {
  const shown = comparisons.filter(({ recordings }) => recordings > 0);
  const marksOf = (side: 'people' | 'model', middle: number, height: number) =>
    shown.flatMap((own, row) =>
      own[side].filter(isDefined).map((one: PairEstimate, i, all) => ({
        ...one,
        y: row + middle + fanned(i, all.length, height),
        color: raterColor(one.pair[0]),
        title: `${own.behavior}, ${pairName(raters, one.pair)}: ${estimateText(one)}`,
        pick: open && (() => open(comparisons.indexOf(own), one.pair)),
      })),
    );
  const [people, model] = [
    marksOf('people', -0.27, 0.16),
    marksOf('model', 0.16, Math.min(0.36, 0.16 * (raters.length - 1))),
  ];
  const bands = shown.flatMap((own, row) => {
    const values = own.people.filter(isDefined).map(({ value }) => value);
    return values.length > 0
      ? { x1: Math.min(...values), x2: Math.max(...values), y1: row - 0.44, y2: row + 0.44 }
      : [];
  });
  const { y, marginLeft, lines } = rowsOf(shown.map(({ behavior }) => behavior));
  const entries = [
    { name: 'Two people', color: UNKNOWN_COLOR },
    ...raters.map((rater, r) => ({ name: `Model and ${shortened(rater, 20)}`, color: raterColor(r) })),
  ];
  const key = legend(entries, PAGE_WIDTH - marginLeft);
  const scores = [...people, ...model].flatMap(({ value, low }) => [value, low]);
  const span = { x1: 'low', x2: 'high', y: 'y', pointerEvents: 'none' };
  return {
    name: 'model_and_people',
    width: PAGE_WIDTH,
    height: key.height + 40 + 76 * shown.length,
    draw: (look) =>
      drawPlot(look, "The model's agreement with each annotator, within their agreement with each other", {
        marginLeft,
        marginTop: key.height,
        marginRight: 122,
        y,
        x: scoreScale(scores, `${PERSON_MEASURES[measure].name}, with 95% intervals`),
        color: { type: 'identity' },
        marks: [
          lines,
          // The inset gives a band to a single pair too.
          Plot.rect(bands, {
            x1: 'x1',
            x2: 'x2',
            y1: 'y1',
            y2: 'y2',
            fill: UNKNOWN_COLOR,
            fillOpacity: 0.25,
            insetLeft: -2,
            insetRight: -2,
          }),
          Plot.ruleY(people, { ...span, stroke: UNKNOWN_COLOR }),
          Plot.dot(people, { x: 'value', y: 'y', r: 3.5, fill: UNKNOWN_COLOR, ...picks(people) }),
          Plot.ruleY(model, { ...span, stroke: 'color', strokeWidth: 1.5 }),
          Plot.dot(model, { x: 'value', y: 'y', r: 4.5, symbol: 'diamond2', fill: 'color', ...picks(model) }),
          Plot.text(shown, { x: 1, y: (_, row) => row, text: verdictText, textAnchor: 'start', dx: 12 }),
          key.marks,
        ],
      }),
  };
}
