import { expect, it } from 'vitest';
import { diffLabels } from './changes.ts';
import { labelRange } from './edits.ts';
import { bound, NO_HISTORY, record, stateAfter } from './history.ts';

function longHistory(edits, limits) {
  const states = new Map();
  let history = NO_HISTORY;
  for (let i = 0; i < edits; i++) {
    const labels = labelRange(
      history.latest,
      { behavior: 'b', subject: '0' },
      { start: 3 * i, end: 3 * i + 2 },
      { present: true },
    );
    states.set(String(i), labels);
    history = bound(record(history, labels, { id: String(i), time: '', who: 'me', what: 'edit' }), limits);
  }
  return { history, states };
}

it('folds old entries together, and each one that is left still gives the true state', () => {
  const { history, states } = longHistory(200, { entries: 20, changes: 1000 });
  expect(history.entries.length).toBeLessThanOrEqual(20);
  expect(history.entries.reduce((sum, { edits = 1 }) => sum + edits, 0)).toBe(200);
  expect(history.entries.at(0).id).toBe('0');
  expect(history.entries.slice(-10).every(({ edits }) => edits === undefined)).toBe(true);
  history.entries.forEach(({ id }, i) => expect(diffLabels(stateAfter(history, i + 1), states.get(id))).toEqual([]));
});

it('drops the oldest states when even folded entries are too large', () => {
  const { history, states } = longHistory(200, { entries: 20, changes: 50 });
  expect(history.entries.flatMap(({ changes }) => changes).length).toBeLessThanOrEqual(50);
  expect(diffLabels(stateAfter(history, 1), states.get(history.entries[0].id))).toEqual([]);
});
