import type { BoutRef } from '../bouts/bout.ts';
import { type Interval, union } from '../tracks/interval.ts';
import { groupOf } from './groups.ts';
import type { Slot } from './periods.ts';
import { refsOf, type ScoredTrack } from './scored.ts';
import { type Spans, touching } from './spans.ts';

/** Every frame is in exactly one of these, so a budget adds up to its period whatever overlaps. */
export type Use = { kind: 'behavior'; name: string } | { kind: keyof typeof OTHER_USES; name: string };

export const OTHER_USES = { several: 'Several at once', none: 'None of these', unknown: 'Unknown' };

export interface Budget {
  slot: Slot;
  group: string;
  parts: (Use & { seconds: number })[];
}

/** Says of rising frames whether each lies in one of the spans, and where that next changes. */
function cursor(spans: Spans, range: Interval) {
  let i = touching(spans, range).start;
  const at = {
    inside: false,
    until: range.start,
    moveTo(frame: number) {
      while (i < spans.ends.length && spans.ends[i] <= frame) i++;
      at.inside = i < spans.ends.length && spans.starts[i] <= frame;
      at.until = i === spans.ends.length ? Infinity : at.inside ? spans.ends[i] : spans.starts[i];
    },
  };
  return at;
}

/** Visits the range stretch by stretch, each with its index in `usesOf(tracks)`. */
function sweep(
  tracks: readonly ScoredTrack[],
  range: Interval,
  visit: (use: number, from: number, to: number) => void,
) {
  const count = tracks.length;
  const cursors = [...tracks.map(({ bouts }) => bouts), ...tracks.map(({ unknown }) => unknown)].map((spans) =>
    cursor(spans, range),
  );
  const [several, none, unknown] = [count, count + 1, count + 2];
  for (let frame = range.start; frame < range.end;) {
    let use = none;
    let next = range.end;
    for (let i = 0; i < cursors.length; i++) {
      const own = cursors[i];
      if (own.until <= frame) own.moveTo(frame);
      next = Math.min(next, own.until);
      if (own.inside && i < count) use = use === none ? i : several;
      else if (own.inside && use === none) use = unknown;
    }
    visit(use, frame, next);
    frame = next;
  }
}

const usesOf = (tracks: readonly ScoredTrack[]): Use[] => [
  ...tracks.map(({ behavior }) => ({ kind: 'behavior' as const, name: behavior })),
  ...(['several', 'none', 'unknown'] as const).map((kind) => ({ kind, name: OTHER_USES[kind] })),
];

/** Point events take no time. */
const lasting = ({ subject }: Slot) => subject.tracks.filter(({ isPoint }) => !isPoint);

export const sameUse = (a: Use, b: Use): boolean => a.kind === b.kind && a.name === b.name;

export function budgetsOf(slots: readonly Slot[], tag?: string): Budget[] {
  return slots.flatMap((slot) => {
    const tracks = lasting(slot);
    if (tracks.length === 0) return [];
    const uses = usesOf(tracks);
    const frames = new Float64Array(uses.length);
    sweep(tracks, slot.range, (use, from, to) => (frames[use] += to - from));
    const parts = uses.map(({ kind, name }, i) => ({ kind, name, seconds: frames[i] / slot.recording.fps }));
    return { slot, group: groupOf(slot.recording, tag), parts };
  });
}

export function framesOfUse(slot: Slot, wanted: Use): BoutRef[] {
  const tracks = lasting(slot);
  const index = usesOf(tracks).findIndex((use) => sameUse(use, wanted));
  const pieces: Interval[] = [];
  sweep(tracks, slot.range, (use, from, to) => {
    if (use === index) pieces.push({ start: Math.floor(from), end: Math.ceil(to) });
  });
  return refsOf(slot, union(pieces), wanted.kind === 'behavior' ? wanted.name : undefined);
}
