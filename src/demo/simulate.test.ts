import { describe, expect, it } from 'vitest';
import { pointAt } from '../core/pose/pose.ts';
import { runsOf, totalFrames, union } from '../core/tracks/interval.ts';
import { boutsOf, toFrameStates } from '../core/tracks/track.ts';
import { simulate } from './simulate.ts';
import { KEYPOINT } from './skeleton.ts';

const frames = 5400;
const { arena, scene, truth, pose, tracks } = simulate({ seed: 1, frames, animals: 3 });
const everyFrame = Array.from({ length: frames }, (_, frame) => frame);
const at = (animal, keypoint, frame) => pointAt(scene, scene.animals[animal], keypoint, frame);
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function framesOf(subject, behavior) {
  const states = toFrameStates(tracks.get(subject).get(behavior), frames);
  return everyFrame.filter((frame) => states[frame] === 1);
}

describe('simulate', () => {
  it('depends on the seed and nothing else', () => {
    const run = (seed) => simulate({ seed, frames: 60, animals: 2 }).pose;
    expect(run(7)).toEqual(run(7));
    expect(run(7)).not.toEqual(run(8));
  });

  it('keeps mice inside the walls and out of each other', () => {
    const spine = (animal, frame) => at(animal, KEYPOINT.CENTER_SPINE, frame);
    const gaps = everyFrame.flatMap((frame) => [0, 1, 2].map((a) => apart(spine(a, frame), spine((a + 1) % 3, frame))));
    expect(Math.min(...gaps)).toBeGreaterThan(3);
    for (const { coordinates } of scene.animals) {
      expect(coordinates.every((cm) => Math.abs(cm) <= arena.reach)).toBe(true);
    }
  });

  it('never moves a mouse faster than one can run', () => {
    const spine = (frame) => at(0, KEYPOINT.CENTER_SPINE, frame);
    const speeds = everyFrame.slice(1).map((frame) => 30 * apart(spine(frame), spine(frame - 1)));
    expect(Math.max(...speeds)).toBeGreaterThan(20);
    expect(Math.max(...speeds)).toBeLessThan(70);
  });

  it('shows each behavior in the body', () => {
    const length = (frame) => apart(at(0, KEYPOINT.NOSE, frame), at(0, KEYPOINT.BASE_TAIL, frame));
    const running = mean(framesOf('0', 'Locomotion').map(length));
    expect(mean(framesOf('0', 'Grooming').map(length))).toBeLessThan(0.8 * running);
    expect(mean(framesOf('0', 'Rearing').map(length))).toBeLessThan(0.8 * running);
    expect(mean(framesOf('0', 'Rearing').map((frame) => at(0, KEYPOINT.NOSE, frame)[2]))).toBeGreaterThan(5);
    const toTarget = (frame) => apart(at(0, KEYPOINT.NOSE, frame), at(1, KEYPOINT.CENTER_SPINE, frame));
    expect(mean(framesOf('0>1', 'Sniffing').map(toTarget))).toBeLessThan(6);
  });

  it('has an animal sniffing exactly when it sniffs one of the others', () => {
    const bouts = (subject) => boutsOf(tracks.get(subject).get('Sniffing'));
    expect(bouts('0').length).toBeGreaterThan(2);
    expect(union([...bouts('0>1'), ...bouts('0>2')])).toEqual(bouts('0'));
  });

  it('tracks closely, but drops points and loses each animal now and then', () => {
    pose.animals.forEach((animal, index) => {
      const errors = [...animal.coordinates].map((value, i) => Math.abs(value - truth.animals[index].coordinates[i]));
      const found = errors.filter((error) => !Number.isNaN(error));
      const gaps = runsOf(animal.present, 0);
      expect(mean(found)).toBeGreaterThan(0.5);
      expect(mean(found)).toBeLessThan(2);
      expect(gaps.length).toBeGreaterThanOrEqual(6);
      expect(found.length / errors.length).toBeLessThan(0.99 - totalFrames(gaps) / frames);
      expect(found.length / errors.length).toBeGreaterThan(0.85);
    });
  });

  it.each([
    { animals: 1, fps: 10, size: 200 },
    { animals: 12, fps: 120, size: 1000 },
  ])('stays in the picture with %o', (settings) => {
    const { animals } = simulate({ seed: 2, frames: 600, ...settings }).truth;
    expect(animals).toHaveLength(settings.animals);
    expect(animals.every(({ coordinates }) => coordinates.every((px) => px >= 0 && px < settings.size))).toBe(true);
  });
});
