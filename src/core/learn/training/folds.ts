import { lowerFirst } from '../../pairs/mutual.ts';
import { seededRandom, shuffle } from '../../random.ts';
import { animalsOf } from '../../tracks/subject.ts';
import type { Span } from '../../tracks/track.ts';
import type { FoldUnit } from './inputs.ts';
import type { SubjectLabels } from './labels.ts';

export const DEFAULT_FOLDS = 4;

/** The fold of labels that every fit learns from. */
export const NEVER_HELD_OUT = -1;

export interface FoldSpan extends Span {
  fold: number;
  pseudo: boolean;
  /** A pseudo label for frames that nobody labeled, which are only assumed to be without the behavior. */
  assumed?: boolean;
}

export interface Folds {
  /** 0 when the labels are too few to hold any back. */
  count: number;
  by: 'recording' | 'animal' | 'tag' | 'time';
  /** Each fold is one group, and the other groups are never held out. */
  leavesOneOut?: boolean;
  /**
   * With repeated deals, a fold is the labels that always stayed together. This has, for each deal, the part that each
   * fold went to.
   */
  deals?: number[][];
  /** For each of the subjects that were given, sorted. */
  spans: FoldSpan[][];
}

type Dealt = Pick<Folds, 'count' | 'deals'> & { foldOf: Map<string, number> };

interface Tally {
  group: string;
  present: boolean;
  frames: number;
}

/**
 * Deals groups into up to `wanted` folds with about the same number of positive frames, and then of frames. Returns
 * nothing when some fold would leave only one class to learn from.
 */
export function dealGroups(
  tallies: Iterable<Tally>,
  wanted: number,
  seed: number,
  atRandom = false,
): Dealt | undefined {
  const totals = new Map<string, { group: string; positives: number; negatives: number }>();
  for (const { group, present, frames } of tallies) {
    const total = totals.get(group) ?? { group, positives: 0, negatives: 0 };
    total[present ? 'positives' : 'negatives'] += frames;
    totals.set(group, total);
  }
  const groups = shuffle([...totals.values()], seededRandom(seed));
  if (atRandom) groups.sort((a, b) => Math.sign(b.positives) - Math.sign(a.positives));
  else groups.sort((a, b) => b.positives - a.positives || b.negatives - a.negatives);
  const count = Math.min(wanted, groups.filter(({ positives }) => positives > 0).length);
  if (count < 2) return undefined;

  const folds = Array.from({ length: count }, () => ({ positives: 0, negatives: 0 }));
  const foldOf = new Map<string, number>();
  for (const { group, positives, negatives } of groups) {
    const key = positives > 0 ? 'positives' : 'negatives';
    const lightest = folds.reduce((a, b) => (b[key] < a[key] ? b : a));
    lightest.positives += positives;
    lightest.negatives += negatives;
    foldOf.set(group, folds.indexOf(lightest));
  }
  return folds.filter(({ negatives }) => negatives > 0).length < 2 ? undefined : { count, foldOf };
}

/** Deals the groups again and again. Groups that were together every time make a fold. */
function dealRepeatedly(tallies: Tally[], wanted: number, seed: number, repeats: number): Dealt | undefined {
  const first = dealGroups(tallies, wanted, seed);
  if (!first || repeats <= 1) return first;
  const all = Array.from(
    { length: repeats },
    (_, i) => (i > 0 && dealGroups(tallies, wanted, seed + i, true)) || first,
  );
  const keyOf = (group: string) => all.map(({ foldOf }) => foldOf.get(group)).join();
  const groups = [...first.foldOf.keys()];
  const keys = [...new Set(groups.map(keyOf))];
  return {
    count: keys.length,
    foldOf: new Map(groups.map((group) => [group, keys.indexOf(keyOf(group))])),
    deals: all.map((_, deal) => keys.map((key) => Number(key.split(',')[deal]))),
  };
}

/** Draws up to `wanted` groups that have both classes, and without which both are left. Each is a fold. */
function drawGroups(tallies: Tally[], wanted: number, seed: number): ReturnType<typeof dealGroups> {
  const [positive, negative] = [true, false].map(
    (wanted) => new Set(tallies.filter(({ present }) => present === wanted).map(({ group }) => group)),
  );
  const whole = positive.size > 1 && negative.size > 1 ? [...positive].filter((group) => negative.has(group)) : [];
  const drawn = shuffle(whole, seededRandom(seed)).slice(0, wanted);
  return { count: drawn.length, foldOf: new Map(drawn.map((group, fold) => [group, fold])) };
}

type Grouped = Span & { group: string; pseudo: boolean };

export function foldsOf(
  subjects: readonly SubjectLabels[],
  unit: FoldUnit,
  wanted: number,
  seed: number,
  leaveOneOut?: number,
  repeats = 1,
): Folds {
  const spansOf = ({ track, pseudo }: SubjectLabels, group: string): Grouped[] =>
    [
      ...track.map((span) => ({ ...span, group, pseudo: false })),
      ...pseudo.map((span) => ({ ...span, group, pseudo: true })),
    ].sort((a, b) => a.start - b.start);
  const deal = (grouped: Grouped[][], by: Folds['by'], draws?: number): Folds => {
    const real = grouped.flat().filter(({ pseudo }) => !pseudo);
    const tallies = real.map(({ group, present, start, end }) => ({ group, present, frames: end - start }));
    const dealt = draws
      ? drawGroups(tallies, draws, seed)
      : dealRepeatedly(tallies, wanted, seed, by === 'time' ? 1 : repeats);
    const spans = grouped.map((all) =>
      all.map(({ group, ...span }) => ({ ...span, fold: dealt?.foldOf.get(group) ?? NEVER_HELD_OUT })),
    );
    return { count: dealt?.count ?? 0, by, spans, ...(dealt?.deals && { deals: dealt.deals }) };
  };

  const byUnit = subjects.map((labels) => spansOf(labels, groupOf(labels, unit)));
  const unitName = typeof unit === 'string' ? unit : 'tag';
  const drawn = leaveOneOut ? deal(byUnit, unitName, leaveOneOut) : undefined;
  if (drawn?.count) return { ...drawn, leavesOneOut: true };
  let best = deal(byUnit, unitName);
  if (best.count > 0) return best;

  // The longest blocks that give enough folds, since neighboring frames are too alike to test each other.
  const whole = subjects.map((labels) => spansOf(labels, labels.recording.id));
  const last = whole.reduce((most, spans) => Math.max(most, spans.at(-1)?.end ?? 0), 0);
  const bouts = whole.flat().filter(({ present, pseudo }) => present && !pseudo).length;
  for (let blocks = wanted; bouts > 1 && best.count < Math.min(wanted, bouts) && blocks <= 4096; blocks *= 2) {
    const folds = deal(
      whole.map((spans) => spans.flatMap((span) => inBlocks(span, Math.ceil(last / blocks)))),
      'time',
    );
    if (folds.count > best.count) best = folds;
  }
  return best;
}

function groupOf({ recording, subject }: SubjectLabels, unit: FoldUnit): string {
  // The two directions of a pair show the same movements, so one must not be tested on after learning the other.
  if (unit === 'animal') return JSON.stringify([recording.id, animalsOf(lowerFirst(subject))[0]]);
  const tag = unit === 'recording' ? undefined : recording.tags?.get(unit.tag);
  return tag ? `tag ${tag}` : `recording ${recording.id}`;
}

/** A bout stays whole, in the block where it starts. */
function inBlocks(span: Grouped, size: number): Grouped[] {
  const parts: Grouped[] = [];
  for (let start = span.start; start < span.end;) {
    const block = Math.floor(start / size);
    const end = span.present && !span.pseudo ? span.end : Math.min(span.end, (block + 1) * size);
    parts.push({ ...span, start, end, group: `${block} ${span.group}` });
    start = end;
  }
  return parts;
}
