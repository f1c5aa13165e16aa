import { joinBytes } from '../../core/bytes.ts';
import type { LabelJsonRecording } from '../boutline/label-json.ts';
import { encodeLines, frameStates, headerLine, type NamedColumn } from '../labels/frame-columns.ts';

/** `background` is 1 where every behavior is absent, 0 where any is present, and otherwise -1 for unlabeled. */
export function writeDeepEthogram(recording: LabelJsonRecording, columns: NamedColumn[]): Uint8Array {
  const states = frameStates(recording, columns);
  const rows = encodeLines(recording.frames, (frame) => {
    const marks = states.map((column) => column[frame]);
    return [frame, marks.includes(1) ? 0 : marks.includes(-1) ? -1 : 1, ...marks].join(',');
  });
  return joinBytes([headerLine(['', 'background', ...columns.map(({ name }) => name)]), rows]);
}
