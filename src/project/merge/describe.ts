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

const nameOf = ({ files, annotator }: PlannedRecording) => (annotator ? `${files.id} by ${annotator}` : files.id);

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
  return recordings.flatMap((planned) => planned.conflicts.map((conflict) => conflictText(nameOf(planned), conflict)));
}

export function describeLeftOut(leftOut: MergePlan['leftOut']): string[] {
  return leftOut.map(({ kind, name, reason }) => `The ${kind} “${name}”: ${reason}.`);
}

function recordingText(planned: PlannedRecording): string[] {
  const { isNew, copies, added } = planned;
  const parts = [
    isNew && 'new recording',
    copies.length > 0 && `${copies.map(({ path }) => path).join(' and ')} to copy`,
    added.frames > 0 && plural(added.frames, 'labeled frame'),
    added.notes > 0 && plural(added.notes, 'note'),
    added.swaps > 0 && plural(added.swaps, 'identity swap'),
  ].filter(Boolean);
  return parts.length > 0 ? [`${nameOf(planned)}: ${parts.join(', ')}`] : [];
}

export function describeAdditions({ behaviors, recordings }: MergePlan): string[] {
  return [...behaviors.map(({ behavior }) => `${behavior.name}: new behavior`), ...recordings.flatMap(recordingText)];
}
