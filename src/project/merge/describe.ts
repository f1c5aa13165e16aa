import { animalsOf, type Subject } from '../../core/tracks/subject.ts';
import { formatFrames, plural } from '../../core/words.ts';
import type { LabelConflict } from './merge-labels.ts';
import type { MergePlan, PlannedRecording } from './plan.ts';

// A plan in words, the same in the app and on the command line.

export interface ConflictText {
  where: string;
  destination: string;
  source: string;
  /** False where the destination's side stays under every strategy. */
  isOpen: boolean;
}

const subjectText = (subject: Subject) => (subject === 'scene' ? 'scene' : `animal ${animalsOf(subject).join(' → ')}`);

function conflictText(id: string, conflict: LabelConflict): ConflictText {
  if (conflict.kind === 'swap') {
    const where = `${id}, ${formatFrames(conflict)}`;
    return { where, destination: 'an identity swap', source: 'another swap', isOpen: false };
  }
  const { behavior, subject } = conflict;
  const where = `${id}, ${subjectText(subject)}, ${formatFrames(conflict)}`;
  if (conflict.kind === 'overlap') return { where, destination: conflict.rival, source: behavior, isOpen: false };
  const mark = (present: boolean) => (present ? behavior : `Not ${behavior}`);
  return { where, destination: mark(!conflict.present), source: mark(conflict.present), isOpen: true };
}

export function describeConflicts({ recordings }: MergePlan): ConflictText[] {
  return recordings.flatMap(({ files, conflicts }) => conflicts.map((conflict) => conflictText(files.id, conflict)));
}

export function describeLeftOut(leftOut: MergePlan['leftOut']): string[] {
  return leftOut.map(({ kind, name, reason }) => `The ${kind} “${name}”: ${reason}.`);
}

function recordingText({ files, isNew, copies, added }: PlannedRecording): string[] {
  const parts = [
    isNew && 'new recording',
    copies.length > 0 && `${copies.map(({ path }) => path).join(' and ')} to copy`,
    added.frames > 0 && plural(added.frames, 'labeled frame'),
    added.notes > 0 && plural(added.notes, 'note'),
    added.swaps > 0 && plural(added.swaps, 'identity swap'),
  ].filter(Boolean);
  return parts.length > 0 ? [`${files.id}: ${parts.join(', ')}`] : [];
}

export function describeAdditions({ behaviors, recordings }: MergePlan): string[] {
  return [...behaviors.map(({ behavior }) => `${behavior.name}: new behavior`), ...recordings.flatMap(recordingText)];
}
