import { type Cell, type Table, tableOf } from '../../core/table.ts';
import type { LabelJson, LabelJsonBout, LabelJsonRecording } from '../boutline/label-json.ts';

type Row = LabelJsonBout & { recording: LabelJsonRecording };

const seconds = (frames: number, { fps }: LabelJsonRecording) => Number((frames / fps).toFixed(6));

const animalCell = (animal: number | 'scene' | undefined, { animals }: LabelJsonRecording): Cell =>
  (typeof animal === 'number' && animals?.[animal]) || (animal ?? null);

/** A row per bout, and per range marked as absent. `end_frame` is the frame after the last. */
export function boutTable({ behaviors, recordings }: LabelJson): Table {
  const kinds = new Map(behaviors.map(({ name, kind }) => [name, kind]));
  const rows = recordings.flatMap((recording) => recording.bouts.map((bout) => ({ ...bout, recording })));
  const annotator: [string, (row: Row) => Cell] = ['annotator', ({ recording }) => recording.annotator ?? null];
  return tableOf<Row>('Bouts', rows, [
    ['recording', ({ recording }) => recording.name],
    ...(recordings.some((recording) => recording.annotator) ? [annotator] : []),
    ['behavior', ({ behavior }) => behavior],
    ['kind', ({ behavior }) => kinds.get(behavior) ?? 'state'],
    ['subject', ({ subject, recording }) => animalCell(subject, recording)],
    ['target', ({ target, recording }) => animalCell(target, recording)],
    ['start_frame', ({ start }) => start],
    ['end_frame', ({ end }) => end],
    ['start_seconds', ({ start, recording }) => seconds(start, recording)],
    ['end_seconds', ({ end, recording }) => seconds(end, recording)],
    ['duration_seconds', ({ start, end, recording }) => seconds(end - start, recording)],
    ['present', ({ present }) => present],
    ['source', ({ source }) => source],
    ['confidence', ({ confidence }) => confidence ?? null],
    ['review', ({ review }) => review ?? null],
    ['fps', ({ recording }) => recording.fps],
  ]);
}
