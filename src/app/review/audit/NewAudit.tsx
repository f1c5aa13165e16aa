import { useState } from 'react';
import { MAX_STRETCH_SECONDS, MAX_STRETCHES } from '../../../core/review/audit.ts';
import { useProject } from '../../state/project.ts';
import { useView } from '../../state/view.ts';
import { runTask } from '../../tasks/run-task.ts';
import { TaskStatus } from '../../tasks/TaskStatus.tsx';
import { useJob } from '../../tasks/use-task.ts';
import { Button } from '../../ui/Button.tsx';
import { Field, NumberInput } from '../../ui/Field.tsx';
import { formatTime } from '../../ui/format.ts';
import { warn } from '../../ui/toasts.ts';
import { useReview } from '../queue/store.ts';
import { resumeAudit, useAudit } from './store.ts';

export function NewAudit() {
  const behaviors = useProject((state) => state.behaviors);
  const [plan, setPlan] = useState(() => ({
    behavior: useReview.getState().filters.behavior ?? useView.getState().behavior ?? '',
    count: 100,
    seconds: 4,
    seed: Math.max(0, ...(useAudit.getState().audits ?? []).map(({ seed }) => seed)) + 1,
  }));
  const job = useJob();
  const behavior = (behaviors.find(({ name }) => name === plan.behavior) ?? behaviors.at(0))?.name;
  const start = () =>
    job.start(async (control) => {
      const { audit, problems } = await runTask('startAudit', { ...plan, behavior: behavior ?? '' }, control);
      for (const problem of problems) warn(`${problem} It is left out of the audit.`);
      useAudit.setState(({ audits = [] }) => ({ audits: [...audits, audit] }));
      resumeAudit(audit.number);
    });
  return (
    <section className="audit-page new-audit" aria-label="New audit">
      <h1>How far can the predictions be trusted?</h1>
      <p className="muted">
        Label short stretches, drawn at random from the whole project, with the predictions hidden. You get precision
        and recall with confidence intervals. These labels are never trained on, so the same audit can score every later
        model too.
      </p>
      <div className="fields">
        <Field label="Behavior">
          <select value={behavior} onChange={({ target }) => setPlan({ ...plan, behavior: target.value })}>
            {behaviors.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </Field>
        <Field label="Seed" hint="The same seed draws the same stretches.">
          <NumberInput value={plan.seed} min={0} max={2 ** 32 - 1} onChange={(seed) => setPlan({ ...plan, seed })} />
        </Field>
        <Field label="Stretches" hint="A rare behavior needs more.">
          <NumberInput
            value={plan.count}
            min={1}
            max={MAX_STRETCHES}
            onChange={(count) => setPlan({ ...plan, count })}
          />
        </Field>
        <Field label="Seconds in each" hint={`${formatTime(plan.count * plan.seconds, 0)} of video in all.`}>
          <NumberInput
            value={plan.seconds}
            min={0.5}
            max={MAX_STRETCH_SECONDS}
            step="any"
            onChange={(seconds) => setPlan({ ...plan, seconds })}
          />
        </Field>
      </div>
      <div className="row">
        <Button
          look="primary"
          blocked={behavior === undefined ? 'Add a behavior first.' : job.progress && 'The stretches are being drawn.'}
          onClick={start}
        >
          Start the audit
        </Button>
      </div>
      <TaskStatus work={job} />
    </section>
  );
}
