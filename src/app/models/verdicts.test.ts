import { expect, test } from 'vitest';
import { calibrationVerdict, learningVerdict } from './verdicts.ts';

test.each([
  [0.6, 0.7, 'Yes: the second half of the labels raised F1 by 0.10'],
  [0.68, 0.7, 'A little'],
  [0.95, 0.95, 'Hardly'],
  [0.5, 0.48, 'Not more of the same'],
])('an F1 of %f with half of the labels and %f with all', (half, all, answer) => {
  const curve = [0.1, half, 0.1, all].map((f1, i) => ({ share: (i + 1) / 4, f1 }));
  expect(learningVerdict(curve)).toContain(answer);
});

test('the calibration gap is weighted by frames', () => {
  const bins = [
    { predicted: 0.1, observed: 0.1, frames: 90 },
    { predicted: 0.9, observed: 0.5, frames: 10 },
  ];
  expect(calibrationVerdict(bins)).toContain('4.0 points');
});
