import { applyChanges, type Change, diffLabels, invertChanges } from './changes.ts';
import { type Labels, NO_LABELS } from './labels.ts';

/** One thing that someone did to one recording's labels. */
export interface Edit {
  readonly id: string;
  /** ISO 8601 */
  readonly time: string;
  readonly who: string;
  readonly what: string;
  readonly changes: readonly Change[];
  /** How many edits an entry stands for, once old ones are folded together. */
  readonly edits?: number;
}

/** The latest labels and the edits that led to them, oldest first. Earlier states are found by walking back. */
export interface History {
  readonly latest: Labels;
  readonly entries: readonly Edit[];
}

export const NO_HISTORY: History = { latest: NO_LABELS, entries: [] };

const HISTORY_LIMITS = { entries: 1000, changes: 50_000 };

/** Adds the step from the latest labels to `labels`, if there is one. */
export function record(history: History, labels: Labels, edit: Omit<Edit, 'changes'>): History {
  const changes = diffLabels(history.latest, labels);
  if (changes.length === 0) return history;
  return { latest: labels, entries: [...history.entries, { ...edit, changes }] };
}

/** The labels as they were after the first `count` entries. */
export function stateAfter({ latest, entries }: History, count: number): Labels {
  return applyChanges(latest, invertChanges(entries.slice(count).flatMap(({ changes }) => changes)));
}

const changeCount = (entries: readonly Edit[]) => entries.reduce((sum, { changes }) => sum + changes.length, 0);

/** Keeps a history within its limits: recent edits stay one by one, and older ones get coarser. */
export function bound(history: History, limits = HISTORY_LIMITS): History {
  let { entries } = history;
  if (entries.length > limits.entries) entries = foldOlderHalf(history);
  // Even folded, very large edits can add up; then the oldest states go.
  let excess = changeCount(entries) - limits.changes;
  let first = 0;
  while (excess > 0 && first < entries.length - 1) excess -= entries[first++].changes.length;
  return { latest: history.latest, entries: entries.slice(first) };
}

/** Joins the older half in pairs. The very first entry stays: it is the state in which the labels were found. */
function foldOlderHalf(history: History): Edit[] {
  const { entries } = history;
  const pairs = Math.floor(entries.length / 4);
  const folded = [entries[0]];
  let before = stateAfter(history, 1);
  for (let i = 1; i < 1 + 2 * pairs; i += 2) {
    const [a, b] = [entries[i], entries[i + 1]];
    const after = applyChanges(before, [...a.changes, ...b.changes]);
    const edits = (a.edits ?? 1) + (b.edits ?? 1);
    const who = [...new Set([a, b].flatMap((entry) => entry.who.split(', ')))].filter(Boolean).join(', ');
    folded.push({ id: b.id, time: b.time, who, what: `${edits} edits`, edits, changes: diffLabels(before, after) });
    before = after;
  }
  return [...folded, ...entries.slice(1 + 2 * pairs)];
}
