import { describe, expect, test } from 'vitest';
import { column, emptyAnimal } from '../pose/pose.ts';
import { randomNormal, seededRandom } from '../random.ts';
import { cleanPose } from './clean.ts';
import { gradientFeatures, movementSignal, movingFeatures, snapshotFeatures } from './features.ts';
import { fillGaps, fittedSlope, medianFilter, moving, uniformFilter } from './filters.ts';
import { kalmanSmooth } from './kalman.ts';
import { fitMixture, mixtureThreshold } from './mixture.ts';
import { representationRows, rowWidth } from './representation.ts';
import { rowAt } from './rows.ts';
import { DEFAULT_SPECTRA } from './settings.ts';
import { expectClose, wholeSpectra } from './spectra.fixtures.ts';
import { spectrogram, summedPower } from './spectra.ts';
import { frequenciesOf, scalesOf } from './wavelets.ts';

const FPS = 30;
const series = (length, at) => Float32Array.from({ length }, (_, i) => at(i));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const noise = (seed, length) => {
  const random = seededRandom(seed);
  return series(length, () => randomNormal(random));
};

describe('filters', () => {
  test('agree with sorting and adding each window, at any length', () => {
    for (const length of [1, 2, 5, 40]) {
      for (const window of [2, 3, 6, 15]) {
        const values = noise(length + window, length).map((value) => Math.round(3 * value));
        const holed = values.map((value) => (value === 1 ? NaN : value));
        const span = (i) => Array.from({ length: window }, (_, j) => i - (window >> 1) + j);
        const fold = (i) => (i < 0 ? fold(-i - 1) : i >= length ? fold(2 * length - 1 - i) : i);
        const median = (own) =>
          own.filter(Number.isFinite).sort((a, b) => a - b)[own.filter(Number.isFinite).length >> 1] ?? NaN;
        const mean = (own) => sum(own) / own.length;
        expectClose(
          medianFilter(holed, window),
          series(length, (i) => median(span(i).map((j) => holed[fold(j)]))),
        );
        expectClose(
          uniformFilter(values, window),
          series(length, (i) => mean(span(i).map((j) => values[fold(j)]))),
        );
        expectClose(
          moving('mean', holed, window),
          series(length, (i) =>
            mean(
              span(i)
                .map((j) => holed[j])
                .filter(Number.isFinite),
            ),
          ),
        );
      }
    }
  });

  test('fit a parabola’s slope to its ends, and fill gaps', () => {
    expectClose(
      fittedSlope(
        series(20, (i) => i * i),
        3,
      ),
      series(20, (i) => 2 * i),
    );
    expectClose(fillGaps(Float32Array.of(NaN, 1, NaN, NaN, 4, NaN)), [1, 1, 2, 3, 4, 4]);
  });

  test('the Kalman smoother removes noise without lagging', () => {
    const [path, jitter] = [series(600, (i) => 2 * i + 20 * Math.sin(i / 30)), noise(1, 600)];
    const smooth = kalmanSmooth(
      path.map((value, i) => value + jitter[i]),
      0.01,
      1,
    );
    expect(sum(smooth.map((value, i) => (value - path[i]) ** 2)) / 600).toBeLessThan(0.2);
  });
});

/** Each keypoint is a function from the frame to [x, y, (z,) likelihood]. */
function poseOf(frames, keypoints) {
  const places = Object.values<(frame: number) => number[]>(keypoints);
  const shape = { frames, dimensions: (places[0](0).length - 1) as 2 | 3, keypoints: Object.keys(keypoints) };
  const animal = { ...emptyAnimal(shape, 'a'), confidence: new Float32Array(places.length * frames) };
  animal.present.fill(1);
  places.forEach((at, k) => {
    for (let axis = 0; axis < shape.dimensions; axis++)
      column(shape, animal, k, axis).set(series(frames, (i) => at(i)[axis]));
    animal.confidence.set(
      series(frames, (i) => at(i).at(-1)),
      k * frames,
    );
  });
  return [shape, animal] as const;
}

const NO_STEPS = { ...DEFAULT_SPECTRA.cleaning, outlierWindow: 0, fallWindow: 0, medianWindow: 0, meanWindow: 0 };
const clean = (frames, keypoints, settings = {}) =>
  cleanPose(...poseOf(frames, keypoints), FPS, { ...NO_STEPS, ...settings });

describe('clean-up', () => {
  test('takes the better seen side, and connected parts change sides together', async () => {
    const keypoints = {
      l: (i) => [1, 0, i < 50 || i === 80 ? 0.9 : 0.1],
      r: (i) => [2, 0, i < 50 || i === 80 ? 0.1 : 0.9],
      tipL: () => [3, 0, 0.6],
      tipR: () => [4, 0, 0.5],
    };
    const counterparts = { leg: ['l', 'r'], tip: ['tipL', 'tipR'] };
    const { parts, columns } = await clean(100, keypoints, { counterparts });
    expect(parts).toEqual(['leg', 'tip']);
    expect([columns[0][20], columns[0][80], columns[2][80]]).toEqual([1, 2, 3]);
    const connected = await clean(100, keypoints, { counterparts, connectedParts: [['leg', 'tip']] });
    expect([connected.columns[2][20], connected.columns[2][80]]).toEqual([3, 4]);
  });

  test.each([
    ['an outlier past its threshold', [62, 0, 1], { outlierWindow: 15 }],
    ['an unlikely point', [62, 0, 0.05], {}],
    ['a missing point', [NaN, NaN, 1], {}],
  ])('replaces %s', async (_, bad, settings) => {
    const { columns } = await clean(100, { a: (i) => (i === 50 ? bad : [i, 0, 1]) }, settings);
    expectClose(
      columns[0],
      series(100, (i) => i),
    );
  });

  test('removes points whose likelihood is falling, and jumps', async () => {
    const falling = await clean(3000, { a: (i) => [+(i === 1500), 0, i < 1500 ? 1 : 0.5] }, { fallWindow: 30 });
    expect(falling.columns[0][1500]).toBe(0);
    const jumping = await clean(100, { a: (i) => [i < 50 ? 0 : 30, 0, 1] }, { jumpQuantile: 0.9 });
    expectClose(jumping.columns[0].subarray(48, 52), [0, 10, 20, 30]);
  });

  test('puts the centerline on +x, with defined points', async () => {
    const keypoints = { tail: () => [5, 5, 1], l: () => [4, 9, 1], r: () => [6, 9, 1] };
    const settings = { definedPoints: { head: ['l', 'r'] }, centerline: ['tail', 'head'], egocentric: true };
    const { columns, bodyLength } = await clean(3, keypoints, settings);
    expectClose(
      columns.map(([first]) => first),
      [0, 0, 4, 1, 4, -1, 4, 0],
    );
    expect(bodyLength).toBe(4);
  });

  test('carries a lost part along with the body', async () => {
    const x = (i) => 50 * Math.sin(i / 10);
    const keypoints = { a: (i) => [x(i), 0, 1], b: (i) => [x(i) + 5, 0, i > 10 && i < 90 ? 0 : 1] };
    expectClose(
      (await clean(100, keypoints, { fillWithBody: true })).columns[2],
      series(100, (i) => x(i) + 5),
      1e-4,
    );
  });

  test('bridges a short absence, and leaves a long one unknown', async () => {
    const { known } = await clean(200, { a: (i) => [i, 0, (i >= 10 && i < 20) || i >= 100 ? 0 : 1] });
    expectClose(
      known,
      series(200, (i) => +(i < 100)),
    );
    expect((await clean(5, { a: () => [NaN, NaN, 0] })).known).toEqual(new Uint8Array(5));
  });

  test('names a part that does not exist', async () => {
    await expect(clean(3, { nose: () => [0, 0, 1] }, { singles: ['noes'] })).rejects.toThrow(/“noes”.*“nose”/);
  });
});

test('features have their names and values, in 3-D and beside a part that was never seen', async () => {
  const keypoints = {
    a: (i) => [3 * i, 0, 4, 1],
    b: (i) => [3 * i, 0, 0, 1],
    c: (i) => [3 * i + 3, 0, 0, 1],
    d: () => [NaN, NaN, NaN, 0],
  };
  const pose = await clean(40, keypoints);
  const of = [
    ['a', 'b'],
    ['a', 'c'],
    ['a', 'd'],
  ];
  const settings = {
    ...DEFAULT_SPECTRA.features,
    distance: [['a', 'c'], ...(['avg', 'min', 'max'] as const).map((combine) => ({ combine, of }))],
    angle: [['a', 'b', 'c']],
    height: ['a'],
    travel: ['a'],
    poseDelta: ['a', 'd'],
    deltaScales: [100],
  };
  const snapshot = snapshotFeatures(pose, FPS, settings);
  expect(snapshot.names.slice(0, 2)).toEqual(['distance.a-c', 'distance.avg(a-b,a-c,a-d)']);
  expectClose(
    snapshot.columns.map((values) => values[20]),
    [5, 4.5, 4, 5, Math.PI / 2, 4, 18],
  );
  expect(gradientFeatures(pose, FPS, settings).names[0]).toBe('pose_delta.a_x.s100');
  expect(movementSignal(pose, FPS, settings)[20]).toBeCloseTo(0.09, 6);
  expect(movingFeatures(snapshot, FPS, settings).names.at(-1)).toBe('std.travel.a.w500');
});

/** The definition, step by step and slowly: pad, convolve with the integrated wavelet, take differences. */
function slowCoefficient(values, scale, frame) {
  const [n, step] = [values.length, 16 / 1023];
  let total = 0;
  const integral = Array.from({ length: 1024 }, (_, i) => i * step - 8).map(
    (u) => (total += Math.exp((-u * u) / 2) * Math.cos(5 * u) * step),
  );
  const kernel = Array.from({ length: Math.ceil(16 * scale + 1) }, (_, j) => integral[Math.floor(j / (scale * step))])
    .filter((value) => value !== undefined)
    .reverse();
  const fold = (i) => (i < 0 ? fold(-i) : i >= n ? fold(2 * n - 2 - i) : i);
  const convolved = (at) =>
    sum(kernel.map((tap, j) => (at - j < 0 || at - j >= 3 * n ? 0 : tap * values[fold(at - j - n)])));
  const at = Math.floor((kernel.length - 2) / 2) + n + frame;
  return -Math.sqrt(scale) * (convolved(at + 1) - convolved(at));
}

describe('spectra', () => {
  const wavelets = { ...DEFAULT_SPECTRA.wavelets, channels: 6, lowFrequency: 0.3 };
  const tone = (hertz, length = 3000) => series(length, (i) => 100 + Math.sin((2 * Math.PI * hertz * i) / FPS));

  test.each([3, 200, 20_000])('follow the definition over %i frames, across blocks and at the ends', (length) => {
    const pair = [noise(1, length).map((value) => value + 500), noise(2, length)];
    const spectra = wholeSpectra(pair, FPS, { ...wavelets, output: 'coefficient' });
    const frames = Array.from({ length: 12 }, (_, i) => Math.round((i * (length - 1)) / 11));
    scalesOf(wavelets, FPS).forEach((scale, channel) =>
      pair.forEach((values, i) =>
        expectClose(
          frames.map((frame) => spectra[channel][i][frame]),
          frames.map((frame) => slowCoefficient(values, scale, frame)),
          1e-8,
        ),
      ),
    );
  });

  test('keep below half the rate, and refuse what cannot be', () => {
    expectClose(frequenciesOf({ ...wavelets, channels: 3, lowFrequency: 1, spacing: 'linear' }, 10), [1, 3, 5]);
    expect(() => frequenciesOf({ ...wavelets, lowFrequency: 6 }, 10)).toThrow(/lowest frequency is 6 Hz/);
  });

  test('amplitude is the coefficient’s size over its constant', () => {
    const at = (output) => wholeSpectra([tone(2)], FPS, { ...wavelets, output })[2][0][700];
    const constant =
      (Math.PI ** -0.25 * Math.exp((5 - Math.sqrt(27)) ** 2 / 4)) / Math.sqrt(2 * scalesOf(wavelets, FPS)[2]);
    expect(at('amplitude')).toBeCloseTo(Math.abs(at('coefficient')) / constant, 8);
  });

  test('a tone peaks in its channel, and the envelope has no ripple', async () => {
    const columns = [tone(frequenciesOf(wavelets, FPS)[2])];
    const { values } = await spectrogram(columns, FPS, wavelets, { start: 1000, end: 2000 }, 1000);
    expect(values.indexOf(Math.max(...values))).toBe(2);
    for (const envelope of [false, true]) {
      const [power] = await summedPower({ names: ['a'], columns }, FPS, { ...wavelets, envelope }, 'sum');
      const middle = power.subarray(1000, 2000);
      expect(sum(middle) / 1000 / sum(values)).toBeCloseTo(1, 1);
      expect(Math.min(...middle) / Math.max(...middle) > 0.9).toBe(envelope);
    }
  });

  const known = new Uint8Array(3000).fill(1);
  const settingsOf = (representation = {}) => ({
    wavelets,
    representation: { ...DEFAULT_SPECTRA.representation, ...representation },
  });
  const features = { names: ['pose.a_x', 'pose.a_y', 'distance.a-b'], columns: [tone(1), tone(5), noise(3, 3000)] };

  test('chosen rows are those of the whole, under every norm', async () => {
    const all = await representationRows(features, known, FPS, settingsOf(), [...known.keys()]);
    const frames = [0, 7, 1500, 2999];
    for (const [norm, size] of Object.entries({
      l1: sum,
      l2: (row) => Math.hypot(...row),
      max: (row) => Math.max(...row),
    })) {
      const some = await representationRows(features, known, FPS, settingsOf({ norm }), frames);
      frames.forEach((frame, i) =>
        expectClose(
          rowAt(some, i),
          rowAt(all, frame).map((value, _, row) => value / size(row)),
        ),
      );
    }
    const [x, y, other] = rowAt(all, 7);
    const averaged = await representationRows(features, known, FPS, settingsOf({ averageAxes: true }), [7]);
    expect(averaged.width).toBe(12);
    expect(averaged.values[0] / averaged.values[1] / ((x + y) / 2 / other)).toBeCloseTo(1, 5);
  });

  test('a frozen or unseen feature has a row of zeros', async () => {
    const frozen = { names: ['a', 'b'], columns: [series(3000, () => 123.4), series(3000, () => NaN)] };
    expect(sum((await representationRows(frozen, known, FPS, settingsOf(), [0, 1500])).values)).toBe(0);
  });

  test('posture tells apart two stances with one rhythm', async () => {
    const stances = { names: ['a'], columns: [tone(5).map((value, i) => value + (i < 1500 ? 0 : 20))] };
    for (const postureShare of [0, 0.5]) {
      const rows = await representationRows(stances, known, FPS, settingsOf({ postureShare }), [750, 2250]);
      expect(rows.width).toBe(rowWidth(stances.names, settingsOf({ postureShare })));
      expect(sum(rowAt(rows, 0))).toBeCloseTo(1, 5);
      const overlap = sum(rowAt(rows, 0).map((value, i) => Math.sqrt(value * rowAt(rows, 1)[i])));
      expect(overlap < 0.95).toBe(postureShare > 0);
    }
  });

  test('stop when cancelled', async () => {
    await expect(summedPower(features, FPS, wavelets, 'max', { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  });
});

test('a mixture finds planted components and the boundaries between them', () => {
  const sorted = Float64Array.from(noise(4, 6000), (value, i) =>
    i < 4000 ? 0.2 * value : i < 5000 ? 5 + value : 15 + value,
  ).sort();
  expectClose(
    fitMixture(sorted, 3).map(({ mean }) => mean),
    [0, 5, 15],
    0.15,
  );
  const at = (threshold, thresholdIndex, values = sorted) =>
    mixtureThreshold(values, { components: 3, threshold, thresholdIndex });
  expectClose([at('local_max', 1), at('local_min', 0), at('local_min', 1)], [5, 1, 10], 1);
  expect(at('local_min', 1, new Float64Array(50))).toBe(Infinity);
  expect(() => at('local_min', 2)).toThrow(/from 0 to 1/);
});
