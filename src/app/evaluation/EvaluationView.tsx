import './evaluation.css';
import { type ReactNode, useMemo } from 'react';
import { type Evaluation, recordingsOf } from '../../core/evaluation/evaluation.ts';
import { recordingsTable, tablesOf } from '../../core/evaluation/tables.ts';
import { Choice } from '../learning/Choice.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import type { Work } from '../tasks/use-task.ts';
import { BlockCards } from './BlockCards.tsx';
import { ConfusionCards, openCell } from './ConfusionCards.tsx';
import { FingerprintCard } from './FingerprintCard.tsx';
import { SmoothingFields } from './SmoothingFields.tsx';
import type { Choices } from './store.ts';

interface Chosen {
  choices: Choices;
  onChange: (change: Choices) => void;
}

const HEADINGS = new Map([
  ['recording', 'Recording'],
  ['frames', 'Frames'],
  ['accuracy', 'Accuracy'],
  ['kappa', 'Kappa'],
  ['f1_unweighted', 'Mean F1'],
  ['f1_weighted', 'Weighted F1'],
]);

const SMOOTHING_NOTE =
  'Changes count how often the label switches. Far fewer than the true ones means that short bouts are smoothed away.';

function Cards({ evaluation: given, choices, onChange }: Chosen & { evaluation: Evaluation }) {
  const { recording, durations = given.durations } = choices;
  const evaluation = useMemo(() => ({ ...given, durations }), [given, durations]);
  const tables = useMemo(() => tablesOf(evaluation, recording), [evaluation, recording]);
  const byRecording = useMemo(() => recordingsTable(evaluation), [evaluation]);
  const { length: labels } = evaluation.labels;
  return (
    <>
      <div className="card-grid">
        <TableCard
          title="Per class"
          table={{ ...tables.perClass, columns: tables.perClass.columns.with(0, 'Label') }}
        />
        <TableCard
          title="By recording"
          table={{ ...byRecording, columns: byRecording.columns.map((name) => HEADINGS.get(name) ?? name) }}
          opens={(row, column) =>
            column === 'Recording' ? () => onChange({ recording: String(byRecording.rows[row][0]) }) : undefined
          }
        />
        <ConfusionCards evaluation={evaluation} recording={recording} />
      </div>
      {tables.smoothing && <TableCard title="Smoothing compared" note={SMOOTHING_NOTE} table={tables.smoothing} />}
      <FingerprintCard evaluation={evaluation} choices={choices} onChange={onChange} />
      <div className="card-grid">
        <BlockCards evaluation={evaluation} table={tables.blocks} choices={choices} onChange={onChange} />
      </div>
      <TableCard
        title="Confusion counts"
        note="gt is the true label, and n the number of frames."
        table={tables.confusion}
        opens={(row, column) =>
          column === 'n' && tables.confusion.rows[row][2] !== 0
            ? () => openCell(evaluation, recording, Math.floor(row / labels), row % labels)
            : undefined
        }
      />
      <TableCard
        title="All statistics"
        note="The interval and the p values take frames as independent, which neighbors are not, so they look surer than they are."
        table={tables.statistics}
      />
    </>
  );
}

interface Props extends Chosen {
  work: Work & { data?: Evaluation };
  /** Fields at the start of the toolbar, and at its end. */
  before?: ReactNode;
  after?: ReactNode;
}

export function EvaluationView({ work, choices: stored, onChange, before, after }: Props) {
  const evaluation = work.data;
  const recordings = evaluation ? recordingsOf(evaluation) : [];
  const choices = { ...stored, recording: recordings.find((name) => name === stored.recording) };
  // It stays after a failure, since the choice of smoothing may be the cause.
  const smooths = evaluation ? evaluation.series[0].tallies.length > 0 : stored.decoding !== undefined;
  const { method = evaluation?.decoding.method, stay = evaluation?.decoding.stay } = stored.decoding ?? {};
  return (
    <>
      <div className="toolbar evaluation-toolbar">
        {before}
        {evaluation && (
          <Choice
            label="Recording"
            value={choices.recording}
            options={[[undefined, 'All, pooled'], ...recordings.map((name) => [name, name] as const)]}
            onChange={(recording) => onChange({ recording })}
          />
        )}
        {smooths && method && stay && (
          <SmoothingFields value={{ method, stay }} onChange={(decoding) => onChange({ decoding })} />
        )}
        {after}
        <TaskStatus work={work} />
      </div>
      {evaluation && (
        <>
          <ul className="evaluation-notes" aria-label="How it was scored">
            {evaluation.notes.map((note) => (
              <li key={note}>{note}</li>
            ))}
            {evaluation.warnings.map((warning) => (
              <li key={warning} className="caution">
                {warning}
              </li>
            ))}
          </ul>
          <Cards evaluation={evaluation} choices={choices} onChange={onChange} />
        </>
      )}
    </>
  );
}
