import { sum } from '../collections.ts';
import type { Interval } from '../tracks/interval.ts';
import type { Track } from '../tracks/track.ts';
import { extend, sweep } from './study.ts';

/** Sums for one label and one set of raters. Those of recordings add up, which keeps the bootstrap cheap. */
export interface Tally {
  /** Over the frames that two or more answered: their number, the answers, and the yeses. */
  compared: number;
  answers: number;
  yes: number;
  /** Pairs of a yes and a no, each frame's divided by its answers less one. */
  clashes: number;
  /** Frames with both a yes and a no. */
  disputed: number;
  /** Over the frames that all answered: their number, their clashes, and each rater's yeses. */
  complete: number;
  completeClashes: number;
  marked: number[];
  /** Over the recordings with such frames: each rater's total seconds, their squares, and the square of their sum. */
  recordings: number;
  seconds: number[];
  squares: number;
  rowSquares: number;
  /** For two raters: the bouts of both, the pairs that are near each other, and the pairs whose edges agree. */
  bouts: number;
  near: number;
  aligned: number;
}

export function emptyTally(raters: number): Tally {
  const zeros = () => new Array<number>(raters).fill(0);
  return {
    compared: 0,
    answers: 0,
    yes: 0,
    clashes: 0,
    disputed: 0,
    complete: 0,
    completeClashes: 0,
    marked: zeros(),
    recordings: 0,
    seconds: zeros(),
    squares: 0,
    rowSquares: 0,
    bouts: 0,
    near: 0,
    aligned: 0,
  };
}

export function addTally(sum: Tally, part: Tally): Tally {
  sum.compared += part.compared;
  sum.answers += part.answers;
  sum.yes += part.yes;
  sum.clashes += part.clashes;
  sum.disputed += part.disputed;
  sum.complete += part.complete;
  sum.completeClashes += part.completeClashes;
  sum.recordings += part.recordings;
  sum.squares += part.squares;
  sum.rowSquares += part.rowSquares;
  sum.bouts += part.bouts;
  sum.near += part.near;
  sum.aligned += part.aligned;
  for (let r = 0; r < part.marked.length; r++) {
    sum.marked[r] += part.marked[r];
    sum.seconds[r] += part.seconds[r];
  }
  return sum;
}

/** Whether a bout comes too early to match another. */
type Precedes = (bout: Interval, other: Interval) => boolean;

/** The most one-to-one matches. Both lists are in order, so a bout that is too early for one is so for all later. */
function countMatches(first: readonly Interval[], second: readonly Interval[], precedes: Precedes): number {
  let matches = 0;
  for (let i = 0, j = 0; i < first.length && j < second.length;) {
    if (precedes(first[i], second[j])) i++;
    else if (precedes(second[j], first[i])) j++;
    else [i, j, matches] = [i + 1, j + 1, matches + 1];
  }
  return matches;
}

function addSubject(tally: Tally, tracks: readonly Track[], slack: number): void {
  const bouts: Interval[][] | undefined = tracks.length === 2 ? [[], []] : undefined;
  sweep(tracks, (start, end, answers, yes, states) => {
    if (answers < 2) return;
    const frames = end - start;
    const clashes = (frames * yes * (answers - yes)) / (answers - 1);
    tally.compared += frames;
    tally.answers += frames * answers;
    tally.yes += frames * yes;
    tally.clashes += clashes;
    if (clashes > 0) tally.disputed += frames;
    if (answers < tracks.length) return;
    tally.complete += frames;
    tally.completeClashes += clashes;
    for (let r = 0; r < answers; r++) {
      if (states[r] === 0) continue;
      tally.marked[r] += frames;
      if (bouts) extend(bouts[r], start, end);
    }
  });
  if (!bouts) return;
  const [first, second] = bouts;
  tally.bouts += first.length + second.length;
  tally.near += countMatches(first, second, (a, b) => b.start - (a.end - 1) > slack);
  tally.aligned += countMatches(first, second, (a, b) => b.start - a.start > slack || b.end - a.end > slack);
}

/** Keeps a tolerance such as 0.28 s at 25 fps from falling just short of 7 frames. */
const NUDGE = 1e-9;

/** One recording's tally, from each subject's answers by rater. `tolerance` is in seconds. */
export function tallyRecording(
  subjects: readonly (readonly Track[])[],
  raters: readonly number[],
  fps: number,
  tolerance: number,
): Tally {
  const tally = emptyTally(raters.length);
  for (const tracks of subjects) {
    const chosen = raters.map((rater) => tracks[rater]);
    addSubject(tally, chosen, tolerance * fps + NUDGE);
  }
  tally.recordings = +(tally.complete > 0);
  tally.seconds = tally.marked.map((frames) => frames / fps);
  tally.squares = sum(tally.seconds.map((seconds) => seconds ** 2));
  tally.rowSquares = sum(tally.seconds) ** 2;
  return tally;
}
