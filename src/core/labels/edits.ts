import { IMPLIED, isImplied, knownUpTo } from '../pairs/implied.ts';
import { joinOrders, lowerFirst, mutualNames, reversed, shownTracks } from '../pairs/mutual.ts';
import { clip, type Interval, subtract, union } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import { type Mark, paint, paintAll, type Track } from '../tracks/track.ts';
import { type Behavior, excludedBy } from './behavior.ts';
import { filePieces } from './corrections.ts';
import { type Labels, listTracks, trackOf, type Tracks, withTracks } from './labels.ts';

/** A track as the user sees it: `subject` is under the corrected identities. */
export interface EditTarget {
  behavior: string;
  subject: Subject;
  /** The other behaviors of its exclusive group. */
  excludes?: readonly string[];
  /** The project's mutual behaviors. */
  mutual?: readonly string[];
}

export function editTarget(behavior: Behavior, subject: Subject, all: readonly Behavior[]): EditTarget {
  const own = behavior.mutual ? lowerFirst(subject) : subject;
  return { behavior: behavior.name, subject: own, excludes: excludedBy(behavior, all), mutual: mutualNames(all) };
}

/** The tracks whose bouts exclude the target's. What is mutual concerns both orders of a pair. */
export function rivalsOf({ behavior, subject, excludes = [], mutual = [] }: EditTarget): EditTarget[] {
  return excludes.flatMap((rival) => {
    const orders = mutual.includes(behavior) || mutual.includes(rival) ? [subject, reversed(subject)] : [subject];
    return orders.map((order) => ({ behavior: rival, subject: order }));
  });
}

/** Edits the stored tracks behind a target. Of a mutual behavior, it first gathers what the other order holds. */
function editPieces(
  labels: Labels,
  { behavior, subject, mutual }: EditTarget,
  range: Interval,
  edit: (track: Track, piece: Interval, stored: Subject) => Track,
): Labels {
  let { tracks } = labels;
  for (const { subject: stored, ...piece } of filePieces(labels.corrections, subject, range)) {
    let track = trackOf(tracks, behavior, stored);
    const other = mutual?.includes(behavior) && reversed(stored) !== stored ? reversed(stored) : undefined;
    if (other) {
      const theirs = trackOf(tracks, behavior, other);
      track = joinOrders(track, clip(theirs, piece));
      tracks = withTracks(tracks, [{ behavior, subject: other, track: paint(theirs, piece, null) }]);
    }
    tracks = withTracks(tracks, [{ behavior, subject: stored, track: edit(track, piece, stored) }]);
  }
  return { ...labels, tracks };
}

function isDeclaredFull({ tracks, corrections }: Labels, { behavior, subject, mutual }: EditTarget): boolean {
  const own = tracksOfBehavior(tracks, behavior);
  if (!listTracks(own).some(({ track }) => track.some(isImplied))) return false;
  const listed = [{ name: behavior, mutual: mutual?.includes(behavior) }];
  const shown = trackOf(shownTracks({ tracks: own, corrections }, listed), behavior, subject);
  return shown.some(isImplied) && knownUpTo(shown) === shown.at(-1)?.end;
}

/**
 * Labels a range, or clears it with null; what is cleared in a fully labeled track is an implied absence again.
 * Marking a behavior ends any excluded behavior in those frames.
 */
export function labelRange(labels: Labels, target: EditTarget, range: Interval, mark: Mark | null): Labels {
  if (!mark && isDeclaredFull(labels, target)) {
    return editPieces(labels, target, range, (track, piece) =>
      union(clip(track, piece)).reduce((rest, labeled) => paint(rest, labeled, IMPLIED), track),
    );
  }
  let next = editPieces(labels, target, range, (track, piece) => paint(track, piece, mark));
  if (!mark?.present) return next;
  for (const rival of rivalsOf(target)) {
    next = editPieces(next, rival, range, (track, piece) => {
      const clashing = clip(track, piece).filter((span) => span.present);
      return clashing.reduce((rest, span) => paint(rest, span, { present: false }), track);
    });
  }
  return next;
}

const dropImplied = (track: Track, piece: Interval): Track => subtract(track, clip(track, piece).filter(isImplied));

export const withoutImplied = (labels: Labels, target: EditTarget, range: Interval): Labels =>
  editPieces(labels, target, range, dropImplied);

/** Labels the frames of a range that have no label of their own yet. Frames of an excluded behavior count as labeled. */
export function labelRest(labels: Labels, target: EditTarget, range: Interval, mark: Mark): Labels {
  return editPieces(labels, target, range, (track, piece, stored) => {
    let fill = [{ ...piece, ...mark }];
    for (const { behavior, subject } of mark.present ? rivalsOf({ ...target, subject: stored }) : []) {
      const taken = trackOf(labels.tracks, behavior, subject).filter((span) => span.present);
      fill = subtract(fill, taken);
    }
    return paintAll([...fill, ...fill.reduce(dropImplied, track)]);
  });
}

/** Moves the edges of a labeled run. Frames that it gives up become unlabeled, or go to a touching neighbor. */
export function resizeRun(
  labels: Labels,
  target: EditTarget,
  run: Interval & Mark & { before?: Mark; after?: Mark },
  to: Interval,
): Labels {
  const mark = { present: run.present };
  const steps: [Interval, Mark | null][] = [
    [{ start: run.start, end: Math.min(to.start, run.end) }, run.before ?? null],
    [{ start: Math.max(to.end, run.start), end: run.end }, run.after ?? null],
    [{ start: to.start, end: Math.min(run.start, to.end) }, mark],
    [{ start: Math.max(run.end, to.start), end: to.end }, mark],
  ];
  return steps
    .filter(([range]) => range.end > range.start)
    .reduce((next, [range, fill]) => labelRange(next, target, range, fill), labels);
}

/** Only one behavior's tracks. */
export function tracksOfBehavior(tracks: Tracks, behavior: string): Tracks {
  return new Map([...tracks].filter(([name]) => name === behavior));
}

export function withoutBehavior(labels: Labels, behavior: string): Labels {
  return { ...labels, tracks: new Map([...labels.tracks].filter(([name]) => name !== behavior)) };
}

/** Adds tracks under the name `behavior`. Labels that are there already win. */
function underlayTracks(labels: Labels, behavior: string, tracks: Tracks): Labels {
  const merged = listTracks(tracks).map(({ subject, track }) => ({
    behavior,
    subject,
    track: paintAll([...track, ...trackOf(labels.tracks, behavior, subject)]),
  }));
  return { ...labels, tracks: withTracks(labels.tracks, merged) };
}

export function renameBehavior(labels: Labels, from: string, to: string): Labels {
  return underlayTracks(withoutBehavior(labels, from), to, tracksOfBehavior(labels.tracks, from));
}
