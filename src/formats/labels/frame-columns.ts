import { joinBytes } from '../../core/bytes.ts';
import { byName } from '../../core/collections.ts';
import { InputError } from '../../core/errors.ts';
import { kindOf, type Subject } from '../../core/tracks/subject.ts';
import { formatCount } from '../../core/words.ts';
import { type LabelJson, type LabelJsonRecording, subjectOfBout } from '../boutline/label-json.ts';
import { limits } from '../limits.ts';
import { textCell } from '../text/cells.ts';
import { withSubject } from './subjects.ts';

// What the writers of a row per frame share.

export interface TrackColumn {
  behavior: string;
  subject: Subject;
}

export interface NamedColumn extends TrackColumn {
  name: string;
}

export const subjectsIn = (recordings: readonly LabelJsonRecording[]): Subject[] =>
  [...new Set(recordings.flatMap(({ bouts }) => bouts.map(subjectOfBout)))].sort(byName);

/** The same columns for every recording, as classifiers need. A behavior's name stands alone if all is animal 0. */
export function trackColumns({ behaviors, recordings }: LabelJson): NamedColumn[] {
  const subjects = subjectsIn(recordings);
  const isPlain = subjects.every((subject) => subject === '0');
  const used = new Set(
    recordings.flatMap(({ bouts }) => bouts.map((bout) => `${subjectOfBout(bout)} ${bout.behavior}`)),
  );
  return behaviors.flatMap(({ name: behavior, subject: kind }) =>
    isPlain
      ? { behavior, subject: '0' as const, name: behavior }
      : subjects
          .filter((subject) => used.has(`${subject} ${behavior}`) || (kind === 'animal' && kindOf(subject) === kind))
          .map((subject) => ({ behavior, subject, name: withSubject(behavior, subject) })),
  );
}

export function checkOutputSize(rows: number, columns: number): void {
  if (rows * columns <= limits.writtenCells) return;
  throw new InputError(
    `A row per frame would make ${formatCount(rows * columns)} cells, and the limit is ${formatCount(limits.writtenCells)}. Write fewer recordings at a time, or a table of bouts.`,
  );
}

/** Per column and frame: 1 present, 0 absent, -1 unlabeled. Where a bout overlaps an absence, the bout counts. */
export function frameStates({ frames, bouts }: LabelJsonRecording, columns: readonly TrackColumn[]): Int8Array[] {
  checkOutputSize(frames, columns.length + 1);
  const states = new Map(
    columns.map(({ behavior, subject }) => [`${subject} ${behavior}`, new Int8Array(frames).fill(-1)]),
  );
  for (const bout of bouts.toSorted((a, b) => +a.present - +b.present))
    states.get(`${subjectOfBout(bout)} ${bout.behavior}`)?.fill(+bout.present, bout.start, bout.end);
  return [...states.values()];
}

const CHUNK_ROWS = 2 ** 14;

/** Text of many lines, without ever holding it as one string. */
export function encodeLines(count: number, lineAt: (row: number) => string): Uint8Array {
  const [chunks, encoder] = [[] as Uint8Array[], new TextEncoder()];
  for (let first = 0; first < count; first += CHUNK_ROWS) {
    const lines = Array.from({ length: Math.min(CHUNK_ROWS, count - first) }, (_, i) => lineAt(first + i));
    chunks.push(encoder.encode(`${lines.join('\n')}\n`));
  }
  return joinBytes(chunks);
}

export const headerLine = (names: readonly string[]): Uint8Array => encodeLines(1, () => names.map(textCell).join(','));
