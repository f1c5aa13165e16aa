import { ArrowRightLeft, Check, Download, RefreshCw, SkipForward, X } from 'lucide-react';
import { formatCount, plural } from '../../../core/words.ts';
import { queueTable } from '../../../project/review/queue-table.ts';
import { saveTable } from '../../results/saving.ts';
import { Button } from '../../ui/Button.tsx';
import { reportError } from '../../ui/toasts.ts';
import { RecordingName } from '../RecordingName.tsx';
import { RowList } from '../RowList.tsx';
import { useBehaviorColor } from './change.tsx';
import { type Entry, goToEntry, type Outcome, readAgain, useReview, waitingEntries } from './store.ts';
import { formatConfidence, formatSeconds, outcomeText } from './wording.ts';

const ICONS = { accepted: Check, rejected: X, changed: ArrowRightLeft, skipped: SkipForward };

function Row({ entry, outcome }: { entry: Entry; outcome?: Outcome }) {
  const color = useBehaviorColor(entry.behavior);
  const Icon = outcome && ICONS[outcome.kind];
  return (
    <>
      <span className={`state ${outcome?.kind ?? ''}`} title={outcome ? outcomeText(outcome) : entry.behavior}>
        {Icon ? (
          <Icon size={13} aria-label={outcomeText(outcome)} />
        ) : (
          <span
            className="swatch"
            style={entry.nearMiss ? { border: `1.5px solid ${color}` } : { background: color }}
          />
        )}
      </span>
      <span className="clipped">{entry.behavior}</span>
      <RecordingName id={entry.recording} />
      <span className="muted digits">{formatSeconds(entry.seconds)}</span>
      <span className="muted digits share">{formatConfidence(entry.confidence)}</span>
    </>
  );
}

export function QueueList() {
  const { entries, outcomes, current, queue } = useReview();
  if (!entries || !queue) return <div className="grow" />;
  const judged = entries.filter(({ key }) => (outcomes.get(key)?.kind ?? 'skipped') !== 'skipped').length;
  // Undoing can bring back a bout that had a label when the queue was read.
  const returned = entries.length - queue.bouts.length;
  const [done, total] = [queue.settled - returned + judged, queue.settled + queue.waiting];
  const save = () => saveTable(queueTable({ ...queue, bouts: waitingEntries() }), 'csv').catch(reportError);
  return (
    <>
      <div className="section queue-progress">
        <div className="row">
          <p className="grow digits" role="status" aria-label="Review progress">
            <strong>{formatCount(total - done)} to go</strong>
            <span className="muted"> · {formatCount(done)} labeled</span>
          </p>
          <Button look="quiet" icon={<Download size={13} />} aria-label="Save the queue as CSV" onClick={save} />
          <Button look="quiet" icon={<RefreshCw size={13} />} aria-label="Read the queue again" onClick={readAgain} />
        </div>
        <div className="meter">
          <div style={{ width: `${(100 * done) / Math.max(1, total)}%` }} />
        </div>
        {queue.problems.length > 0 && (
          <details className="queue-problems">
            <summary className="problem">
              Left out: {plural(queue.problems.length, 'recording')} that cannot be read
            </summary>
            {queue.problems.map((problem) => (
              <p key={problem}>{problem}</p>
            ))}
          </details>
        )}
      </div>
      <RowList
        label="Queue"
        count={entries.length}
        current={entries.findIndex(({ key }) => key === current)}
        onChoose={(i) => goToEntry(entries[i])}
      >
        {(i) => <Row entry={entries[i]} outcome={outcomes.get(entries[i].key)} />}
      </RowList>
    </>
  );
}
