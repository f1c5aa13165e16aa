/** Whom a label is about: an animal ("0"), an ordered pair of agent and target ("0>1"), or the whole scene. */
export type Subject = `${number}` | `${number}>${number}` | 'scene';

export type SubjectKind = 'animal' | 'pair' | 'scene';

export const animalSubject = (animal: number): Subject => `${animal}`;

export const pairSubject = (agent: number, target: number): Subject => `${agent}>${target}`;

export function isSubject(text: string): text is Subject {
  return /^(scene|(0|[1-9]\d{0,5})(>(0|[1-9]\d{0,5}))?)$/.test(text);
}

/** No animal for the scene, one for an animal, agent and target for a pair. */
export function animalsOf(subject: Subject): number[] {
  return subject === 'scene' ? [] : subject.split('>').map(Number);
}

export function subjectOf(animals: readonly number[]): Subject {
  if (animals.length === 0) return 'scene';
  return animals.length === 1 ? animalSubject(animals[0]) : pairSubject(animals[0], animals[1]);
}

export function kindOf(subject: Subject): SubjectKind {
  if (subject === 'scene') return 'scene';
  return subject.includes('>') ? 'pair' : 'animal';
}
