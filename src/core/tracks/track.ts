import { clip, firstEndingAfter, type Interval, runsOf, subtract } from './interval.ts';

/** What a frame is labeled as. A frame without a mark is unknown, which is never the same as absent. */
export interface Mark {
  readonly present: boolean;
  /** How the label came to be, when it was not drawn directly: "accepted" or "rejected" in review, for instance. */
  readonly origin?: string;
}

export interface Span extends Interval, Mark {}

/** The labels of one behavior for one subject: sorted, never overlapping, with equal neighbors joined. */
export type Track = readonly Span[];

/** One number per frame: 1 present, 0 absent, -1 unknown. */
export type FrameStates = Int8Array;

export function markOf({ present, origin }: Mark): Mark {
  return origin === undefined ? { present } : { present, origin };
}

export function sameMark(a: Mark | null, b: Mark | null): boolean {
  return a && b ? a.present === b.present && a.origin === b.origin : a === b;
}

/** Makes a track of spans that do not overlap, given in any order. */
export function toTrack(spans: readonly Span[]): Track {
  const track: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    if (span.end <= span.start) continue;
    const last = track.at(-1);
    if (last && last.end === span.start && sameMark(last, span)) track[track.length - 1] = { ...last, end: span.end };
    else track.push(span);
  }
  return track;
}

/** Sets a range to `mark`, or to unknown with null. */
export function paint(track: Track, { start, end }: Interval, mark: Mark | null): Track {
  if (end <= start) return track;
  // Only the spans that the range touches can change, so an edit costs the same in a track of any length.
  const [first, last] = [firstEndingAfter(track, start - 1), firstEndingAfter(track, end) + 1];
  const kept = subtract(track.slice(first, last), [{ start, end }]);
  const painted = toTrack(mark ? [...kept, { start, end, ...markOf(mark) }] : kept);
  return track.slice(0, first).concat(painted, track.slice(last));
}

/** Makes a track of spans that may overlap; a later one wins. */
export function paintAll(spans: readonly Span[]): Track {
  const inOrder = spans.every((span, i) => i === 0 || spans[i - 1].end <= span.start);
  if (inOrder) return toTrack(spans);
  const middle = spans.length >> 1;
  const later = paintAll(spans.slice(middle));
  return toTrack([...subtract(paintAll(spans.slice(0, middle)), later), ...later]);
}

export function withoutOrigins(track: Track): Track {
  return toTrack(track.map(({ start, end, present }) => ({ start, end, present })));
}

/** Runs of the behavior (or, with `present` false, of its absence), whatever their origin. */
export function boutsOf(track: Track, present = true): Interval[] {
  const bouts: { start: number; end: number }[] = [];
  for (const span of track) {
    if (span.present !== present) continue;
    if (bouts.length > 0 && bouts[bouts.length - 1].end === span.start) bouts[bouts.length - 1].end = span.end;
    else bouts.push({ start: span.start, end: span.end });
  }
  return bouts;
}

export function toFrameStates(track: Track, frames: number): FrameStates {
  const states = new Int8Array(frames).fill(-1);
  for (const { start, end, present } of clip(track, { start: 0, end: frames })) states.fill(+present, start, end);
  return states;
}

export function fromFrameStates(states: FrameStates): Track {
  return toTrack([
    ...runsOf(states, 1).map((run) => ({ ...run, present: true })),
    ...runsOf(states, 0).map((run) => ({ ...run, present: false })),
  ]);
}

export interface Counts {
  presentFrames: number;
  presentBouts: number;
  absentFrames: number;
  absentBouts: number;
}

export function countTracks(tracks: Iterable<Track>): Counts {
  const [yes, no] = [
    { frames: 0, bouts: 0 },
    { frames: 0, bouts: 0 },
  ];
  for (const track of tracks) {
    track.forEach(({ start, end, present }, i) => {
      const goesOn = i > 0 && track[i - 1].end === start && track[i - 1].present === present;
      const count = present ? yes : no;
      count.frames += end - start;
      if (!goesOn) count.bouts++;
    });
  }
  return { presentFrames: yes.frames, presentBouts: yes.bouts, absentFrames: no.frames, absentBouts: no.bouts };
}
