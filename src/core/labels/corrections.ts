import { clip, type Interval, intervalAt, subtract } from '../tracks/interval.ts';
import { animalsOf, type Subject, subjectOf } from '../tracks/subject.ts';
import { type Span, toTrack } from '../tracks/track.ts';
import { type Tracks, toTracks } from './labels.ts';

/**
 * A stretch in which the tracker mixed animals up: animal `a`, as shown, is animal `order[a]` of the pose file.
 * Labels and predictions are stored under the file's identities, so they stay with the body they were made on.
 */
export interface Correction extends Interval {
  readonly order: readonly number[];
}

const inFile = (order: readonly number[] | undefined, animal: number) => order?.[animal] ?? animal;

function asShown(order: readonly number[] | undefined, animal: number): number {
  const shown = order?.indexOf(animal) ?? -1;
  return shown < 0 ? animal : shown;
}

/** Which of the pose file's animals is shown as `animal` in this frame. */
export function fileAnimalAt(corrections: readonly Correction[], animal: number, frame: number): number {
  return inFile(intervalAt(corrections, frame)?.order, animal);
}

export function shownAnimalAt(corrections: readonly Correction[], fileAnimal: number, frame: number): number {
  return asShown(intervalAt(corrections, frame)?.order, fileAnimal);
}

/** Cuts a range where the identities change, and says under which subject each piece is stored. */
export function filePieces(
  corrections: readonly Correction[],
  subject: Subject,
  { start, end }: Interval,
): (Interval & { subject: Subject })[] {
  const corrected = clip(corrections, { start, end }).map((piece) => ({
    start: piece.start,
    end: piece.end,
    subject: subjectOf(animalsOf(subject).map((animal) => inFile(piece.order, animal))),
  }));
  return [...subtract([{ start, end, subject }], corrections), ...corrected];
}

/** Exchanges two animals, as shown, over a range. Doing it twice changes nothing. */
export function swapAnimals(corrections: readonly Correction[], a: number, b: number, range: Interval): Correction[] {
  const { start, end } = range;
  const untouched = subtract([{ start, end, order: [] as readonly number[] }], corrections);
  const swapped = [...clip(corrections, range), ...untouched].map((piece) => {
    const length = Math.max(piece.order.length, a + 1, b + 1);
    const order = Array.from({ length }, (_, animal) => inFile(piece.order, animal));
    [order[a], order[b]] = [order[b], order[a]];
    while (order.length > 0 && order.at(-1) === order.length - 1) order.pop();
    return { ...piece, order };
  });
  const joined: Correction[] = [];
  for (const piece of [...subtract(corrections, [range]), ...swapped].sort((x, y) => x.start - y.start)) {
    if (piece.order.length === 0) continue;
    const last = joined.at(-1);
    if (last?.end === piece.start && last.order.join() === piece.order.join()) {
      joined[joined.length - 1] = { ...last, end: piece.end };
    } else joined.push(piece);
  }
  return joined;
}

export function sameCorrections(a: readonly Correction[], b: readonly Correction[]): boolean {
  const key = ({ start, end, order }: Correction) => `${start} ${end} ${order.join()}`;
  return a === b || (a.length === b.length && a.every((correction, i) => key(correction) === key(b[i])));
}

/** Stored tracks under the corrected identities. */
export function correctTracks(tracks: Tracks, corrections: readonly Correction[]): Tracks {
  if (corrections.length === 0) return tracks;
  return toTracks(
    [...tracks].flatMap(([behavior, bySubject]) => {
      const spans = new Map<Subject, Span[]>();
      const add = (subject: Subject, more: Span[]) => spans.set(subject, (spans.get(subject) ?? []).concat(more));
      for (const [subject, track] of bySubject) {
        add(subject, subtract(track, corrections));
        for (const correction of corrections) {
          const shown = subjectOf(animalsOf(subject).map((animal) => asShown(correction.order, animal)));
          add(shown, clip(track, correction));
        }
      }
      return [...spans].map(([subject, found]) => ({ behavior, subject, track: toTrack(found) }));
    }),
  );
}

/** The corrections that turn corrected identities back into the file's. */
export function invertCorrections(corrections: readonly Correction[]): Correction[] {
  return corrections.map((piece) => ({ ...piece, order: piece.order.map((_, animal) => piece.order.indexOf(animal)) }));
}

type PerFrame = Float32Array | Int32Array | Int8Array | Uint8Array;

/** Per-animal arrays, each one or more columns of `frames` values, under the corrected identities. */
export function correctColumns<T extends PerFrame>(
  byAnimal: readonly T[],
  frames: number,
  corrections: readonly Correction[],
): T[] {
  return byAnimal.map((own, animal) => {
    const moved = clip(corrections, { start: 0, end: frames }).filter(({ order }) => inFile(order, animal) !== animal);
    if (moved.length === 0) return own;
    const corrected = own.slice() as T;
    for (const { start, end, order } of moved) {
      const source = byAnimal[inFile(order, animal)] ?? own;
      for (let at = 0; at < own.length; at += frames) corrected.set(source.subarray(at + start, at + end), at + start);
    }
    return corrected;
  });
}
