import { byName } from '../../core/collections.ts';
import { animalsOf, type Subject, subjectOf } from '../../core/tracks/subject.ts';

// Subjects as text, both ways.

const SCENE = 'scene';
const NUMBERED = /^(?:animal (\d{1,3})|(\d{1,2}))$/i;
/** MABe's way, which counts from 1. */
const MOUSE = /^mouse([1-9]\d?)$/;
/** The animals that a cell names: none for the scene, two for a pair, and '' where it is empty. */
export function namesIn(subject: string, target = ''): string[] {
  if (subject.toLowerCase() === SCENE) return [];
  if (target !== '' && target !== subject && target.toLowerCase() !== 'self') return [subject, target];
  const pair = subject.split(/^\d+>\d+$/.test(subject) ? '>' : ' > ');
  return pair.length === 2 ? pair : [subject];
}

function statedNumber(name: string): number | undefined {
  const [numbered, mouse] = [NUMBERED.exec(name), MOUSE.exec(name)];
  return numbered ? Number(numbered[1] ?? numbered[2]) : mouse ? Number(mouse[1]) - 1 : undefined;
}

/** Names that state a number keep it, and the others take the free numbers in order. */
export function numberAnimals(names: Iterable<string>) {
  const numbers = new Map<string, number>();
  const animals: string[] = [];
  const sorted = [...names].sort(byName);
  for (const name of sorted) {
    const number = statedNumber(name);
    if (number === undefined || number in animals) continue;
    numbers.set(name, number);
    animals[number] = NUMBERED.test(name) ? '' : name;
  }
  let free = 0;
  for (const name of sorted.filter((one) => !numbers.has(one))) {
    while (free in animals) free++;
    numbers.set(name, free);
    animals[free] = name;
  }
  return {
    animals: animals.some(Boolean) ? Array.from(animals, (name: string | undefined) => name ?? '') : undefined,
    /** Beside named animals, a row that names none is about the scene. */
    subjectOf(named: readonly string[]): Subject {
      if (named[0] === '') return sorted.length > 0 ? SCENE : '0';
      return subjectOf(named.map((name) => numbers.get(name) ?? 0));
    },
  };
}

/** "animal 0", "resident > intruder" or "scene", which `namesIn` reads back. */
export function subjectText(subject: Subject, animals: readonly string[] = []): string {
  const names = animalsOf(subject).map((animal) => animals[animal] || `animal ${animal}`);
  return names.join(' > ') || SCENE;
}

/** For formats with no place for a subject: "groom [animal 1]". */
export const withSubject = (name: string, subject: Subject): string => `${name} [${subjectText(subject)}]`;

export function splitSubject(text: string): { name: string; named?: string[] } {
  const found = / \[(scene|animal \d{1,3}(?: > animal \d{1,3})?)\]$/.exec(text);
  return found ? { name: text.slice(0, found.index), named: namesIn(found[1]) } : { name: text };
}
