import type { Report } from '../../core/learn/report/report.ts';
import { formatCount } from '../../core/words.ts';
import type { BehaviorReport } from '../../formats/boutline/models.ts';
import { visit } from '../learning/go-to.ts';
import { formatScore } from '../learning/versions.ts';
import { inPlainWords } from '../learning/wording.ts';
import { useProject } from '../state/project.ts';
import { RecordingName } from '../review/RecordingName.tsx';
import { Card } from './Card.tsx';

export function RecordingScores({ rows, note }: { rows: Report['recordings']; note?: string }) {
  const recordings = useProject((state) => state.index.recordings);
  // With no bout labeled there is nothing to find, so the scores would say 0 whatever the model did.
  const rank = ({ presentFrames, frame }: (typeof rows)[number]) => (presentFrames > 0 ? frame.f1 : 2);
  return (
    <Card title="By recording, the weakest first" wide>
      {note && <p className="muted">{note}</p>}
      <div className="scrolls">
        <table className="table figures">
          <thead>
            <tr>
              {['Recording', 'Frames with', 'Without', 'Precision', 'Recall', 'Frame F1', 'Bout F1'].map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows
              .toSorted((a, b) => rank(a) - rank(b))
              .map(({ recording, presentFrames, absentFrames, frame, bout }) => {
                const exists = recordings.some(({ id }) => id === recording);
                return (
                  <tr
                    key={recording}
                    className={exists ? 'opens' : 'muted'}
                    onClick={() => exists && void visit(recording)}
                  >
                    <td>
                      <button type="button" disabled={!exists}>
                        <RecordingName id={recording} title={`Open ${recording}`} />
                      </button>
                    </td>
                    <td>{formatCount(presentFrames)}</td>
                    <td>{formatCount(absentFrames)}</td>
                    {[frame.precision, frame.recall, frame.f1, bout.f1].map((score, i) => (
                      <td key={i}>{formatScore(presentFrames > 0 ? score : undefined)}</td>
                    ))}
                  </tr>
                );
              })}
          </tbody>
        </table>
      </div>
    </Card>
  );
}

export function Importances({ rows, color }: { rows: BehaviorReport['importances']; color: string }) {
  return (
    <Card title="What the model relies on">
      {rows.length === 0 && <p className="muted">It found no feature that tells the labels apart. Label more bouts.</p>}
      <ol className="importances scrolls" tabIndex={0} aria-label="Features by importance">
        {rows.map(({ column, text, share }) => (
          <li key={column}>
            <div className="row">
              <span className="grow">{inPlainWords(text)}</span>
              <span className="muted digits">{(100 * share).toFixed(1)}%</span>
            </div>
            <span className="share-bar" style={{ width: `${(100 * share) / rows[0].share}%`, background: color }} />
          </li>
        ))}
      </ol>
    </Card>
  );
}

const inWords = (name: string) => inPlainWords(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));

export function TuningLog({ trials }: { trials: BehaviorReport['tuning'] }) {
  const best = trials.reduce((a, b) => (b.averagePrecision > a.averagePrecision ? b : a));
  const varied = Object.keys(best.settings).filter((name) =>
    trials.some(({ settings }) => settings[name] !== best.settings[name]),
  );
  return (
    <Card title="Tuning log" wide>
      <div className="scrolls" tabIndex={0}>
        <table className="table figures">
          <thead>
            <tr>
              {['Trial', ...varied.map(inWords), 'Average precision', 'Seconds'].map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {trials.map(({ trial, settings, averagePrecision, seconds }) => (
              <tr key={trial} className={trial === best.trial ? 'chosen' : undefined}>
                <td>
                  {trial === 0 ? 'Defaults' : trial}
                  {trial === best.trial && ' (used)'}
                </td>
                {varied.map((name) => (
                  <td key={name}>{String(settings[name])}</td>
                ))}
                <td>{averagePrecision.toFixed(3)}</td>
                <td>{seconds.toFixed(1)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
