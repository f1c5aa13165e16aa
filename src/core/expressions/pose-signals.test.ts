import { expect, test } from 'vitest';
import { surveyPose } from '../pose/anatomy-survey.ts';
import { column, emptyAnimal } from '../pose/pose.ts';
import { PoseSignals } from './pose-signals.ts';

/** A straight animal of 20 keypoints, 38 px long, that moves 3 px a frame and is lost in frames 40 and 41. */
function walker(cmPerPixel) {
  const keypoints = ['nose', ...Array.from({ length: 18 }, (_, i) => `spine${i}`), 'tail_base'];
  const shape = { frames: 200, dimensions: 2, keypoints };
  const animal = emptyAnimal(shape, '0');
  for (let frame = 0; frame < shape.frames; frame++) {
    if (frame === 40 || frame === 41) continue;
    animal.present[frame] = 1;
    keypoints.forEach((_, k) => {
      column(shape, animal, k, 0)[frame] = 100 + 3 * frame - 2 * k;
      column(shape, animal, k, 1)[frame] = 50;
    });
  }
  const pose = { ...shape, edges: [], animals: [animal], landmarks: [], cmPerPixel };
  return new PoseSignals(pose, 50, surveyPose(pose, 50));
}

test('signals are in the units that their names give', () => {
  const signals = walker(0.1);
  const at = (name) => signals.read(`pose/${name}`, 0)[100];
  expect(at('speed in px/s')).toBeCloseTo(150, 1);
  expect(at('speed in cm/s')).toBeCloseTo(15, 2);
  expect(at('speed in body lengths/s')).toBeCloseTo(150 / 38, 2);
  expect(at('speed in cm/s, mean 0.5 s')).toBeCloseTo(15, 1);
  expect(at('speed in cm/s, sd 0.5 s')).toBeCloseTo(0, 1);
  expect(at('forward_speed in cm/s')).toBeCloseTo(15, 2);
  expect(at('turning in deg/s')).toBeCloseTo(0, 0);
  for (let k = 0; k < 18; k++) {
    expect(at(`point_speed(spine${k}) in px/s`)).toBeCloseTo(150, 1);
    expect(at(`distance(spine${k}, nose) in px`)).toBeCloseTo(2 * k + 2, 2);
  }
});

test('a signal is missing where the animal is, and centimeters need a scale', () => {
  const signals = walker(undefined);
  expect([...signals.read('pose/speed in px/s', 0).slice(39, 43)].map(Number.isNaN)).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect(signals.read('pose/speed in cm/s', 0)).toBeUndefined();
  for (const { name } of signals.listed) expect(signals.read(name, 0)[100], name).not.toBeNaN();
});
