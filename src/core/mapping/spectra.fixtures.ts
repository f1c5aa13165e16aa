import { expect } from 'vitest';
import type { Series } from './filters.ts';
import type { WaveletSettings } from './settings.ts';
import { waveletTransform } from './wavelets.ts';

/** Missing values must be missing in both. */
export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-6): void {
  expect(actual.length).toBe(expected.length);
  const wrong = Array.from(actual).findIndex((value, i) =>
    Number.isNaN(expected[i]) ? !Number.isNaN(value) : !(Math.abs(value - expected[i]) <= tolerance),
  );
  expect(wrong, `${actual[wrong]} is not ${expected[wrong]}`).toBe(-1);
}

/** Of one or two series, as `[channel][series][frame]`. */
export function wholeSpectra(pair: Series[], fps: number, settings: WaveletSettings): Float64Array[][] {
  const spectra = Array.from({ length: settings.channels }, () => pair.map(({ length }) => new Float64Array(length)));
  waveletTransform(settings, fps)(
    pair[0],
    pair.at(1),
    (frame) => frame,
    (channel, start, values) => {
      spectra[channel].forEach((own, lane) =>
        own.set(
          values.filter((_, i) => i % 2 === lane),
          start,
        ),
      );
    },
  );
  return spectra;
}
