import type { Behavior } from '../labels/behavior.ts';
import { correctTracks } from '../labels/corrections.ts';
import type { Labels, Tracks } from '../labels/labels.ts';
import { animalsOf, pairSubject, type Subject } from '../tracks/subject.ts';
import { paintAll, type Track } from '../tracks/track.ts';

// A mutual behavior has no agent and target. Its labels may be stored under either order of the pair, since a swap or
// an import can put them there, and are read as one track under the order that starts with the lower animal.

type Listed = readonly Pick<Behavior, 'name' | 'mutual'>[];

export const mutualNames = (behaviors: Listed): string[] =>
  behaviors.flatMap(({ name, mutual }) => (mutual ? name : []));

/** The pair with agent and target exchanged. Any other subject is itself. */
export function reversed(subject: Subject): Subject {
  const animals = animalsOf(subject);
  return animals.length === 2 ? pairSubject(animals[1], animals[0]) : subject;
}

/** The order under which a pair's mutual behaviors are read. */
export function lowerFirst(subject: Subject): Subject {
  const [agent, target] = animalsOf(subject);
  return target < agent ? reversed(subject) : subject;
}

/** Where the two orders differ, a bout counts for more than an absence. */
export function joinOrders(one: Track, other: Track): Track {
  if (one.length === 0 || other.length === 0) return one.length === 0 ? other : one;
  const both = [...other, ...one];
  return paintAll([...both.filter(({ present }) => !present), ...both.filter(({ present }) => present)]);
}

type ByBehavior<T> = ReadonlyMap<string, ReadonlyMap<Subject, T>>;

function mapMutual<T>(
  all: ByBehavior<T>,
  behaviors: Listed,
  change: (bySubject: ReadonlyMap<Subject, T>) => ReadonlyMap<Subject, T>,
): ByBehavior<T> {
  const names = mutualNames(behaviors).filter((name) => all.has(name));
  if (names.length === 0) return all;
  return new Map([...all].map(([name, bySubject]) => [name, names.includes(name) ? change(bySubject) : bySubject]));
}

/** Each mutual behavior once per two animals. */
export function oncePerPair<T>(all: ByBehavior<T>, behaviors: Listed, join: (one: T, other: T) => T): ByBehavior<T> {
  return mapMutual(all, behaviors, (bySubject) => {
    const joined = new Map<Subject, T>();
    for (const [subject, own] of bySubject) {
      const first = joined.get(lowerFirst(subject));
      joined.set(lowerFirst(subject), first ? join(first, own) : own);
    }
    return joined;
  });
}

/** The opposite of `oncePerPair`: what is said of two animals, under both orders. */
export function inBothOrders<T>(all: ByBehavior<T>, behaviors: Listed): ByBehavior<T> {
  return mapMutual(
    all,
    behaviors,
    (bySubject) =>
      new Map([...[...bySubject].map(([subject, own]) => [reversed(subject), own] as const), ...bySubject]),
  );
}

const joins = new WeakMap<Track, { other: Track; joined: Track }>();

/** An edit then joins only the pair that it touched, and the other tracks stay the same objects. */
function joinOnce(one: Track, other: Track): Track {
  const known = joins.get(one);
  if (known?.other === other) return known.joined;
  const joined = joinOrders(one, other);
  joins.set(one, { other, joined });
  return joined;
}

export const joinMutual = (tracks: Tracks, behaviors: Listed): Tracks => oncePerPair(tracks, behaviors, joinOnce);

/** Stored labels as they are shown and counted: under the corrected identities, and mutual ones once. */
export const shownTracks = ({ tracks, corrections }: Pick<Labels, 'tracks' | 'corrections'>, behaviors: Listed) =>
  joinMutual(correctTracks(tracks, corrections), behaviors);

/** Stored labels as a model learns from them: it is shown a mutual bout from each animal's side. */
export const learnedTracks = (labels: Pick<Labels, 'tracks' | 'corrections'>, behaviors: Listed): Tracks =>
  inBothOrders(shownTracks(labels, behaviors), behaviors);
