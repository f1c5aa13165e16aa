import { joinBytes } from '../../core/bytes.ts';
import type { LabelJsonRecording } from '../boutline/label-json.ts';
import { encodeLines, frameStates, headerLine, type NamedColumn } from '../labels/frame-columns.ts';

/** The frame and a 0/1 column per behavior: what SimBA appends to its features. */
export function writeSimba(
  recording: LabelJsonRecording,
  all: NamedColumn[],
  say: (sentence: string) => void,
): Uint8Array {
  // A table that starts with "background" would be taken for DeepEthogram's.
  const isBackground = ({ name }: NamedColumn) => Number(name.toLowerCase() === 'background');
  const columns = all.toSorted((a, b) => isBackground(a) - isBackground(b));
  const states = frameStates(recording, columns);
  say("It has only the behaviors' columns: join them to SimBA's features by frame.");
  if (states.some((column) => column.includes(-1)))
    say('It has no mark for unlabeled, so unlabeled frames become 0, as if absent.');
  const rows = encodeLines(recording.frames, (frame) =>
    [frame, ...states.map((column) => Math.max(0, column[frame]))].join(','),
  );
  return joinBytes([headerLine(['', ...columns.map(({ name }) => name)]), rows]);
}
