import fc from 'fast-check';
import { expect, it } from 'vitest';
import { newBehavior } from '../../core/labels/behavior.ts';
import { NO_LABELS, toTracks, trackOf } from '../../core/labels/labels.ts';
import { fromFrameStates, toFrameStates } from '../../core/tracks/track.ts';
import { mergeLabels } from './merge-labels.ts';
import { MERGE_STRATEGIES } from './strategy.ts';

const FRAMES = 12;
const states = fc.array(fc.constantFrom(-1, 0, 1), { minLength: FRAMES, maxLength: FRAMES });
const strategies = fc.constantFrom(...MERGE_STRATEGIES);

const labelsOf = (byBehavior) => ({
  ...NO_LABELS,
  tracks: toTracks(
    Object.entries(byBehavior).map(([behavior, own]) => ({ behavior, subject: '0', track: fromFrameStates(own) })),
  ),
});
const statesOf = ({ tracks }, behavior) => [...toFrameStates(trackOf(tracks, behavior, '0'), FRAMES)];

it('keeps every label that is not contested, reports the others, and settles them by the strategy', () => {
  const property = fc.property(states, states, strategies, (ours, theirs, strategy) => {
    const { labels, conflicts } = mergeLabels(labelsOf({ A: ours }), labelsOf({ A: theirs }), [], strategy);
    const isContested = ours.map((state, i) => state >= 0 && theirs[i] === 1 - state);
    const winner = { 'behavior-wins': 1, 'not-behavior-wins': 0 }[strategy];
    expect(statesOf(labels, 'A')).toEqual(
      ours.map((state, i) =>
        isContested[i] ? (strategy === 'source-wins' ? theirs[i] : (winner ?? state)) : Math.max(state, theirs[i]),
      ),
    );
    expect(ours.map((_, i) => conflicts.some(({ start, end }) => start <= i && i < end))).toEqual(isContested);
  });
  fc.assert(property, { seed: 1 });
});

it('never lets two behaviors of a group share a frame', () => {
  const behaviors = ['A', 'B'].map((name) => ({ ...newBehavior(name, []), group: 'g' }));
  const property = fc.property(states, states, states, states, strategies, (a, b, otherA, otherB, strategy) => {
    const ours = labelsOf({ A: a, B: b.map((state, i) => (a[i] === 1 ? 0 : state)) });
    const { labels } = mergeLabels(ours, labelsOf({ A: otherA, B: otherB }), behaviors, strategy);
    const [mergedA, mergedB] = [statesOf(labels, 'A'), statesOf(labels, 'B')];
    expect(mergedA.some((state, i) => state === 1 && mergedB[i] === 1)).toBe(false);
  });
  fc.assert(property, { seed: 1 });
});

it("takes the source's identity swaps where the destination has none", () => {
  const ours = { ...NO_LABELS, corrections: [{ start: 5, end: 10, order: [1, 0] }] };
  const theirs = { ...NO_LABELS, corrections: [{ start: 0, end: 7, order: [0, 2, 1] }] };
  expect(mergeLabels(ours, theirs, [], 'behavior-wins')).toMatchObject({
    labels: { corrections: [{ start: 0, end: 5, order: [0, 2, 1] }, ...ours.corrections] },
    conflicts: [{ kind: 'swap', start: 5, end: 7 }],
  });
});
