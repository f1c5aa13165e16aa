import type { BoutRef } from '../bouts/bout.ts';
import { seededRandom } from '../random.ts';
import { animalsOf } from '../tracks/subject.ts';

export interface QueuedBout extends BoutRef {
  behavior: string;
  seconds: number;
  /** The mean probability; NaN where the source has none. */
  confidence: number;
  /** How far that is from the threshold. */
  margin: number;
  nearMiss: boolean;
}

export const ORDERS = ['uncertain', 'confident', 'longest', 'shortest', 'time', 'random'] as const;

export type Order = (typeof ORDERS)[number];

export const OFFERS = ['bouts', 'near-misses', 'both'] as const;

/** Bounds are included. One on confidence leaves out the bouts that have none. */
export interface QueueFilter {
  /** Either animal of a pair. */
  animal?: number;
  minSeconds?: number;
  maxSeconds?: number;
  minConfidence?: number;
  maxConfidence?: number;
}

export const boutKey = ({ recording, subject, behavior, start, end }: BoutRef): string =>
  JSON.stringify([recording, subject, behavior, start, end]);

const isWithin = (value: number, min?: number, max?: number) =>
  (min === undefined || value >= min) && (max === undefined || value <= max);

export function passes(bout: QueuedBout, filter: QueueFilter): boolean {
  return (
    (filter.animal === undefined || animalsOf(bout.subject).includes(filter.animal)) &&
    isWithin(bout.seconds, filter.minSeconds, filter.maxSeconds) &&
    isWithin(bout.confidence, filter.minConfidence, filter.maxConfidence)
  );
}

/** It depends on the bout alone, so a random order stays the same as other bouts are judged. */
function lot(bout: BoutRef, seed: number): number {
  const key = boutKey(bout);
  let hash = seededRandom(seed)() * 2 ** 32;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return seededRandom(hash)();
}

const RANKS: Record<Order, (bout: QueuedBout, seed: number) => number> = {
  uncertain: ({ margin }) => margin,
  confident: ({ confidence }) => -confidence,
  longest: ({ seconds }) => -seconds,
  shortest: ({ seconds }) => seconds,
  time: () => 0,
  random: lot,
};

/** Keeps the first `limit` bouts of an order, in bounded memory. Ties stay as they were added. */
export function ranking(order: Order, seed: number, limit: number, putLast: ReadonlySet<string> = new Set()) {
  let kept: { bout: QueuedBout; late: number; rank: number }[] = [];
  const trim = () => (kept = kept.sort((a, b) => a.late - b.late || a.rank - b.rank).slice(0, limit));
  return {
    add(bout: QueuedBout): void {
      const rank = RANKS[order](bout, seed);
      const late = Number(putLast.size > 0 && putLast.has(boutKey(bout)));
      if (kept.push({ bout, late, rank: Number.isNaN(rank) ? Number.MAX_VALUE : rank }) > 4 * limit) trim();
    },
    bouts: (): QueuedBout[] => trim().map(({ bout }) => bout),
  };
}
