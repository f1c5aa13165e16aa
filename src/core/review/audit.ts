import type { BoutRef } from '../bouts/bout.ts';
import type { Correction } from '../labels/corrections.ts';
import { seededRandom } from '../random.ts';
import { clip, type Interval, subtract, totalFrames } from '../tracks/interval.ts';
import { animalSubject, pairSubject, type Subject, type SubjectKind } from '../tracks/subject.ts';
import { boutsOf, type Track } from '../tracks/track.ts';

export const MAX_STRETCHES = 2000;
export const MAX_STRETCH_SECONDS = 120;

export interface Answer {
  /** Where the behavior was seen. Once `state` is "done", the other frames are not the behavior. */
  bouts: readonly Interval[];
  state: 'open' | 'done' | 'unclear';
  by: string;
  at: string;
}

export interface Stretch extends BoutRef {
  /** The identity swaps when it was drawn. It is shown and scored under these, so a later swap cannot move it. */
  corrections: readonly Correction[];
  answer?: Answer;
}

export interface Audit {
  behavior: string;
  seconds: number;
  seed: number;
  created: string;
  /** In the order drawn, so that those answered so far are a random sample too. */
  stretches: readonly Stretch[];
}

export const isAnswered = ({ answer }: Stretch): boolean => answer !== undefined && answer.state !== 'open';

export function subjectsOf(kind: SubjectKind, animals: number): Subject[] {
  const all = [...Array(animals).keys()];
  if (kind === 'scene') return ['scene'];
  if (kind === 'animal') return all.map(animalSubject);
  return all.flatMap((agent) => all.filter((other) => other !== agent).map((other) => pairSubject(agent, other)));
}

export interface Sampled {
  id: string;
  frames: number;
  fps: number;
  subjects: readonly Subject[];
}

/** Cuts every subject's time into stretches and draws some without replacement, so each frame has the same chance. */
export function drawStretches(recordings: readonly Sampled[], seconds: number, count: number, seed: number): BoutRef[] {
  const grids = recordings.map((recording) => {
    const length = Math.max(1, Math.round(seconds * recording.fps));
    const perSubject = Math.ceil(recording.frames / length);
    return { ...recording, length, perSubject, cells: perSubject * recording.subjects.length };
  });
  const total = grids.reduce((sum, { cells }) => sum + cells, 0);
  const random = seededRandom(seed);
  const drawn = new Set<number>();
  while (drawn.size < Math.min(count, total)) drawn.add(Math.floor(random() * total));
  return [...drawn].map((cell) => {
    let at = 0;
    while (cell >= grids[at].cells) cell -= grids[at++].cells;
    const { id, frames, subjects, length, perSubject } = grids[at];
    const start = (cell % perSubject) * length;
    const subject = subjects[Math.floor(cell / perSubject)];
    return { recording: id, subject, start, end: Math.min(frames, start + length) };
  });
}

/** The frames of one stretch. */
export interface Tally {
  found: number;
  mistaken: number;
  missed: number;
  /** The source has no answer there. They count neither way. */
  unknown: number;
}

export function tally(stretch: Interval, seen: readonly Interval[], source: Track): Tally {
  const said = clip(source, stretch);
  const [yes, no] = [boutsOf(said, true), boutsOf(said, false)];
  const mistaken = totalFrames(subtract(yes, seen));
  return {
    found: totalFrames(yes) - mistaken,
    mistaken,
    missed: totalFrames(no) - totalFrames(subtract(no, seen)),
    unknown: stretch.end - stretch.start - totalFrames(said),
  };
}
