import type { Interval } from './tracks/interval.ts';
import { animalsOf, type Subject } from './tracks/subject.ts';

const numbers = new Intl.NumberFormat('en-US');

export const formatCount = (count: number): string => numbers.format(count);

export const formatRate = (fps: number): string => `${Number(fps.toFixed(3))} fps`;

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** With the last frame included, as people count. */
export function formatFrames({ start, end }: Interval): string {
  return end - start === 1 ? `frame ${start}` : `frames ${start}–${end - 1}`;
}

const MAX_FILE_NAME = 120;

/** A user's text as one part of a file's name, on any system: never a path, and never hidden. */
export function fileNamePart(text: string): string {
  const plain = [...text.replace(/[\p{Cc}<>:"/\\|?*]+/gu, '_')].slice(0, MAX_FILE_NAME).join('');
  return plain.replace(/^[. ]+|[. ]+$/g, '_') || '_';
}

export function animalName(animals: readonly string[], animal: number): string {
  const name = animals.at(animal) ?? String(animal);
  return /^\d+$/.test(name) ? `Animal ${name}` : name;
}

export function subjectName(animals: readonly string[], subject: Subject, isMutual = false): string {
  return (
    animalsOf(subject)
      .map((animal) => animalName(animals, animal))
      .join(isMutual ? ' ↔ ' : ' → ') || 'Scene'
  );
}
