import { clip, type Interval, subtract, union } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import { type Mark, markOf, paintAll, sameMark, type Span, toTrack, type Track } from '../tracks/track.ts';
import { type Correction, sameCorrections } from './corrections.ts';
import { type Labels, listTracks, NO_LABELS, type Note, noteKey, trackOf, type Tracks, withTracks } from './labels.ts';

/** A run of frames that went from one mark to another; null is unlabeled. */
export interface LabelChange extends Interval {
  readonly kind: 'label';
  readonly behavior: string;
  readonly subject: Subject;
  readonly from: Mark | null;
  readonly to: Mark | null;
}

/** Every edit is a list of these. They say what was there before, so they can be undone, and merged with others'. */
export type Change =
  | LabelChange
  | { readonly kind: 'note'; readonly note: Note; readonly added: boolean }
  | { readonly kind: 'corrections'; readonly from: readonly Correction[]; readonly to: readonly Correction[] };

type Difference = Pick<LabelChange, 'start' | 'end' | 'from' | 'to'>;

const sameSpan = (a: Span, b: Span) => a === b || (a.start === b.start && a.end === b.end && sameMark(a, b));

/** Both tracks without the spans that they start and end with alike. After an edit, few are left. */
function differingParts(before: Track, after: Track): [Track, Track] {
  if (before === after) return [[], []];
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && sameSpan(before[head], after[head])) head++;
  while (head + tail < shorter && sameSpan(before[before.length - 1 - tail], after[after.length - 1 - tail])) tail++;
  return [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];
}

function diffTrack(earlier: Track, later: Track): Difference[] {
  const differences: Difference[] = [];
  const [before, after] = differingParts(earlier, later);
  let [i, j, frame] = [0, 0, 0];
  while (i < before.length || j < after.length) {
    const [old, fresh] = [before.at(i), after.at(j)];
    const from = old && old.start <= frame ? old : null;
    const to = fresh && fresh.start <= frame ? fresh : null;
    const end = Math.min(from?.end ?? old?.start ?? Infinity, to?.end ?? fresh?.start ?? Infinity);
    if (!sameMark(from, to)) differences.push({ start: frame, end, from: from && markOf(from), to: to && markOf(to) });
    frame = end;
    if (old && old.end <= frame) i++;
    if (fresh && fresh.end <= frame) j++;
  }
  return differences;
}

export function diffLabels(before: Labels, after: Labels): Change[] {
  const pairs = [
    ...listTracks(after.tracks),
    ...listTracks(before.tracks)
      .filter(({ behavior, subject }) => !after.tracks.get(behavior)?.has(subject))
      .map((gone) => ({ ...gone, track: [] })),
  ];
  const changes: Change[] = pairs.flatMap(({ behavior, subject, track }) =>
    diffTrack(trackOf(before.tracks, behavior, subject), track).map((difference) => ({
      kind: 'label' as const,
      behavior,
      subject,
      ...difference,
    })),
  );
  if (before.notes !== after.notes) {
    for (const note of missingFrom(after.notes, before.notes)) changes.push({ kind: 'note', note, added: false });
    for (const note of missingFrom(before.notes, after.notes)) changes.push({ kind: 'note', note, added: true });
  }
  if (!sameCorrections(before.corrections, after.corrections)) {
    changes.push({ kind: 'corrections', from: before.corrections, to: after.corrections });
  }
  return changes;
}

/** The frames from the first to the last in which any track differs. */
export function changedFrames(before: Tracks, after: Tracks): Interval | undefined {
  const only = (tracks: Tracks) => ({ ...NO_LABELS, tracks });
  let [start, end] = [Infinity, -Infinity];
  for (const change of before === after ? [] : diffLabels(only(before), only(after))) {
    if (change.kind === 'label') [start, end] = [Math.min(start, change.start), Math.max(end, change.end)];
  }
  return start < end ? { start, end } : undefined;
}

function missingFrom(notes: readonly Note[], candidates: readonly Note[]): Note[] {
  const keys = new Set(notes.map(noteKey));
  return candidates.filter((note) => !keys.has(noteKey(note)));
}

/** The label changes of each track, in their order. */
export function changesByTrack(changes: readonly Change[]): LabelChange[][] {
  const groups = new Map<string, LabelChange[]>();
  for (const change of changes) {
    if (change.kind !== 'label') continue;
    const key = `${change.subject} ${change.behavior}`;
    const group = groups.get(key);
    if (group) group.push(change);
    else groups.set(key, [change]);
  }
  return [...groups.values()];
}

/** Stands for "unlabeled" while changes are laid over each other. No stored origin is empty. */
const CLEARED: Mark = { present: false, origin: '' };

/** Makes the changes, whatever is there now. Later ones win. */
export function applyChanges(labels: Labels, changes: readonly Change[]): Labels {
  const replacements = changesByTrack(changes).map((group) => {
    const { behavior, subject } = group[0];
    const painted = paintAll(group.map(({ start, end, to }) => ({ start, end, ...(to ?? CLEARED) })));
    const kept = subtract(trackOf(labels.tracks, behavior, subject), painted);
    return { behavior, subject, track: toTrack(kept.concat(painted.filter((span) => !sameMark(span, CLEARED)))) };
  });
  let { notes, corrections } = labels;
  for (const change of changes) {
    if (change.kind === 'corrections') corrections = change.to;
    if (change.kind !== 'note') continue;
    const others = missingFrom([change.note], notes);
    notes = change.added ? [...others, change.note] : others;
  }
  return { tracks: withTracks(labels.tracks, replacements), notes, corrections };
}

export function invertChanges(changes: readonly Change[]): Change[] {
  return changes.toReversed().map((change) => {
    if (change.kind === 'note') return { ...change, added: !change.added };
    if (change.kind === 'label') return { ...change, from: change.to, to: change.from };
    return { ...change, from: change.to, to: change.from };
  });
}

/** The parts of `range` that are labeled like `mark`. Origins are ignored: JABS drops them. */
export function framesLike(track: Track, range: Interval, mark: Mark | null): Interval[] {
  const { start, end } = range;
  if (!mark) return subtract([{ start, end }], track);
  return union(clip(track, range).filter((span) => span.present === mark.present));
}

/** Takes one edit back, but only where nobody has labeled otherwise since. */
export function revertChanges(labels: Labels, changes: readonly Change[]): Labels {
  const stillOurs = invertChanges(changes).flatMap((change): Change[] => {
    if (change.kind === 'note') return [change];
    if (change.kind === 'corrections') return sameCorrections(labels.corrections, change.from) ? [change] : [];
    const track = trackOf(labels.tracks, change.behavior, change.subject);
    return framesLike(track, change, change.from).map((part) => ({ ...change, ...part }));
  });
  return applyChanges(labels, stillOurs);
}
