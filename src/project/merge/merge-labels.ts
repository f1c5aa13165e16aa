import { type Behavior, excludedBy } from '../../core/labels/behavior.ts';
import { type Labels, listTracks, noteKey, trackOf, type Tracks, withTracks } from '../../core/labels/labels.ts';
import { clip, type Interval, subtract, union } from '../../core/tracks/interval.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { boutsOf, paintAll } from '../../core/tracks/track.ts';
import type { MergeStrategy } from './strategy.ts';

/** Frames about which two projects disagree. `present` is what the source says. */
export type TrackConflict = Interval & { behavior: string; subject: Subject } & (
    | { kind: 'label'; present: boolean }
    /** A behavior that excludes this one is there already, and stays whatever the strategy. */
    | { kind: 'overlap'; rival: string }
  );

/** Where the two swap identities differently, the destination's swap stays. */
export type LabelConflict = TrackConflict | (Interval & { kind: 'swap' });

const shared = (a: readonly Interval[], b: readonly Interval[]) => union(subtract(a, subtract(a, b)));

export function mergeTracks(
  destination: Tracks,
  source: Tracks,
  rivalsOf: (behavior: string) => readonly string[],
  strategy: MergeStrategy,
): { tracks: Tracks; conflicts: TrackConflict[] } {
  let tracks = destination;
  let conflicts: TrackConflict[] = [];
  // Absences go first: one that wins makes room for another behavior of its group.
  for (const present of [false, true]) {
    const wins = strategy === 'source-wins' || strategy === (present ? 'behavior-wins' : 'not-behavior-wins');
    for (const { behavior, subject, track } of listTracks(source)) {
      const current = trackOf(tracks, behavior, subject);
      let offered = subtract(
        track.filter((span) => span.present === present),
        boutsOf(current, present),
      );
      for (const rival of present ? rivalsOf(behavior) : []) {
        const taken = shared(offered, boutsOf(trackOf(tracks, rival, subject)));
        conflicts = conflicts.concat(taken.map((run) => ({ kind: 'overlap', behavior, subject, rival, ...run })));
        offered = subtract(offered, taken);
      }
      const contested = shared(offered, current);
      conflicts = conflicts.concat(contested.map((run) => ({ kind: 'label', behavior, subject, present, ...run })));
      const added = wins ? offered : subtract(offered, contested);
      if (added.length > 0)
        tracks = withTracks(tracks, [{ behavior, subject, track: paintAll([...current, ...added]) }]);
    }
  }
  return { tracks, conflicts };
}

/** Both sets of labels must be of the same pose file: they are joined under its identities, before any swaps. */
export function mergeLabels(
  destination: Labels,
  source: Labels,
  behaviors: readonly Behavior[],
  strategy: MergeStrategy,
): { labels: Labels; conflicts: LabelConflict[] } {
  const rivals = new Map(behaviors.map((behavior) => [behavior.name, excludedBy(behavior, behaviors)]));
  const { tracks, conflicts } = mergeTracks(
    destination.tracks,
    source.tracks,
    (name) => rivals.get(name) ?? [],
    strategy,
  );

  const known = new Set(destination.notes.map(noteKey));
  const notes = [...destination.notes, ...source.notes.filter((note) => !known.has(noteKey(note)))];

  const swaps = source.corrections.flatMap((swap) =>
    clip(destination.corrections, swap)
      .filter(({ order }) => order.join() !== swap.order.join())
      .map(({ start, end }) => ({ kind: 'swap' as const, start, end })),
  );
  const corrections = [...destination.corrections, ...subtract(source.corrections, destination.corrections)];
  return {
    labels: { tracks, notes, corrections: corrections.sort((a, b) => a.start - b.start) },
    conflicts: [...conflicts.sort((a, b) => a.start - b.start), ...swaps],
  };
}
