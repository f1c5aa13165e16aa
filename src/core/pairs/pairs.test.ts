import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { newBehavior } from '../labels/behavior.ts';
import { diffLabels, revertChanges } from '../labels/changes.ts';
import { swapAnimals } from '../labels/corrections.ts';
import { editTarget, labelRange, labelRest } from '../labels/edits.ts';
import { NO_LABELS, trackOf } from '../labels/labels.ts';
import { toFrameStates } from '../tracks/track.ts';
import { fullyLabeledIn, setFullyLabeled } from './fully-labeled.ts';
import { joinMutualPredictions, recorrectJoined } from './mutual-predictions.ts';
import { learnedTracks, shownTracks } from './mutual.ts';

const FRAMES = 10;
const chase = { ...newBehavior('Chase', []), subject: 'pair', group: 'social' };
const huddle = { ...chase, name: 'Huddle', mutual: true };
const all = [chase, huddle];
const [YES, NO] = [{ present: true }, { present: false }];

const range = (start, end) => ({ start, end });
const mark = (labels, behavior, subject, start, end, as = YES) =>
  labelRange(labels, editTarget(behavior, subject, all), range(start, end), as);
const full = (labels, behavior, subject, isFull) =>
  setFullyLabeled(labels, [editTarget(behavior, subject, all)], FRAMES, isFull);
const swap = (labels, a, b, start, end) => ({
  ...labels,
  corrections: swapAnimals(labels.corrections, a, b, range(start, end)),
});
const text = (states) => [...states].map((state) => '.01'[state + 1]).join('');
const seen = (labels, { name }, subject) =>
  text(toFrameStates(trackOf(shownTracks(labels, all), name, subject), FRAMES));

describe('fully labeled', () => {
  const labeled = mark(mark(NO_LABELS, chase, '0>1', 2, 4), chase, '0>1', 6, 7, NO);
  const declared = full(labeled, chase, '0>1');

  test('makes negatives of one triple alone, and can be taken back without losing a label', () => {
    expect([seen(declared, chase, '0>1'), seen(declared, chase, '1>0')]).toEqual(['0011000000', '..........']);
    expect(fullyLabeledIn(declared.tracks, FRAMES)).toEqual([{ behavior: 'Chase', subject: '0>1' }]);
    expect(full(declared, chase, '0>1', false)).toEqual(labeled);
    expect(revertChanges(declared, diffLabels(labeled, declared))).toEqual(labeled);
  });

  test('stays so when a bout is cleared, and gives way to a verdict', () => {
    const cleared = mark(declared, chase, '0>1', 2, 3, null);
    expect(seen(cleared, chase, '0>1')).toBe('0001000000');
    expect(seen(full(cleared, chase, '0>1', false), chase, '0>1')).toBe('...1..0...');
    expect(seen(labelRest(declared, editTarget(chase, '0>1', all), range(5, 8), YES), chase, '0>1')).toBe('0011010100');
  });

  test('is about the bodies that were watched, whichever way they are swapped', () => {
    const later = swap(declared, 1, 2, 3, 6);
    expect([seen(later, chase, '0>1'), seen(later, chase, '0>2')]).toEqual(['001...0000', '...100....']);
    expect(fullyLabeledIn(shownTracks(later, all), FRAMES)).toEqual([]);
    expect(seen(mark(later, chase, '0>2', 3, 4, null), chase, '0>2')).toBe('....00....');
    const earlier = full(swap(NO_LABELS, 1, 2, 3, 6), chase, '0>1');
    expect([seen(earlier, chase, '0>1'), seen(earlier, chase, '0>2')]).toEqual(['0000000000', '..........']);
  });
});

describe('a mutual behavior', () => {
  test('is one track, whichever order is edited and however the two are swapped', () => {
    const frame = fc.nat(FRAMES);
    const step = fc.tuple(fc.constantFrom('0>1', '1>0', 'swap'), frame, frame, fc.constantFrom(YES, NO, null));
    fc.assert(
      fc.property(fc.array(step), (steps) => {
        const expected = new Int8Array(FRAMES).fill(-1);
        let labels = NO_LABELS;
        for (const [what, a, b, as] of steps.filter(([, a, b]) => a < b)) {
          labels = what === 'swap' ? swap(labels, 0, 1, a, b) : mark(labels, huddle, what, a, b, as);
          if (what !== 'swap') expected.fill(as ? +as.present : -1, a, b);
        }
        expect([seen(labels, huddle, '0>1'), seen(labels, huddle, '1>0')]).toEqual([text(expected), '..........']);
      }),
      { seed: 1 },
    );
  });

  test('is learned from both sides', () => {
    const learned = learnedTracks(mark(mark(NO_LABELS, huddle, '2>0', 1, 3), chase, '1>0', 5, 6), all);
    expect([...learned.get('Huddle').keys()].sort()).toEqual(['0>2', '2>0']);
    expect([...learned.get('Chase').keys()]).toEqual(['1>0']);
  });

  test('excludes its rivals in both directions, and they it', () => {
    const chasing = mark(mark(NO_LABELS, chase, '0>1', 0, 4), chase, '1>0', 4, 8);
    const huddling = mark(chasing, huddle, '0>1', 2, 6);
    expect([seen(huddling, chase, '0>1'), seen(huddling, chase, '1>0')]).toEqual(['1100......', '....0011..']);
    expect(seen(mark(huddling, chase, '1>0', 5, 6), huddle, '0>1')).toBe('..1110....');
    expect(seen(labelRest(chasing, editTarget(huddle, '0>1', all), range(0, 10), YES), huddle, '0>1')).toBe(
      '........11',
    );
  });

  test('is predicted once, from both sides, and follows a swap', () => {
    const side = (...values) => ({
      probability: Float32Array.from(values),
      states: Int8Array.from(values, (value) => (Number.isNaN(value) ? -1 : +(value >= 0.5))),
      threshold: 0.5,
    });
    const sides = new Map([
      ['0>1', side(1, 0.75, 0.5, NaN, NaN)],
      ['1>0', side(0.5, 0.25, 0, 1, NaN)],
    ]);
    const joined = joinMutualPredictions(new Map(all.map(({ name }) => [name, sides])), all);
    expect(joined.get('Chase')).toBe(sides);
    expect([...joined.get('Huddle')]).toEqual([['0>1', side(0.75, 0.5, 0.25, 1, NaN)]]);
    expect(recorrectJoined(joined, [], swapAnimals([], 0, 1, range(0, 2)), all).get('Huddle')).toEqual(
      joined.get('Huddle'),
    );
  });
});
