import { Plus, Trash2 } from 'lucide-react';
import { Fragment, useState } from 'react';
import { parseSeconds, type Period, periodProblem } from '../../core/summaries/periods.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { formatTime } from '../ui/format.ts';
import { reportError } from '../ui/toasts.ts';
import { editResultsSetting } from './settings.ts';

/** A period as it is typed. */
type Draft = Record<'name' | 'from' | 'to' | 'only', string> & { stored?: Period };

const timeText = (seconds: number) => formatTime(seconds, 3).replace(/\.?0{1,3}$/, '');

function toDraft(stored: Period): Draft {
  const { name, start, end, recording = '' } = stored;
  return { name, from: timeText(start), to: end === undefined ? '' : timeText(end), only: recording, stored };
}

const toPeriod = ({ name, from, to, only, stored }: Draft): Period => ({
  ...stored,
  name: name.trim(),
  start: parseSeconds(from),
  end: to.trim() ? parseSeconds(to) : undefined,
  recording: only || undefined,
});

const BLANK: Draft = { name: '', from: '0:00', to: '', only: '' };

export function PeriodsDialog({ periods: stored }: { periods: readonly Period[] }) {
  const recordings = useProject((state) => state.index.recordings);
  const [drafts, setDrafts] = useState(stored.length > 0 ? stored.map(toDraft) : [BLANK]);
  const [wasSubmitted, setSubmitted] = useState(false);
  const periods = drafts.map(toPeriod);
  const problems = periods.map((period, i) =>
    [period.start, period.end].includes(NaN)
      ? 'Write a time as 90, 1:30 or 1:00:00.'
      : periodProblem(period, periods.slice(0, i)),
  );
  function save(): void {
    setSubmitted(true);
    if (!problems.some(Boolean)) editResultsSetting('periods', periods).then(closeDialog, reportError);
  }
  const bind = (i: number, field: 'name' | 'from' | 'to' | 'only', label: string) => ({
    'aria-label': `${label} of period ${i + 1}`,
    value: drafts[i][field],
    onChange: ({ target }: { target: { value: string } }) =>
      setDrafts(drafts.with(i, { ...drafts[i], [field]: target.value })),
  });
  const add = () => setDrafts([...drafts, { ...BLANK, from: drafts.at(-1)?.to || BLANK.from }]);
  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button type="submit" look="primary">
        Save
      </Button>
    </>
  );
  return (
    <Dialog title="Named periods" wide actions={actions} onSubmit={save}>
      <p className="muted">
        Times count from a recording’s first frame, in seconds or as minutes:seconds. Where a phase began at another
        time, add a period of the same name for that recording.
      </p>
      <div className="period-grid">
        {['Name', 'From', 'To', 'In', ''].map((heading) => (
          <span key={heading}>{heading}</span>
        ))}
        {drafts.map(({ only }, i) => (
          <Fragment key={i}>
            <input {...bind(i, 'name', 'Name')} placeholder="Baseline" autoFocus={i === drafts.length - 1} />
            <input {...bind(i, 'from', 'Start')} />
            <input {...bind(i, 'to', 'End')} placeholder="the end" />
            <select {...bind(i, 'only', 'Recording')}>
              <option value="">Every recording</option>
              {[...new Set([...recordings.map(({ id }) => id), only])].filter(Boolean).map((id) => (
                <option key={id} value={id}>
                  {id}
                </option>
              ))}
            </select>
            <Button
              look="quiet"
              icon={<Trash2 size={14} />}
              aria-label={`Remove period ${i + 1}`}
              onClick={() => setDrafts(drafts.toSpliced(i, 1))}
            />
            {wasSubmitted && problems[i] && (
              <small className="problem" role="alert">
                {problems[i]}
              </small>
            )}
          </Fragment>
        ))}
      </div>
      <div>
        <Button icon={<Plus size={14} />} onClick={add}>
          Add period
        </Button>
      </div>
    </Dialog>
  );
}
