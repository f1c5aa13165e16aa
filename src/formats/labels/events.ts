import type { Collector, Draft } from './collector.ts';

export interface LoggedEvent {
  draft: Draft;
  behavior: string;
  named: readonly string[];
  time: number;
  status: 'start' | 'stop';
  /** Tells apart bouts of one behavior that run at once, as BORIS's modifiers do. */
  detail?: string;
  where: string;
}

const MAX_OPEN = 100;

/**
 * Joins each start with its stop. A start with no stop is dropped, since its end is not known.
 * `stopLasts` is 1 where the stop's own frame belongs to the bout.
 */
export function pairEvents(events: readonly LoggedEvent[], collector: Collector, stopLasts = 0): void {
  const open = new Map<Draft, Map<string, LoggedEvent[]>>();
  const unstopped = ({ where }: LoggedEvent) => collector.drop(where, 'it starts and never stops');
  const timed = events.filter(({ time, where }) => {
    if (!Number.isFinite(time)) collector.drop(where, 'its time is missing or unreadable');
    return Number.isFinite(time);
  });
  for (const event of timed.sort((a, b) => a.time - b.time)) {
    const { draft, behavior, named, time, detail, where } = event;
    const key = JSON.stringify([behavior, named]);
    const byKey = open.get(draft) ?? new Map<string, LoggedEvent[]>();
    const running = byKey.get(key) ?? [];
    open.set(draft, byKey.set(key, running));
    if (event.status === 'start') {
      if (running.push(event) > MAX_OPEN) running.splice(0, 1).forEach(unstopped);
      continue;
    }
    // The next bout may start at this very time and be listed first, so an earlier start is preferred.
    const start =
      running.findLast((one) => one.detail === detail && one.time < time) ??
      running.findLast((one) => one.detail === detail) ??
      running.at(-1);
    if (!start) {
      collector.drop(where, 'it stops without having started');
      continue;
    }
    collector.add(draft, { behavior, named, start: start.time, end: time + stopLasts, present: true }, start.where);
    // Older starts of the same kind were never stopped, and must not take a later stop.
    const stale = running.filter((other) => other.detail === start.detail && other.time < start.time);
    stale.forEach(unstopped);
    byKey.set(
      key,
      running.filter((other) => other !== start && !stale.includes(other)),
    );
  }
  for (const byKey of open.values()) [...byKey.values()].flat().forEach(unstopped);
}
