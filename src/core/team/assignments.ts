import { InputError } from '../errors.ts';
import { type Random, seededRandom, shuffle } from '../random.ts';
import { clip, type Interval, subtract, union } from '../tracks/interval.ts';

/** Something to label: a stretch of a recording, or else all of it. */
export interface Item {
  recording: string;
  stretch?: Interval;
}

export interface Assignment extends Item {
  annotator: string;
}

/** What one person was asked to label, and what they have marked as done. */
export interface Work {
  assigned: readonly Item[];
  done: readonly Item[];
}

export const framesOf = ({ stretch }: Item): Interval => stretch ?? { start: 0, end: Infinity };

export const itemKey = ({ recording, stretch }: Item): string => `${stretch?.start} ${stretch?.end} ${recording}`;

const framesIn = (items: readonly Item[], recording: string) =>
  union(items.filter((item) => item.recording === recording).map(framesOf));

export function isDone({ done }: Work, item: Item): boolean {
  return subtract([framesOf(item)], framesIn(done, item.recording)).length === 0;
}

/**
 * The frames that someone has looked through, which are the only ones where no label can mean "absent": those they
 * marked as done. A recording that they labeled unasked counts whole, unless they work on stretches.
 */
export function coveredFrames(work: Work, recording: { id: string; frames: number }, hasLabels: boolean): Interval[] {
  const all = { start: 0, end: recording.frames };
  const isUnasked = work.assigned.every((item) => item.recording !== recording.id && !item.stretch);
  return clip(hasLabels && isUnasked ? [all] : framesIn(work.done, recording.id), all);
}

export interface AssignOptions {
  annotators: readonly string[];
  /** The share of the items that several people label, from 0 to 1. */
  overlap: number;
  /** How many people label each of those; everyone when left out. */
  raters?: number;
  /** Sampled from each recording. Left out, recordings are assigned whole. */
  stretches?: { count: number; seconds: number };
  seed: number;
}

interface Assignable {
  id: string;
  frames: number;
  fps: number;
}

/** Cuts the free frames into slots and draws among them, so that stretches never overlap. */
function sampleStretches(free: readonly Interval[], count: number, length: number, random: Random): Interval[] {
  const starts = free.flatMap(({ start, end }) => {
    const slots = Math.floor((end - start) / length);
    const first = start + Math.floor(random() * (end - start - slots * length + 1));
    return Array.from({ length: slots }, (_, slot) => first + slot * length);
  });
  return shuffle(starts, random)
    .slice(0, count)
    .sort((a, b) => a - b)
    .map((start) => ({ start, end: start + length }));
}

function freeItems(
  recording: Assignable,
  taken: readonly Item[],
  { stretches }: AssignOptions,
  random: Random,
): Item[] {
  const used = framesIn(taken, recording.id);
  if (!stretches) return used.length > 0 ? [] : [{ recording: recording.id }];
  const length = Math.max(1, Math.min(recording.frames, Math.round(stretches.seconds * recording.fps)));
  const free = subtract([{ start: 0, end: recording.frames }], used);
  return sampleStretches(free, stretches.count, length, random).map((stretch) => ({
    recording: recording.id,
    stretch,
  }));
}

/** Shares out what is not `taken` yet. Lists differ in length by one item at most. */
export function shareOut(
  recordings: readonly Assignable[],
  taken: readonly Item[],
  options: AssignOptions,
): Assignment[] {
  const { annotators, overlap, raters = annotators.length } = options;
  if (annotators.length === 0) throw new InputError('Name at least one annotator.');
  if (raters > annotators.length) {
    throw new InputError(`An item cannot go to ${raters} people from a team of ${annotators.length}.`);
  }
  const random = seededRandom(options.seed);
  const items = recordings.flatMap((recording) => freeItems(recording, taken, options, random));
  // Whoever asks for some overlap needs at least one item to compare.
  const shared = Math.max(overlap > 0 ? 1 : 0, Math.round(overlap * items.length));
  const loads = new Map(annotators.map((name) => [name, 0]));
  const chosen = new Map<Item, string[]>();
  for (const [i, item] of shuffle([...items], random).entries()) {
    const leastBusy = shuffle([...loads], random)
      .sort((a, b) => a[1] - b[1])
      .slice(0, i < shared ? raters : 1);
    for (const [name, load] of leastBusy) loads.set(name, load + 1);
    chosen.set(item, leastBusy.map(([name]) => name).sort());
  }
  return items.flatMap((item) => (chosen.get(item) ?? []).map((annotator) => ({ annotator, ...item })));
}
