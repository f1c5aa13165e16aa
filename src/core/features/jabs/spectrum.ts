import type { Series } from './scene.ts';
import { FPS } from './skeleton.ts';
import type { Operations } from './statistics.ts';
import { runOnWindows, type Windows } from './window-kernels.ts';

const BAND_EDGES = [0.1, 1, 3, 5, 8, 15];
const BANDS = BAND_EDGES.slice(1).map((high, i) => [BAND_EDGES[i], high]);

export const SPECTRUM: Operations = [
  ...BANDS.map(([low, high]): [string, string] => [
    `fft_band-${low.toFixed(1)}Hz-${high.toFixed(1)}Hz`,
    `oscillation at ${low} to ${high} Hz`,
  ]),
  ['psd_sum', 'total oscillation'],
  ['psd_max', 'strongest oscillation'],
  ['psd_min', 'weakest oscillation'],
  ['psd_mean', 'mean oscillation'],
  ['psd_median', 'median oscillation'],
  ['psd_std_dev', 'spread of the spectrum'],
  ['psd_skew', 'skew of the spectrum'],
  ['psd_kurtosis', 'kurtosis of the spectrum'],
  ['psd_top_freq', 'dominant frequency'],
];

/** As kernels.as lays them out. */
const NUMBERS_PER_BIN = 12;

/** Pairs of places to put in order, one after another, so that any `count` values end up sorted (Batcher's merges). */
function sortingNetwork(count: number): number[] {
  const pairs = [];
  for (let run = 1; run < count; run *= 2)
    for (let gap = run; gap >= 1; gap /= 2)
      for (let start = gap % run; start + gap < count; start += 2 * gap)
        for (let at = start; at < start + gap && at + gap < count; at++)
          if (Math.floor(at / (2 * run)) === Math.floor((at + gap) / (2 * run))) pairs.push(at, at + gap);
  return pairs;
}

function tablesFor(radius: number) {
  const size = 2 * radius + 1;
  // Spelled as in JABS, since the last digit decides the band of a bin that lies on an edge.
  const frequencies = Array.from({ length: radius + 1 }, (_, bin) => bin * (1 / (size * (1 / FPS))));
  const bins = new Float64Array(NUMBERS_PER_BIN * frequencies.length);
  frequencies.forEach((frequency, bin) => {
    const angle = (2 * Math.PI * bin) / size;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    bins.set([cos, sin, -sin, cos, size / 2 / Math.tan(angle / 2), frequency], NUMBERS_PER_BIN * bin);
  });
  const edges = BAND_EDGES.map((edge) => frequencies.filter((frequency) => frequency < edge).length);
  const plan = Int32Array.from([...edges, ...sortingNetwork(frequencies.length)]);
  return { bins, plan, gain: 1 / Math.sqrt((FPS * 3 * size) / 8) };
}

const tables = new WeakMap<Windows, ReturnType<typeof tablesFor>>();

/** NaN and infinite values count as 0. */
export function windowSpectra(series: Series, windows: Windows): void {
  if (!tables.has(windows)) tables.set(windows, tablesFor(windows.radius));
  const { bins, plan, gain } = tables.get(windows)!;
  const ownBytes = bins.byteLength + plan.byteLength;
  runOnWindows(series, windows, { operations: SPECTRUM.length, ownBytes }, (kernels, places, memory) => {
    new Float64Array(memory, 0, bins.length).set(bins);
    new Int32Array(memory, bins.byteLength, plan.length).set(plan);
    kernels.spectra(...places, 0, bins.byteLength, ownBytes, gain);
  });
}
