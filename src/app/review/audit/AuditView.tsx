import { Check, CircleAlert, SkipForward } from 'lucide-react';
import { useEffect, useEffectEvent } from 'react';
import { isAnswered, type Stretch } from '../../../core/review/audit.ts';
import { plural } from '../../../core/words.ts';
import { TaskStatus } from '../../tasks/TaskStatus.tsx';
import { useJob } from '../../tasks/use-task.ts';
import { Button } from '../../ui/Button.tsx';
import { Field } from '../../ui/Field.tsx';
import { RowList } from '../RowList.tsx';
import { AuditScores } from './AuditScores.tsx';
import { NewAudit } from './NewAudit.tsx';
import { currentAudit, goToStretch, readAudits, resumeAudit, useAudit } from './store.ts';
import { StretchView } from './StretchView.tsx';

function Row({ stretch: { answer }, index }: { stretch: Stretch; index: number }) {
  const bouts = answer?.bouts.length ?? 0;
  return (
    <>
      <span className={`state ${answer?.state === 'done' ? 'accepted' : 'skipped'}`}>
        {answer?.state === 'done' && <Check size={13} aria-label="Done" />}
        {answer?.state === 'unclear' && <SkipForward size={13} aria-label="Left out" />}
      </span>
      <span className="grow digits">Stretch {index + 1}</span>
      <span className="muted digits">{bouts > 0 ? plural(bouts, 'bout') : answer?.state === 'done' && 'none'}</span>
    </>
  );
}

export function AuditSide() {
  const state = useAudit();
  const audit = currentAudit(state);
  const answered = audit?.stretches.filter(isAnswered).length ?? 0;
  return (
    <>
      <div className="section">
        <Field label="Audit">
          <select value={state.number ?? ''} onChange={({ target }) => resumeAudit(Number(target.value) || undefined)}>
            {state.audits?.map(({ number, behavior }) => (
              <option key={number} value={number}>
                {number}: {behavior}
              </option>
            ))}
            <option value="">New audit…</option>
          </select>
        </Field>
      </div>
      {audit ? (
        <>
          <div className="section queue-progress">
            <div className="row">
              <p className="grow digits" role="status" aria-label="Audit progress">
                <strong>{audit.stretches.length - answered} to go</strong>
                <span className="muted"> · {answered} answered</span>
              </p>
              <Button
                look="quiet"
                aria-pressed={state.at === undefined}
                blocked={answered === 0 ? 'Answer a stretch first.' : undefined}
                onClick={() => goToStretch(undefined)}
              >
                Scores
              </Button>
            </div>
            <div className="meter">
              <div style={{ width: `${(100 * answered) / audit.stretches.length}%` }} />
            </div>
          </div>
          <RowList label="Stretches" count={audit.stretches.length} current={state.at ?? -1} onChoose={goToStretch}>
            {(i) => <Row stretch={audit.stretches[i]} index={i} />}
          </RowList>
        </>
      ) : (
        <div className="grow" />
      )}
    </>
  );
}

export function AuditMain() {
  const state = useAudit();
  const job = useJob();
  const read = useEffectEvent(() => job.start(readAudits));
  useEffect(() => read(), []);
  const { audits, at, failure } = state;
  const audit = currentAudit(state);
  return (
    <div className="review-view">
      {failure && (
        <div className="banner danger" role="alert">
          <CircleAlert size={16} />
          <p>
            <strong>Your last answers are not saved.</strong> {failure} Keep this page open: saving is tried again.
          </p>
        </div>
      )}
      {!audits && (
        <div className="empty">
          <TaskStatus work={job} />
        </div>
      )}
      {audits && !audit && <NewAudit />}
      {audit && at === undefined && <AuditScores key={audit.number} audit={audit} />}
      {audit && at !== undefined && <StretchView audit={audit} stretch={audit.stretches[at]} at={at} />}
    </div>
  );
}
