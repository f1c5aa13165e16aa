import * as Plot from '@observablehq/plot';
import type { LearningPoint } from '../core/learn/report/learning-curve.ts';
import type { Report } from '../core/learn/report/report.ts';
import { drawPlot, FAINT, type Look, scoreAxis, SHARE_AXIS } from './frame.ts';

type Curve = Report['curve'];

/** `chosen` is marked, and `other`, the curve of another model, is drawn faintly behind. */
export function precisionRecallPlot(data: { curve: Curve; chosen: Curve[number]; other?: Curve }, look: Look) {
  // Where nothing is predicted, precision means nothing.
  const defined = (curve: Curve = []) => curve.filter(({ recall }) => recall > 0);
  const shown = [...defined(data.curve), ...defined(data.other), data.chosen];
  const at = { x: 'recall', y: 'precision' };
  return drawPlot(look, 'Precision against recall, at every threshold', {
    x: scoreAxis(
      shown.map(({ recall }) => recall),
      'Recall: share of the behavior found',
    ),
    y: scoreAxis(
      shown.map(({ precision }) => precision),
      'Precision',
    ),
    marks: [
      Plot.line(defined(data.other), { ...at, ...FAINT }),
      Plot.line(defined(data.curve), { ...at, stroke: look.color, strokeWidth: 2 }),
      Plot.dot([data.chosen], { ...at, r: 5.5, fill: look.color, stroke: 'white', strokeWidth: 1.5 }),
    ],
  });
}

export function calibrationPlot(bins: Report['calibration'], look: Look) {
  const at = { x: 'predicted', y: 'observed' };
  return drawPlot(look, 'Share of frames labeled as the behavior, against the predicted probability', {
    x: { ...SHARE_AXIS, label: 'Predicted probability' },
    y: { ...SHARE_AXIS, label: 'Labeled as the behavior' },
    r: { range: [2, 8] },
    marks: [
      Plot.line([0, 1], { x: (value) => value, y: (value) => value, ...FAINT }),
      Plot.line(bins, { ...at, stroke: look.color, strokeOpacity: 0.5 }),
      Plot.dot(bins, { ...at, r: 'frames', fill: look.color, title: ({ frames }) => `${frames} frames` }),
    ],
  });
}

export function learningCurvePlot(points: readonly LearningPoint[], look: Look) {
  const at = { x: 'share', y: 'f1' };
  return drawPlot(look, 'Frame F1 against the share of the labels learned from', {
    x: { ...SHARE_AXIS, label: 'Share of the labels learned from', tickFormat: '%' },
    y: scoreAxis(
      points.map(({ f1 }) => f1),
      'Frame F1',
    ),
    marks: [
      Plot.line(points, { ...at, stroke: look.color, strokeWidth: 2 }),
      Plot.dot(points, { ...at, r: 3.5, fill: look.color }),
      Plot.text(points, { ...at, text: ({ f1 }) => f1.toFixed(2), dy: 13 }),
    ],
  });
}
