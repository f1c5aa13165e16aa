import { z } from 'zod';
import { create } from 'zustand';
import type { Behavior } from '../../../core/labels/behavior.ts';
import type { Change } from '../../../core/labels/changes.ts';
import { boutKey, OFFERS, ORDERS, type QueuedBout } from '../../../core/review/queue.ts';
import type { Stamp } from '../../../core/review/verdict.ts';
import type { Interval } from '../../../core/tracks/interval.ts';
import type { Queue } from '../../../project/review/queue.ts';
import { useProject } from '../../state/project.ts';
import { recall, remember } from '../../state/remembered.ts';

const bound = z.number().optional();

const filters = z.object({
  source: z.string(),
  offer: z.enum(OFFERS),
  order: z.enum(ORDERS),
  behavior: z.string().optional(),
  recording: z.string().optional(),
  animal: bound,
  minSeconds: bound,
  maxSeconds: bound,
  minConfidence: bound,
  maxConfidence: bound,
});

export type Filters = z.infer<typeof filters>;

/** Where the user was, kept in the browser. The verdicts themselves are labels in the project. */
const place = z.object({
  formatVersion: z.literal(1),
  view: z.enum(['single', 'gallery', 'audit']),
  filters,
  /** Keys of bouts. */
  skipped: z.array(z.string()),
  current: z.string().optional(),
});

export type Decision =
  { kind: 'accepted' | 'rejected' | 'skipped' } | { kind: 'changed'; to: Behavior; isReversed?: boolean };

export type Outcome = Decision & {
  range: Interval;
  stamp: Stamp;
  /** What it did to the labels, once it has. */
  changes?: readonly Change[];
};

export interface Entry extends QueuedBout {
  key: string;
}

interface ReviewState extends z.infer<typeof place> {
  /** The last queue that was read; it may be for earlier filters while `entries` is unset. */
  queue?: Queue;
  entries?: readonly Entry[];
  outcomes: ReadonlyMap<string, Outcome>;
  /** The current bout's edges, if they were moved. */
  trimmed?: Interval;
  /** In the gallery: the tiles that will not be accepted with their page, and the one that the keys act on. */
  marks: ReadonlyMap<string, Decision>;
  tile: number;
  /** Goes up to have the queue read again. */
  reads: number;
}

export const useReview = create<ReviewState>(() => ({
  formatVersion: 1,
  view: 'single',
  filters: { source: 'filtered', offer: 'bouts', order: 'uncertain' },
  skipped: [],
  outcomes: new Map(),
  marks: new Map(),
  tile: 0,
  reads: 0,
}));

const storageKey = (projectKey: string) => `boutline.review.${projectKey}`;

function restorePlace(): void {
  const { session } = useProject.getState();
  const stored = session && recall(storageKey(session.key), place);
  useReview.setState({ ...useReview.getInitialState(), ...stored }, true);
}

restorePlace();
useProject.subscribe(({ session }, before) => session !== before.session && restorePlace());

useReview.subscribe((state, before) => {
  const { formatVersion, view, filters, skipped, current } = state;
  if ((['view', 'filters', 'skipped', 'current'] as const).every((key) => state[key] === before[key])) return;
  const { session } = useProject.getState();
  if (session) remember(storageKey(session.key), { formatVersion, view, filters, skipped, current });
});

export const toEntry = (bout: QueuedBout): Entry => ({ ...bout, key: boutKey(bout) });

export const currentEntry = ({ entries, current } = useReview.getState()): Entry | undefined =>
  entries?.find(({ key }) => key === current);

/** The bouts without an outcome, from the current one on and round again. */
export function waitingEntries(
  state: Pick<ReviewState, 'entries' | 'outcomes' | 'current'> = useReview.getState(),
): Entry[] {
  const { entries = [], outcomes, current } = state;
  const at = Math.max(
    0,
    entries.findIndex(({ key }) => key === current),
  );
  return [...entries.slice(at), ...entries.slice(0, at)].filter(({ key }) => !outcomes.has(key));
}

export function goToEntry(entry: Entry | undefined): void {
  const outcome = entry && useReview.getState().outcomes.get(entry.key);
  useReview.setState({ current: entry?.key, trimmed: outcome?.range, tile: 0 });
}

export function setFilters(change: Partial<Filters>): void {
  useReview.setState((state) => ({ filters: { ...state.filters, ...change }, entries: undefined, current: undefined }));
}

export const readAgain = (): void => useReview.setState(({ reads }) => ({ reads: reads + 1 }));
