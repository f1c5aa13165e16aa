import { parquetWriteBuffer } from 'hyparquet-writer';
import type { Table } from '../../core/table.ts';
import type { LabelJson, LabelJsonRecording } from '../boutline/label-json.ts';

/** Mice count from 1, and one that acts alone is its own target. */
function actionsOf({ bouts, animals }: LabelJsonRecording) {
  const mouse = (animal: number) => Number(/^mouse([1-9]\d?)$/.exec(animals?.[animal] ?? '')?.[1] ?? animal + 1);
  return bouts.flatMap(({ subject, target, behavior, start, end, present }) =>
    present && subject !== 'scene'
      ? { agent: mouse(subject), target: mouse(target ?? subject), behavior, start, end }
      : [],
  );
}

export function writeMabeAnnotations(recording: LabelJsonRecording): Uint8Array {
  const actions = actionsOf(recording);
  const whole = (name: string, key: 'agent' | 'target' | 'start' | 'end') => ({
    name,
    type: 'INT32' as const,
    data: actions.map((action) => action[key]),
  });
  const columnData = [
    whole('agent_id', 'agent'),
    whole('target_id', 'target'),
    { name: 'action', type: 'STRING' as const, data: actions.map(({ behavior }) => behavior) },
    whole('start_frame', 'start'),
    whole('stop_frame', 'end'),
  ];
  return new Uint8Array(parquetWriteBuffer({ columnData }));
}

export function mabeSubmission({ recordings }: LabelJson): Table {
  const rows = recordings.flatMap((recording) =>
    actionsOf(recording).map(({ agent, target, behavior, start, end }) => [
      recording.name,
      `mouse${agent}`,
      target === agent ? 'self' : `mouse${target}`,
      behavior,
      start,
      end,
    ]),
  );
  const columns = ['row_id', 'video_id', 'agent_id', 'target_id', 'action', 'start_frame', 'stop_frame'];
  return { name: 'Submission', columns, rows: rows.map((row, i) => [i, ...row]) };
}
