import { byName } from '../collections.ts';
import type { BoutRef } from '../bouts/bout.ts';
import { type Average, average, gather, groupOf } from './groups.ts';
import type { Slot } from './periods.ts';
import { boutsAt, refsOf, type ScoredTrack } from './scored.ts';
import { countBelow, framesIn, piecesIn, touching } from './spans.ts';

/** The measures that can be plotted and averaged, by their column, each with its axis label. */
export const MEASURES = {
  bouts: 'Bouts (count)',
  duration_s: 'Total duration (s)',
  mean_bout_s: 'Mean bout duration (s)',
  latency_s: 'Latency (s)',
  percent: 'Time (% of observed)',
  bouts_per_min: 'Rate (bouts per observed min)',
  percent_of_period: 'Time (% of period)',
  bouts_per_period_min: 'Rate (bouts per min of period)',
};

export type Measure = keyof typeof MEASURES;

export const MEASURE_NAMES = Object.keys(MEASURES) as Measure[];

/** NaN where there is nothing to go on. */
export type Values = Record<Measure | 'observed_s' | 'unknown_s' | 'continued_bouts' | 'latency_unknown_s', number>;

export interface Summary {
  slot: Slot;
  track: ScoredTrack;
  group: string;
  values: Values;
}

/** A bout's time is cut at the slot's edges, and the bout is counted where it starts. So both add up over bins. */
export function measure({ range, recording: { fps } }: Slot, track: ScoredTrack): Values {
  const period = (range.end - range.start) / fps;
  const unknown = framesIn(track.unknown, range) / fps;
  const observed = period - unknown < 1e-9 ? 0 : period - unknown;
  const ifSeen = observed > 0 ? 1 : NaN;
  const pieces = touching(track.bouts, range);
  const started = pieces.end - countBelow(track.bouts.starts, range.start);
  const count = pieces.end - pieces.start;
  const duration = track.isPoint ? NaN : (framesIn(track.bouts, range) / fps) * ifSeen;
  const first = count > 0 ? Math.max(range.start, track.bouts.starts[pieces.start]) : NaN;
  const watched = track.onlyBouts ? NaN : observed * ifSeen;
  return {
    observed_s: observed,
    unknown_s: unknown,
    bouts: started * ifSeen,
    continued_bouts: (count - started) * ifSeen,
    duration_s: duration,
    mean_bout_s: count > 0 ? duration / count : NaN,
    latency_s: (first - range.start) / fps,
    latency_unknown_s: count > 0 ? framesIn(track.unknown, { start: range.start, end: first }) / fps : NaN,
    percent: (100 * duration) / watched,
    bouts_per_min: (60 * started) / watched,
    percent_of_period: (100 * duration) / period,
    bouts_per_period_min: ((60 * started) / period) * ifSeen,
  };
}

export function summarize(slots: readonly Slot[], tag?: string): Summary[] {
  return slots.flatMap((slot) =>
    slot.subject.tracks.map((track) => ({
      slot,
      track,
      group: groupOf(slot.recording, tag),
      values: measure(slot, track),
    })),
  );
}

/** The frames that one of a summary's values was taken from. */
export function boutsBehind({ slot, track, values }: Summary, value: keyof Values): BoutRef[] {
  if (value === 'unknown_s') return refsOf(slot, piecesIn(track.unknown, slot.range), track.behavior);
  const bouts = boutsAt(slot, track);
  if (value === 'latency_s') return bouts.slice(0, 1);
  if (value === 'continued_bouts') return bouts.slice(0, values.continued_bouts);
  return value.startsWith('bouts') ? bouts.slice(values.continued_bouts) : bouts;
}

/** The summaries of one group, behavior and period. */
export interface GroupSummary {
  group: string;
  behavior: string;
  period: string;
  members: Summary[];
}

export function summarizeGroups(summaries: readonly Summary[]): GroupSummary[] {
  return gather(summaries, ({ group }) => group)
    .sort(([a], [b]) => byName(a.group, b.group))
    .flatMap((own) => gather(own, ({ track }) => track.behavior))
    .flatMap((own) => gather(own, ({ slot }) => slot.period))
    .map((members) => {
      const [{ group, track, slot }] = members;
      return { group, behavior: track.behavior, period: slot.period, members };
    });
}

export const averageOf = (members: readonly Summary[], name: Measure): Average =>
  average(members.map(({ values }) => values[name]));
