import { clip, type Interval, subtract, union } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import { type Change, changesByTrack, framesLike } from './changes.ts';
import { sameCorrections } from './corrections.ts';
import { type Labels, trackOf } from './labels.ts';

/** Frames that we and someone else changed in different ways. */
export type Conflict =
  | (Interval & { readonly kind: 'label'; readonly behavior: string; readonly subject: Subject })
  | { readonly kind: 'corrections' };

/**
 * Where `changes`, not yet saved, would overwrite what someone else put on disk. A frame is safe if the disk holds any
 * state that it had along our changes: so a save that was cut short can be made again without a false alarm.
 */
export function findConflicts(disk: Labels, changes: readonly Change[]): Conflict[] {
  const conflicts: Conflict[] = changesByTrack(changes).flatMap((group) => {
    const { behavior, subject } = group[0];
    const track = trackOf(disk.tracks, behavior, subject);
    const explained = group.flatMap((change) => [
      ...framesLike(track, change, change.from),
      ...framesLike(track, change, change.to),
    ]);
    return subtract(union(group), union(explained)).map((run) => ({ kind: 'label', behavior, subject, ...run }));
  });
  const ours = changes.flatMap((change) => (change.kind === 'corrections' ? [change.from, change.to] : []));
  if (ours.length > 0 && !ours.some((state) => sameCorrections(state, disk.corrections))) {
    conflicts.push({ kind: 'corrections' });
  }
  return conflicts;
}

/** Our changes, leaving the contested frames as they are on disk. */
export function yieldTo(conflicts: readonly Conflict[], changes: readonly Change[]): Change[] {
  return changes.flatMap((change): Change[] => {
    if (change.kind === 'note') return [change];
    if (change.kind === 'corrections') return conflicts.some(({ kind }) => kind === 'corrections') ? [] : [change];
    return subtract([change], contestedIn(conflicts, change));
  });
}

/** Changes that say that we have seen the contested frames on disk, so that ours, made after them, may overwrite. */
export function acknowledge(conflicts: readonly Conflict[], disk: Labels): Change[] {
  return conflicts.flatMap((conflict): Change[] => {
    if (conflict.kind === 'corrections') return [{ ...conflict, from: disk.corrections, to: disk.corrections }];
    const track = trackOf(disk.tracks, conflict.behavior, conflict.subject);
    return [
      ...subtract([conflict], track).map((part) => ({ ...part, from: null, to: null })),
      ...clip(track, conflict).map(({ start, end, ...mark }) => ({ ...conflict, start, end, from: mark, to: mark })),
    ];
  });
}

function contestedIn(conflicts: readonly Conflict[], track: { behavior: string; subject: Subject }): Interval[] {
  return conflicts.flatMap((conflict) =>
    conflict.kind === 'label' && conflict.behavior === track.behavior && conflict.subject === track.subject
      ? [conflict]
      : [],
  );
}
