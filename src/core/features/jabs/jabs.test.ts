import { describe, expect, it } from 'vitest';
import { column } from '../../pose/pose.ts';
import { featureDescriptionSchema, featureSetOf } from '../registry.ts';
import { columnsOf, describeColumns, twinColumns } from './columns.ts';
import { contextOf } from './context.ts';
import { describeJabs, EXTRAS, offerOf } from './description.ts';
import { jabsFeatures } from './jabs.ts';
import { compared, compareWithJabs } from './parity.fixtures.ts';
import { CORNERS, featuresOf, object, place, wanderingMice } from './poses.fixtures.ts';
import { circularWindow, linearWindow, perFrame } from './reference.fixtures.ts';

const PER_FRAME = { window: false, fft: false };
const everything = describeJabs([{ hasScale: true, extras: [...EXTRAS] }]);
const range = (length: number) => [...Array(length).keys()];

describe('per-frame features', () => {
  it.each([
    ['cm', 150, 1],
    ['pixels', 150, 2],
    ['cm', 2, 3],
    ['cm', 1, 4],
  ] as const)('follow their definitions in %s over %i frames', (units, frames, seed) => {
    const pose = wanderingMice({ frames, seed });
    const actual = featuresOf(pose, { ...PER_FRAME, units });
    const rows = range(frames).map((frame) => perFrame(pose, frame, units === 'cm' ? pose.cmPerPixel! : 1));
    const columns = [...rows[0].keys()].flatMap((name) => {
      const expected = rows.map((row) => row.get(name)!);
      const companion = (suffix: string, of: (radians: number) => number) =>
        compared(
          `${name} ${suffix}`,
          false,
          actual.get(`${name} ${suffix}`)!,
          expected.map((v) => of((v * Math.PI) / 180)),
        );
      const companions = actual.has(`${name} sine`) ? [companion('sine', Math.sin), companion('cosine', Math.cos)] : [];
      return [compared(name, false, actual.get(name)!, expected), ...companions];
    });
    expect(columns.length).toBe(actual.size - 9 * 3);
    expect(compareWithJabs(columns).failures).toEqual([]);
  });

  it('takes the bearing from the nose when no animal ever has a neck', () => {
    const pose = wanderingMice({ frames: 2, animals: 2 });
    const sides = { LEFT_EAR: [3, 1], BASE_TAIL: [0, 0] };
    place(pose, 0, 0, { ...sides, NOSE: [10, 0] });
    place(pose, 0, 1, { ...sides, NOSE: [10, 10] });
    const turning = () => featuresOf(pose, PER_FRAME).get('angular_velocity angular_velocity')![0];
    expect(turning()).toBeNaN();
    for (const axis of [0, 1]) column(pose, pose.animals[1], 3, axis).fill(NaN);
    expect(turning()).toBeCloseTo(45 * 30);
  });

  it('measures from hulls that have collapsed to a segment or a point', () => {
    const pose = wanderingMice({
      frames: 2,
      animals: 2,
      staticObjects: [object('corners', [0, 0, 99, 0, 99, 99, 0, 99])],
    });
    for (const frame of [0, 1]) place(pose, 0, frame, { NOSE: [10, 40], BASE_NECK: [12, 40], BASE_TAIL: [30, 40] });
    place(pose, 1, 0, { NOSE: [20, 47], BASE_NECK: [20, 47], BASE_TAIL: [20, 47] });
    place(pose, 1, 1, { NOSE: [20, 30], BASE_NECK: [20, 31], BASE_TAIL: [20, 50] });
    const found = featuresOf(pose, { ...PER_FRAME, units: 'pixels' });
    expect([...found.get('closest_distances closest social distance')!]).toEqual([7, 0]);
    expect(found.get('corner_distances distance to wall')![0]).toBe(20);
  });

  it('gives a frame without a hull the lixit of the nearest frame, the earlier on ties', () => {
    const pose = wanderingMice({ frames: 7, animals: 1, staticObjects: [object('lixit', [0, 0, 100, 0])] });
    const near = (x: number) => ({ NOSE: [x, 0], BASE_NECK: [x, 5], BASE_TAIL: [x + 1, 9] });
    [{}, near(90), {}, {}, {}, near(10), {}].forEach((points, frame) => place(pose, 0, frame, points));
    expect([...contextOf(pose, 0, describeJabs([offerOf(pose)])).closestLixit!]).toEqual([1, 1, 1, 1, 0, 0, 0]);
  });

  it('computes with the stored places of invalid points, but leaves them out of the hull', () => {
    const pose = wanderingMice({ frames: 1, animals: 1, staticObjects: [] });
    place(pose, 0, 0, { NOSE: [30, 40], BASE_NECK: [30, 50], BASE_TAIL: [40, 50] });
    pose.animals[0].storedCoordinates = pose.animals[0].coordinates.map((value) => value || 0);
    const found = featuresOf(pose, { ...PER_FRAME, units: 'pixels' });
    expect(found.get('pairwise_distances NOSE-LEFT_EAR')![0]).toBe(50);
    expect(found.get('point_mask point_mask LEFT_EAR')![0]).toBe(0);
  });
});

describe('window features', () => {
  const SAMPLED = /NOSE-BASE_TAIL$|NOSE speed|closest_fov_angles|angular_v|angle BASE_TAIL-MID_TAIL-TIP_TAIL$/;

  it.each([
    [1, 90],
    [2, 90],
    [5, 700],
    [7, 90],
    [22, 90],
    [60, 160],
    [10, 4],
    [150, 30],
  ])('follow their definitions at size %i over %i frames', (windowSize, frames) => {
    const pose = wanderingMice({ frames, seed: windowSize, staticObjects: [] });
    const actual = featuresOf(pose, { windowSize });
    const at = range(frames).filter((frame) => windowSize < 50 || frame % 6 === 0);
    const pick = (name: string) => at.map((frame) => actual.get(name)![frame]);
    const sources = columnsOf({ ...PER_FRAME, extras: ['social'] }).filter(({ name }) => SAMPLED.test(name));
    const columns = sources.flatMap(({ name, feature }) => {
      const series = actual.get(name)!;
      const rows: Record<string, number>[] = at.map((frame) =>
        feature.kind === 'circular'
          ? circularWindow(series, pose.animals[0].present, frame, windowSize)
          : linearWindow(series, frame, windowSize),
      );
      const windows = Object.keys(rows[0]).map((operation) => {
        const own = `${feature.module} ${operation} ${feature.name}`;
        return compared(
          own,
          true,
          pick(own),
          rows.map((row) => row[operation]),
        );
      });
      return [
        ...[name, `${name} sine`].flatMap((own) =>
          actual.has(own) ? compared(own, false, actual.get(own)!, actual.get(own)!) : [],
        ),
        ...windows,
      ];
    });
    const { failures, shapeAgreement } = compareWithJabs(columns);
    expect(failures).toEqual([]);
    expect(shapeAgreement).toBeGreaterThan(0.98);
  });

  it('keeps circular means in the ranges of their features', () => {
    for (const [name, values] of featuresOf(wanderingMice(), { fft: false })) {
      if (!/^(angles|point_velocity_dirs) mean .*(?<!sine)$/.test(name)) continue;
      const low = name.startsWith('angles') ? 0 : -180;
      expect(values.filter((value) => value < low || value >= low + 360).length, name).toBe(0);
    }
  });

  it('gives a resting animal no skew and no frequency, however it moved before', () => {
    const pose = wanderingMice({ frames: 60, animals: 1 });
    for (let frame = 30; frame < 60; frame++)
      place(pose, 0, frame, { NOSE: [1, 2], BASE_NECK: [8, 5], BASE_TAIL: [9, 9] });
    const found = featuresOf(pose);
    for (const [module, name] of [
      ['pairwise_distances', 'NOSE-BASE_NECK'],
      ['point_speeds', 'NOSE speed'],
    ]) {
      const operations = ['std_dev', 'skew', 'psd_sum', 'psd_skew', 'psd_top_freq'];
      expect(operations.map((operation) => found.get(`${module} ${operation} ${name}`)![45])).toEqual([
        0,
        NaN,
        0,
        NaN,
        0,
      ]);
    }
  });

  it('gives the same values whichever frames are asked for', () => {
    const pose = wanderingMice({ frames: 200 });
    const frames = Int32Array.of(0, 1, 7, 19, 20, 21, 33, 47, 120, 198, 199);
    const all = featuresOf(pose);
    const differing = [...featuresOf(pose, {}, frames)].filter(([name, values]) =>
      values.some((value, i) => {
        const expected = all.get(name)![frames[i]];
        return !Object.is(value, expected) && !(Math.abs(value - expected) <= 1e-6 * Math.max(1, Math.abs(expected)));
      }),
    );
    expect(differing.map(([name]) => name)).toEqual([]);
  });
});

describe('the feature set', () => {
  it("has JABS's number of columns, each with a name and words of its own", () => {
    const count = (extras: (typeof EXTRAS)[number][]) => jabsFeatures({ ...everything, extras }).columns.length;
    expect([count([]), count(['social', 'corners', 'segmentation'])]).toEqual([164 + 2736, 228 + 4023]);
    const set = featureSetOf(featureDescriptionSchema.parse(JSON.parse(JSON.stringify(everything))));
    expect(new Set(set.columns).size).toBe(set.columns.length);
    expect(new Set(set.columns.map((_, i) => set.describe(i).text)).size).toBe(set.columns.length);
    expect(set.describe(set.columns.indexOf('point_speeds max LEFT_EAR speed'))).toEqual({
      text: 'speed of the left ear: maximum over 11 frames',
      keypoints: ['LEFT_EAR'],
    });
  });

  it('is described by a list of columns in any order', () => {
    const names = ['corner_distances psd_max distance to wall', 'point_speeds NOSE speed'];
    const description = describeColumns(names, everything);
    expect(description).toMatchObject({ extras: ['corners'], window: false, fft: true });
    expect(jabsFeatures(description).columns).toEqual(names.toReversed());
    expect(describeColumns(jabsFeatures(everything).columns.toSorted(), everything)).toEqual(everything);
    expect(() => describeColumns(['tail wag'], everything)).toThrow('“tail wag” is not one of the jabs features');
  });

  it('pairs left with right where the twin exists', () => {
    const { columns } = jabsFeatures(everything);
    const twins = twinColumns(columns);
    const twinOf = (name: string) => columns[twins[columns.indexOf(name)]];
    expect(twinOf('point_speeds mean LEFT_EAR speed')).toBe('point_speeds mean RIGHT_EAR speed');
    expect(twinOf('pairwise_distances LEFT_EAR-RIGHT_REAR_PAW')).toBe('pairwise_distances RIGHT_EAR-LEFT_REAR_PAW');
    expect(twinOf('pairwise_distances LEFT_EAR-RIGHT_EAR')).toBe('pairwise_distances LEFT_EAR-RIGHT_EAR');
    expect(twins.every((twin, index) => twins[twin] === index)).toBe(true);
  });

  it('refuses poses that it cannot describe', () => {
    const pose = wanderingMice({ frames: 3, staticObjects: [CORNERS] });
    const set = jabsFeatures(describeJabs([offerOf(pose)]));
    const other = { ...pose, keypoints: pose.keypoints.with(0, 'snout') };
    expect(() => set.table(other, 30, { animal: 0 })).toThrow(/12 keypoints of JABS.*lack NOSE\. The multiscale/);
    expect(() => set.table(pose, 30, { animal: 0, target: 1 })).toThrow('one animal');
    expect(() => set.table({ ...pose, jabs: undefined, cmPerPixel: undefined }, 30, { animal: 0 })).toThrow(
      "need the arena's corners and a scale in centimeters",
    );
  });
});
