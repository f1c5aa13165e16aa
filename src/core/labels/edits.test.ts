import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { correctPose } from '../pose/correct.ts';
import { emptyAnimal, pointAt } from '../pose/pose.ts';
import { recorrectPredictions } from '../tracks/prediction.ts';
import { fromFrameStates, paintAll, toFrameStates } from '../tracks/track.ts';
import { changedFrames } from './changes.ts';
import { swapAnimals } from './corrections.ts';
import { labelRange, labelRest, resizeRun } from './edits.ts';
import { NO_LABELS, trackOf } from './labels.ts';

const target = { behavior: 'b', subject: '0' };
const range = (start, end) => ({ start, end });
const picture = (track) => [...toFrameStates(track, 10)].map((state) => '.-#'[state + 1]).join('');
const pictureOf = (labels, behavior = 'b') => picture(trackOf(labels.tracks, behavior, '0'));

it('lets a later block overwrite an earlier one', () => {
  const blocks = [
    { ...range(0, 8), present: true },
    { ...range(2, 6), present: false },
    { ...range(4, 5), present: true },
  ];
  expect(picture(paintAll(blocks))).toBe('##--#-##..');
});

describe('resizing a run', () => {
  const run = { ...range(3, 6), present: true };
  const labels = labelRange(labelRange(NO_LABELS, target, run, run), target, range(6, 9), { present: false });

  it.each([
    [range(1, 6), '.#####---.'],
    [range(5, 6), '.....#---.'],
    [range(3, 4), '...#-----.'],
    [range(3, 8), '...#####-.'],
  ])('to %o gives frames back to the neighbor that touches it', (to, expected) => {
    expect(pictureOf(resizeRun(labels, target, { ...run, after: { present: false } }, to))).toBe(expected);
  });
});

it('does not let an accepted prediction overlap an excluded behavior', () => {
  const other = labelRange(NO_LABELS, { ...target, behavior: 'other' }, range(2, 4), { present: true });
  const filled = labelRest(other, { ...target, excludes: ['other'] }, range(0, 6), { present: true });
  expect([pictureOf(filled), pictureOf(filled, 'other')]).toEqual(['##..##....', '..##......']);
});

describe('identity swaps', () => {
  const swaps = swapAnimals(swapAnimals([], 0, 1, range(1, 3)), 1, 2, range(2, 4));
  const bodies = [
    [0, 1, 1, 0],
    [1, 0, 2, 2],
    [2, 2, 0, 1],
  ];

  it('vanish when made twice', () => {
    expect(swapAnimals(swapAnimals([], 0, 2, range(1, 3)), 2, 0, range(1, 3))).toEqual([]);
  });

  it('move poses, and leave the original as it was', () => {
    const shape = { frames: 4, dimensions: 2, keypoints: ['a', 'b'] };
    const animals = [0, 1, 2].map((animal) => ({
      ...emptyAnimal(shape, ''),
      coordinates: new Float32Array(16).fill(animal),
    }));
    const pose = { ...shape, animals, edges: [], landmarks: [] };
    const read = (from) =>
      from.animals.map((animal) => [0, 1, 2, 3].map((frame) => pointAt(from, animal, 1, frame)[1]));
    expect(read(correctPose(pose, swaps))).toEqual(bodies);
    expect(read(pose)[0]).toEqual([0, 0, 0, 0]);
  });

  it('move predictions with the bodies, there and back', () => {
    const of = (animal) => [`${animal}`, { states: new Int8Array(4), probability: new Float32Array(4).fill(animal) }];
    const predictions = new Map([['b', new Map([0, 1, 2].map(of))]]);
    const moved = recorrectPredictions(predictions, [], swaps);
    expect([...moved.get('b').values()].map(({ probability }) => [...probability])).toEqual(bodies);
    expect(recorrectPredictions(moved, swaps, [])).toEqual(predictions);
  });
});

it('paints like an array of frames, and finds the frames that changed', () => {
  const stroke = fc.record({ start: fc.nat(30), length: fc.nat(8), present: fc.constantFrom(true, false, null) });
  const property = fc.property(fc.array(stroke, { maxLength: 30 }), (strokes) => {
    let [labels, model] = [NO_LABELS, new Int8Array(40).fill(-1)];
    for (const { start, length, present } of strokes) {
      const next = labelRange(labels, target, range(start, start + length), present === null ? null : { present });
      const painted = model.slice().fill(present === null ? -1 : +present, start, start + length);
      expect(trackOf(next.tracks, 'b', '0')).toEqual(fromFrameStates(painted));
      const changed = [...painted.keys()].filter((frame) => painted[frame] !== model[frame]);
      const expected = changed.length > 0 ? range(changed[0], changed.at(-1) + 1) : undefined;
      expect(changedFrames(labels.tracks, next.tracks)).toEqual(expected);
      [labels, model] = [next, painted];
    }
  });
  fc.assert(property, { seed: 1 });
});
