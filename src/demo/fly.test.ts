import { describe, expect, test } from 'vitest';
import { activitySignals, findActivity, trainActivity } from '../core/mapping/activity.ts';
import { annotationLabels } from '../core/mapping/annotations.ts';
import { automaticSettings } from '../core/mapping/automatic.ts';
import { cleanPose } from '../core/mapping/clean.ts';
import { dormancySignal, findDormancy, trainDormancy } from '../core/mapping/dormancy.ts';
import { movementSignal, snapshotFeatures } from '../core/mapping/features.ts';
import { expectClose } from '../core/mapping/spectra.fixtures.ts';
import { column, emptyAnimal } from '../core/pose/pose.ts';
import { FLY_BEHAVIORS, simulateFly } from './fly.ts';

const [FRAMES, FPS] = [12_000, 30];
const flies = [1, 2].map((seed) => simulateFly({ seed, frames: FRAMES }));
const settings = automaticSettings(flies[0].pose, FPS);

async function measure({ pose, annotations }) {
  const clean = await cleanPose(pose, pose.animals[0], FPS, settings.cleaning);
  const { labels } = annotationLabels(annotations, FRAMES);
  return {
    known: clean.known,
    signal: dormancySignal(movementSignal(clean, FPS, settings.features), clean.known, FPS, settings.dormancy),
    signals: await activitySignals(snapshotFeatures(clean, FPS, settings.features), FPS, settings),
    dormant: Int8Array.from(labels, (label) => +(label !== 1)),
    active: Int8Array.from(labels, (label) => (label === 1 ? -1 : +(label > 2))),
  };
}

const [first, second] = await Promise.all(flies.map(measure));

function f1(found, truth) {
  const count = (states) => states.filter((state) => state === 1).length;
  return (2 * count(found.filter((_, i) => truth[i] === 1))) / (count(found) + count(truth));
}

describe('a simulated sleeping fly', () => {
  test('shows every behavior, and gets counterparts and dormancy without settings', () => {
    expect(annotationLabels(flies[0].annotations, FRAMES).names.slice(3)).toEqual(FLY_BEHAVIORS);
    expect(settings.cleaning.counterparts.haltere).toEqual(['left_haltere', 'right_haltere']);
    expect([settings.dormancy.method, settings.activity.method]).toEqual(['mixture', 'mixture']);
  });

  test('keeps its body and its near side in a clip in which it never walks', () => {
    const { singles, counterparts, centerline } = automaticSettings(
      simulateFly({ seed: 3, frames: 1800 }).pose,
      FPS,
    ).cleaning;
    expect([singles.toSorted(), Object.keys(counterparts).length]).toEqual([
      ['abdomen', 'head', 'proboscis', 'thorax'],
      5,
    ]);
    expect(centerline).toEqual(['abdomen', 'head']);
  });

  test('is no sleeper while it stays in place and keeps a leg going', () => {
    const { pose } = simulateFly({ seed: 1, frames: 4500 });
    expect(automaticSettings(pose, FPS).dormancy.method).toBe('mixture');
    for (const leg of ['left_midleg', 'right_midleg'])
      column(pose, pose.animals[0], pose.keypoints.indexOf(leg), 0).forEach(
        (x, i, xs) => (xs[i] = x + 6 * Math.sin(i)),
      );
    expect(automaticSettings(pose, FPS).dormancy.method).toBe('off');
  });

  test('has its sleep and small movements found by mixtures', () => {
    const dormancy = findDormancy(second.signal, second.known, FPS, settings.dormancy);
    expect(f1(dormancy, second.dormant)).toBeGreaterThan(0.97);
    expect(f1(findActivity(second.signals, dormancy, FPS, settings.activity), second.active)).toBeGreaterThan(0.8);
  });

  test('has them found by forests that learned from another fly, apart from noise', async () => {
    const dormancySettings = { ...settings.dormancy, method: 'supervised' as const };
    const activitySettings = { ...settings.activity, method: 'supervised' as const };
    const sleep = await trainDormancy([{ signal: first.signal, labels: first.dormant }], dormancySettings);
    const dormancy = findDormancy(second.signal, second.known, FPS, dormancySettings, sleep);
    expect(f1(dormancy, second.dormant)).toBeGreaterThan(0.95);
    const model = await trainActivity([{ ...first, dormancy: first.dormant, labels: first.active }], activitySettings);
    expect(Math.min(...model.forests[0].cover)).toBeGreaterThan(99);
    const activity = findActivity(second.signals, dormancy, FPS, activitySettings, {
      model,
      noise: [{ start: 0, end: 9 }],
    });
    expect(f1(activity, second.active)).toBeGreaterThan(0.85);
    expect([activity[8], activity[9]]).toEqual([-1, 0]);
    expect(() => findActivity(second.signals, dormancy, FPS, activitySettings)).toThrow(/annotated recording/);
  });

  test('is never mapped where it is absent', () => {
    const known = second.known.slice().fill(0, 2000, 3000);
    for (const method of ['off', 'mixture'] as const) {
      const dormancy = findDormancy(second.signal, known, FPS, { ...settings.dormancy, method });
      const activity = findActivity(second.signals, dormancy, FPS, { ...settings.activity, method });
      expect(new Set([...dormancy.subarray(2000, 3000), ...activity.subarray(2000, 3000)])).toEqual(new Set([-1]));
    }
  });
});

/** An animal that runs in circles and wriggles, with nameless keypoints and no likelihoods. */
function runner(keypoints, dimensions, { size = 1, turn = 0, shift = 0 } = {}) {
  const shape = { frames: 600, dimensions, keypoints: Array.from({ length: keypoints }, (_, i) => `p${i}`) };
  const animal = emptyAnimal(shape, 'runner');
  animal.present.fill(1);
  for (let k = 0; k < keypoints; k++) {
    for (let frame = 0; frame < shape.frames; frame++) {
      const [angle, radius] = [turn + frame / 50 - k / 20, 100 + Math.sin(frame / 3 + k)];
      const place = [shift + radius * Math.cos(angle), radius * Math.sin(angle), 5 + Math.sin(frame / 9)];
      for (let axis = 0; axis < dimensions; axis++) column(shape, animal, k, axis)[frame] = size * place[axis];
    }
  }
  return { ...shape, edges: [], landmarks: [], animals: [animal] };
}

test.each([
  [1, 2, 5],
  [2, 2, 30],
  [5, 3, 20],
  [40, 2, 200],
])('automatic settings suit %i keypoints in %i-D at %i fps', async (keypoints, dimensions, fps) => {
  const { cleaning, features, wavelets, dormancy } = automaticSettings(runner(keypoints, dimensions), fps);
  expect([dormancy.method, cleaning.counterparts]).toEqual(['off', {}]);
  expect(wavelets.highFrequency).toBeLessThan(fps / 2);
  expect(features.height.length > 0).toBe(dimensions === 3);
  const columnsOf = async (pose) =>
    snapshotFeatures(await cleanPose(pose, pose.animals[0], fps, cleaning), fps, features).columns;
  const here = await columnsOf(runner(keypoints, dimensions));
  const there = await columnsOf(runner(keypoints, dimensions, { size: keypoints > 1 ? 3 : 1, turn: 1, shift: 70 }));
  expect(here.length).toBeLessThanOrEqual(28);
  // Filters work on each axis, so a turn changes their result a little; not so their mean.
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  expectClose(
    there.map((values, i) => mean(values) / mean(here[i])),
    here.map(() => 1),
    0.05,
  );
});
