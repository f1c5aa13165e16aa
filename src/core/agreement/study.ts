import type { Behavior } from '../labels/behavior.ts';
import { listTracks, trackOf, type Tracks } from '../labels/labels.ts';
import { clip, type Interval, subtract, union } from '../tracks/interval.ts';
import { kindOf, type Subject } from '../tracks/subject.ts';
import { boutsOf, toTrack, type Track } from '../tracks/track.ts';

/** What one rater said about one recording. */
export interface Rating {
  tracks: Tracks;
  /** The stretches that they looked through, which alone can count as idle; the whole recording when left out. */
  scope?: readonly Interval[];
}

export interface RatedRecording {
  id: string;
  frames: number;
  fps: number;
  /** In the order of the study's raters, with a gap for those who did not do this recording. */
  ratings: readonly (Rating | undefined)[];
}

export type RatedBehavior = Pick<Behavior, 'name' | 'subject' | 'group'>;

/** Several people's labels of the same recordings. Plain data, so that a worker can send it. */
export interface Study {
  raters: readonly string[];
  behaviors: readonly RatedBehavior[];
  recordings: readonly RatedRecording[];
}

/** What a frame without a label means: that nothing happened, or that the rater gave no answer. */
export type Unlabeled = 'idle' | 'missing';

/** One subject's answers, by label and then by rater. The labels are the study's behaviors, and then Idle. */
export interface Answers {
  subject: Subject;
  byLabel: Track[][];
}

export function intersect(intervals: readonly Interval[], others: readonly Interval[]): Interval[] {
  const parts: Interval[] = [];
  for (let i = 0, j = 0; i < intervals.length && j < others.length;) {
    const start = Math.max(intervals[i].start, others[j].start);
    const end = Math.min(intervals[i].end, others[j].end);
    if (start < end) parts.push({ start, end });
    if (intervals[i].end === end) i++;
    else j++;
  }
  return parts;
}

export const tracksIn = ({ ratings }: RatedRecording) =>
  ratings.flatMap((rating) => (rating ? listTracks(rating.tracks) : []));

const marksAbsence = ({ recordings }: Study): boolean =>
  recordings.some((recording) => tracksIn(recording).some(({ track }) => track.some(({ present }) => !present)));

/** Those that somebody labeled. An animal that nobody looked at would only add agreement on nothing. */
function subjectsIn(recording: RatedRecording, behaviors: readonly RatedBehavior[]): Subject[] {
  const labeled = new Set(tracksIn(recording).map(({ subject }) => subject));
  if ([...labeled].every((subject) => kindOf(subject) !== 'animal')) labeled.add('0');
  return [...labeled.add('scene')].filter((one) => behaviors.some(({ subject }) => subject === kindOf(one))).sort();
}

function answer(yes: readonly Interval[], known: readonly Interval[]): Track {
  const marked = (present: boolean) => (range: Interval) => ({ start: range.start, end: range.end, present });
  return toTrack([...intersect(yes, known).map(marked(true)), ...subtract(known, yes).map(marked(false))]);
}

/** Makes the function that turns a recording's labels into a yes, a no or no answer for each label, subject and rater. */
export function answerReader(study: Study, unlabeled: Unlabeled): (recording: RatedRecording) => Answers[] {
  const { behaviors } = study;
  // Where people mark only bouts, a frame with one behavior is their only way to say that it has no other.
  const onlyBouts = unlabeled === 'missing' && !marksAbsence(study);
  const rivalsOf = behaviors.map(({ group }) =>
    behaviors.flatMap((other, i) => (group && other.group === group ? [i] : [])),
  );

  function answersOf({ tracks, scope }: Rating, subject: Subject, frames: number): Track[] {
    const whole = { start: 0, end: frames };
    const looked = scope && unlabeled === 'idle' ? clip(scope, whole) : [whole];
    const applies = behaviors.map((behavior) => behavior.subject === kindOf(subject));
    const own = behaviors.map(({ name }, i) => (applies[i] ? trackOf(tracks, name, subject) : []));
    const bouts = own.map((track) => boutsOf(track));
    const busy = union(bouts.flat());
    const answered = onlyBouts ? intersect(busy, looked) : looked;
    const known = own.map((track, i) => {
      if (!applies[i]) return [];
      if (unlabeled === 'idle' || onlyBouts) return answered;
      return intersect(union([...track, ...rivalsOf[i].flatMap((rival) => bouts[rival])]), looked);
    });
    const allKnown = known.filter((_, i) => applies[i]).reduce(intersect, looked);
    const idle = subtract(allKnown, busy);
    return [...bouts.map((yes, i) => answer(yes, known[i])), answer(idle, allKnown)];
  }

  return (recording) =>
    subjectsIn(recording, behaviors).map((subject) => {
      const byRater = recording.ratings.map((rating) => rating && answersOf(rating, subject, recording.frames));
      const byLabel = Array.from({ length: behaviors.length + 1 }, (_, label) =>
        byRater.map((answers) => answers?.[label] ?? []),
      );
      return { subject, byLabel };
    });
}

export type Pair = readonly [number, number];

export const pairsOf = (raters: number): Pair[] =>
  Array.from({ length: raters }, (_, a) =>
    Array.from({ length: raters - a - 1 }, (_, i): Pair => [a, a + i + 1]),
  ).flat();

/** Calls `visit` for each stretch in which no track changes, with each one's state (1, 0 or -1) and their counts. */
export function sweep(
  tracks: readonly Track[],
  visit: (start: number, end: number, answers: number, yes: number, states: Int8Array) => void,
): void {
  const [next, states] = [new Int32Array(tracks.length), new Int8Array(tracks.length)];
  for (let start = 0; ;) {
    let end = Infinity;
    let answers = 0;
    let yes = 0;
    for (let r = 0; r < tracks.length; r++) {
      const track = tracks[r];
      while (next[r] < track.length && track[next[r]].end <= start) next[r]++;
      states[r] = -1;
      if (next[r] === track.length) continue;
      const span = track[next[r]];
      end = Math.min(end, span.start > start ? span.start : span.end);
      if (span.start > start) continue;
      states[r] = +span.present;
      answers++;
      yes += states[r];
    }
    if (end === Infinity) return;
    visit(start, end, answers, yes, states);
    start = end;
  }
}

/** Adds a stretch to a list that is being built in order, joining it to the last where they touch. */
export function extend(runs: { start: number; end: number }[], start: number, end: number): void {
  const last = runs.at(-1);
  if (last?.end === start) last.end = end;
  else runs.push({ start, end });
}
