import { clip, type Interval, subtract } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import { type Mark, paint, paintAll, type Track } from '../tracks/track.ts';
import { filePieces } from './corrections.ts';
import { type Labels, listTracks, trackOf, type Tracks, withTracks } from './labels.ts';

/** A track as the user sees it: `subject` is under the corrected identities. */
export interface EditTarget {
  behavior: string;
  subject: Subject;
  /** The other behaviors of its exclusive group. */
  excludes?: readonly string[];
}

function editPieces(
  labels: Labels,
  { behavior, subject }: EditTarget,
  range: Interval,
  edit: (track: Track, piece: Interval) => Track,
): Labels {
  let { tracks } = labels;
  for (const piece of filePieces(labels.corrections, subject, range)) {
    const track = edit(trackOf(tracks, behavior, piece.subject), { start: piece.start, end: piece.end });
    tracks = withTracks(tracks, [{ behavior, subject: piece.subject, track }]);
  }
  return { ...labels, tracks };
}

/** Labels a range, or clears it with null. Marking a behavior ends any excluded behavior in those frames. */
export function labelRange(labels: Labels, target: EditTarget, range: Interval, mark: Mark | null): Labels {
  let next = editPieces(labels, target, range, (track, piece) => paint(track, piece, mark));
  if (!mark?.present) return next;
  for (const behavior of target.excludes ?? []) {
    next = editPieces(next, { behavior, subject: target.subject }, range, (track, piece) => {
      const clashing = clip(track, piece).filter((span) => span.present);
      return clashing.reduce((rest, span) => paint(rest, span, { present: false }), track);
    });
  }
  return next;
}

/** Labels the frames of a range that have no label yet. Frames of an excluded behavior count as labeled. */
export function labelRest(labels: Labels, target: EditTarget, range: Interval, mark: Mark): Labels {
  let { tracks } = labels;
  for (const { start, end, subject } of filePieces(labels.corrections, target.subject, range)) {
    let fill = [{ start, end, ...mark }];
    for (const other of mark.present ? (target.excludes ?? []) : []) {
      const taken = trackOf(tracks, other, subject).filter((span) => span.present);
      fill = subtract(fill, taken);
    }
    const track = paintAll([...fill, ...trackOf(tracks, target.behavior, subject)]);
    tracks = withTracks(tracks, [{ behavior: target.behavior, subject, track }]);
  }
  return { ...labels, tracks };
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
