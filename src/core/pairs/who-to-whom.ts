import { byName } from '../collections.ts';
import type { BoutRef } from '../bouts/bout.ts';
import { gather, groupOf } from '../summaries/groups.ts';
import { measure } from '../summaries/measures.ts';
import type { Slot } from '../summaries/periods.ts';
import { boutsAt, type ScoredRecording, type ScoredTrack, scoreTrack } from '../summaries/scored.ts';
import { animalsOf, kindOf, subjectOf } from '../tracks/subject.ts';
import { animalName } from '../words.ts';

export const PAIR_MEASURES = ['bouts', 'duration_s', 'mean_bout_s', 'percent', 'bouts_per_min'] as const;

export type PairMeasure = (typeof PAIR_MEASURES)[number];

/** One recording, or several of the same animals. */
export interface Scope {
  name: string;
  group: string;
  animals: readonly string[];
  recordings: readonly ScoredRecording[];
}

/** Tracks summed. Every value is NaN when nothing is known of any of them. */
export interface Sum {
  parts: { slot: Slot; track: ScoredTrack }[];
  values: Record<PairMeasure | 'observed_s' | 'unknown_s', number>;
}

export interface PairSum extends Sum {
  agent: number;
  target: number;
}

export interface Matrix {
  scope: Scope;
  behavior: string;
  isMutual: boolean;
  /** Every ordered pair; for a mutual behavior, every two animals once. */
  pairs: PairSum[];
}

const namesOf = ({ animals = [] }: ScoredRecording) => animals.map((_, animal) => animalName(animals, animal));

const isNumbered = ({ animals = [] }: ScoredRecording) => animals.some((name) => /^\d+$/.test(name));

/**
 * Recordings of a group are pooled when their animals have the same names. A tracker's numbers do not say who is who,
 * so those are pooled only when a tag puts the recordings together.
 */
function poolsOf(recordings: readonly ScoredRecording[], tag?: string): Scope[] {
  const poolable = recordings.filter((recording) => {
    const names = namesOf(recording);
    const isTagged = tag !== undefined && Boolean(recording.tags.get(tag));
    return new Set(names).size === names.length && (isTagged || !isNumbered(recording));
  });
  const pools = gather(poolable, (one) => JSON.stringify([groupOf(one, tag), namesOf(one).sort(byName)]))
    .filter(({ length }) => length > 1)
    .map((own) => ({ group: groupOf(own[0], tag), animals: namesOf(own[0]), recordings: own }));
  return pools.map((pool) => {
    const isAlone = pools.every((other) => other === pool || other.group !== pool.group);
    const parts = ['Pooled', tag === undefined ? [] : `${tag} ${pool.group}`, isAlone ? [] : pool.animals.join(', ')];
    return { ...pool, name: parts.flat().join(', ') };
  });
}

/** The pools, then each recording that has two animals or more. */
export function scopesOf(recordings: readonly ScoredRecording[], tag?: string): Scope[] {
  const social = recordings.filter(({ animals = [] }) => animals.length > 1);
  const own = social.map((one) => ({
    name: one.id,
    group: groupOf(one, tag),
    animals: namesOf(one),
    recordings: [one],
  }));
  return [...poolsOf(social, tag), ...own];
}

function sumOf(parts: Sum['parts']): Sum {
  const measured = parts.map(({ slot, track }) => ({ ...measure(slot, track), onlyBouts: track.onlyBouts }));
  const known = measured.filter(({ observed_s }) => observed_s > 0);
  const total = (name: 'bouts' | 'duration_s' | 'observed_s') =>
    known.length > 0 ? known.reduce((sum, own) => sum + own[name], 0) : NaN;
  const [bouts, duration, observed] = [total('bouts'), total('duration_s'), total('observed_s')];
  const watched = known.some(({ onlyBouts }) => onlyBouts) ? NaN : observed;
  const values = {
    bouts,
    duration_s: duration,
    mean_bout_s: duration / bouts,
    percent: (100 * duration) / watched,
    bouts_per_min: (60 * bouts) / watched,
    observed_s: observed || 0,
    unknown_s: measured.reduce((sum, { unknown_s }) => sum + unknown_s, 0),
  };
  return { parts, values };
}

const pairSubjects = ({ subjects }: ScoredRecording) => subjects.filter(({ subject }) => kindOf(subject) === 'pair');

/** The behaviors of pairs that these recordings speak of. */
export function pairActions(recordings: readonly ScoredRecording[]): { behavior: string; isMutual: boolean }[] {
  const found = new Map<string, boolean>();
  for (const { tracks, isMutual = false } of recordings.flatMap(pairSubjects)) {
    for (const { behavior } of tracks) found.set(behavior, isMutual);
  }
  return [...found].map(([behavior, isMutual]) => ({ behavior, isMutual }));
}

function partsOf(scope: Scope, recording: ScoredRecording, behavior: string, isMutual: boolean, pair: number[]) {
  const names = namesOf(recording);
  const own = scope.recordings.length > 1 ? pair.map((animal) => names.indexOf(scope.animals[animal])) : pair;
  const key = (isMutual ? own.toSorted((a, b) => a - b) : own).join();
  const subjects = pairSubjects(recording).filter(({ subject }) => animalsOf(subject).join() === key);
  const range = { start: 0, end: recording.frames };
  const parts = subjects.flatMap((subject) =>
    subject.tracks
      .filter((track) => track.behavior === behavior)
      .map((track) => ({ slot: { recording, subject, range, period: '' }, track })),
  );
  if (parts.length > 0) return parts;
  // A pair that the source is silent on is unknown throughout.
  const subject = { subject: subjectOf(own), name: '', tracks: [] };
  return [{ slot: { recording, subject, range, period: '' }, track: scoreTrack(behavior, [], recording.frames) }];
}

export function matrixOf(scope: Scope, { behavior, isMutual }: { behavior: string; isMutual: boolean }): Matrix {
  const all = [...scope.animals.keys()];
  const pairs = all.flatMap((agent) =>
    all
      .filter((target) => (isMutual ? target > agent : target !== agent))
      .map((target) => {
        const parts = scope.recordings.flatMap((one) => partsOf(scope, one, behavior, isMutual, [agent, target]));
        return { agent, target, ...sumOf(parts) };
      }),
  );
  return { scope, behavior, isMutual, pairs };
}

export const hasData = ({ pairs }: Matrix): boolean => pairs.some(({ values }) => values.observed_s > 0);

/** A matrix for each action and scope of which something is known. */
export function matricesOf(recordings: readonly ScoredRecording[], tag?: string): Matrix[] {
  const scopes = scopesOf(recordings, tag);
  return pairActions(recordings)
    .flatMap((action) => scopes.map((scope) => matrixOf(scope, action)))
    .filter(hasData);
}

export interface Total extends Sum {
  /** Left out for all pairs together. */
  animal?: number;
  role: 'agent' | 'target' | 'either' | 'all';
}

/** Each animal's sums, and last that of all pairs, in which every bout counts once. */
export function totalsOf({ scope, pairs, isMutual }: Matrix): Total[] {
  const sum = (own: readonly PairSum[]) => sumOf(own.flatMap(({ parts }) => parts));
  const roles = isMutual ? (['either'] as const) : (['agent', 'target'] as const);
  const each = [...scope.animals.keys()].flatMap((animal) =>
    roles.map((role) => {
      const plays = (pair: PairSum) => (role === 'either' ? [pair.agent, pair.target] : [pair[role]]).includes(animal);
      return { animal, role, ...sum(pairs.filter(plays)) };
    }),
  );
  return [...each, { role: 'all', ...sum(pairs) }];
}

export const boutsOfSum = ({ parts }: Sum): BoutRef[] => parts.flatMap(({ slot, track }) => boutsAt(slot, track));
