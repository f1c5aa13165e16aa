import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { dropShortRuns, tolerateArousals } from './dormancy.ts';
import { framesIn, rateOfChange } from './features.ts';
import { medianFilter, moving, withoutOutliers } from './filters.ts';
import { representationRows } from './representation.ts';
import { DEFAULT_SPECTRA } from './settings.ts';
import { expectClose, wholeSpectra } from './spectra.fixtures.ts';
import { frequenciesOf, scalesOf } from './wavelets.ts';

const read = (name) => JSON.parse(readFileSync(sharedPath('methods/mapping', name), 'utf8'));
const numbers = (values) => Float64Array.from(values, (value) => value ?? NaN);

describe.skipIf(!hasSharedData)('beside basty', () => {
  test('wavelet coefficients, power and normalized rows', async () => {
    const expected = read('wavelet.json');
    const { fps, frames } = expected;
    const { wavelets } = DEFAULT_SPECTRA;
    expectClose(frequenciesOf(wavelets, fps), expected.frequencies);
    expectClose(scalesOf(wavelets, fps), expected.scales);

    const input = expected.input.map(numbers);
    const atFrames = (spectra) => frames.flatMap((frame) => spectra.flatMap((pair) => pair.map((own) => own[frame])));
    const coefficients = wholeSpectra(input, fps, { ...wavelets, output: 'coefficient' });
    expectClose(atFrames(coefficients), expected.coefficients.flat(2));
    const power = wholeSpectra(input, fps, wavelets);
    expectClose(atFrames(power), expected.power.flat(2));
    const means = power.flat().map((own) => own.reduce((sum, value) => sum + value) / own.length);
    expectClose(means, expected.mean_power.flat());

    const features = { names: ['a', 'b'], columns: input.map((values) => Float32Array.from(values)) };
    const known = new Uint8Array(input[0].length).fill(1);
    expectClose((await representationRows(features, known, fps, DEFAULT_SPECTRA, frames)).values, expected.l1.flat());
  });

  test('filters, gradient and moving statistics', () => {
    const expected = read('steps.json');
    const [input, window] = [numbers(expected.input), framesIn(300, expected.fps)];
    expectClose(withoutOutliers(input, 15, 15), numbers(expected.outliers_window_15_threshold_15));
    expectClose(medianFilter(input, 6), expected.median_6);
    expectClose(moving('mean', input, 6), expected.boxcar_6);
    expectClose(rateOfChange(input, 3, expected.fps), expected.gradient_window_3_frames);
    expectClose(moving('mean', input, window), expected.moving_mean_300ms);
    expectClose(moving('std', input, window), expected.moving_std_300ms);
  });

  test('tolerated arousals and short dormancy', () => {
    const { dormancy } = read('steps.json');
    // basty's 0 is dormant and its 1 aroused.
    const statesOf = (runs) =>
      Int8Array.from(runs.flatMap(([state, frames]) => Array(frames).fill(state < 0 ? state : 1 - state)));
    const { input_runs, tol_duration, tol_percent, epoch_winsize, min_dormant, output_runs } = dormancy;
    const tolerated = tolerateArousals(statesOf(input_runs), tol_duration, tol_percent, epoch_winsize);
    expect(dropShortRuns(tolerated, min_dormant, -1)).toEqual(statesOf(output_runs));
  });
});
