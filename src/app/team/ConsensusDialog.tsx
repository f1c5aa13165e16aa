import { useState } from 'react';
import type { Job } from '../../core/job.ts';
import type { ConsensusRule, Effect } from '../../core/team/consensus.ts';
import { formatCount, plural } from '../../core/words.ts';
import { revertEach } from '../../project/labels/edit-each.ts';
import { applyConsensus, changesLabels, type ConsensusPlan, type RecordingEdit } from '../../project/team/adopt.ts';
import { flushSummaries, writing } from '../session/project-lists.ts';
import { closeDialog } from '../state/dialogs.ts';
import { currentSession } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { pushStep, type Step } from '../state/undo.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob, useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox, Field } from '../ui/Field.tsx';
import { announce, withProgress } from '../ui/toasts.ts';
import { ComparisonFields, useComparison } from './comparison.tsx';

const RULES: Record<ConsensusRule, [name: string, hint: string]> = {
  majority: ['Majority', 'Most annotators mark it. Ties stay undecided.'],
  union: ['Union', 'Any annotator marks it.'],
  intersection: ['Intersection', 'No annotator denies it.'],
};

const MAX_NAMED = 5;

function stepFor(what: string, edits: readonly RecordingEdit[], verb: 'Undid' | 'Redid'): Step {
  const { labels } = currentSession();
  const reverse = async () => {
    const opposites = await withProgress('Changing labels', (job) =>
      revertEach(labels, edits, `${verb}: ${what}`, job),
    );
    return stepFor(what, opposites, verb === 'Undid' ? 'Redid' : 'Undid');
  };
  return { what, reverse: () => writing(reverse) };
}

/** One step to undo, also for a run that failed halfway. */
async function adopt(plan: ConsensusPlan, job: Job): Promise<void> {
  const edits: RecordingEdit[] = [];
  try {
    await writing(() => applyConsensus(currentSession().labels, plan, edits, job));
  } finally {
    if (edits.length > 0) pushStep(stepFor(plan.what, edits, 'Undid'));
    flushSummaries();
  }
  closeDialog();
  announce(`${plan.what}, in ${plural(edits.length, 'recording')}. Undo takes it back.`);
}

function Effects({ totals }: { totals: readonly Effect[] }) {
  return (
    <table className="table effects" aria-label="Frames that would change">
      <thead>
        <tr>
          <th>Frames</th>
          <th title="They have no label in the project yet">New</th>
          <th title="The project labels them otherwise">Replaced</th>
          <th title="Ties, and frames given to behaviors that exclude each other. They stay unlabeled">Undecided</th>
          <th title="Only one annotator has covered them, and decides">One annotator</th>
        </tr>
      </thead>
      <tbody>
        {totals.map(({ behavior, added, replaced, undecided, alone }) => (
          <tr key={behavior}>
            <th scope="row">{behavior}</th>
            {[added, replaced, undecided, alone].map((count, i) => (
              <td key={i}>{formatCount(count)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Replacing({ recordings, totals }: ConsensusPlan) {
  const ids = recordings.filter(({ effects }) => effects.some(({ replaced }) => replaced > 0)).map(({ id }) => id);
  if (ids.length === 0) return <p role="status">It replaces none of the project’s labels.</p>;
  const frames = totals.reduce((sum, { replaced }) => sum + replaced, 0);
  const more = ids.length > MAX_NAMED ? ` and ${formatCount(ids.length - MAX_NAMED)} more` : '';
  return (
    <p
      role="status"
      className="caution"
    >{`It replaces the project’s labels on ${plural(frames, 'frame')}, in ${ids.slice(0, MAX_NAMED).join(', ')}${more}.`}</p>
  );
}

export default function ConsensusDialog() {
  const id = useRecording((state) => state.id);
  const [rule, setRule] = useState<ConsensusRule>('majority');
  const [onlyThis, setOnlyThis] = useState(false);
  const [keep, setKeep] = useState(false);
  const task = useTask('planConsensus', {
    ...useComparison(),
    rule,
    keep,
    recordings: onlyThis && id ? [id] : undefined,
  });
  const saving = useJob();
  const plan = task.data;
  const blocked =
    task.progress || saving.progress
      ? 'Working…'
      : plan && changesLabels(plan.totals)
        ? undefined
        : 'It would change nothing.';
  return (
    <Dialog
      title="Consensus"
      onSubmit={() => !blocked && plan && saving.start((job) => adopt(plan, job))}
      actions={
        <Button look="primary" type="submit" blocked={blocked}>
          Make it the project’s labels
        </Button>
      }
    >
      <div className="fields">
        <Field label="Rule" hint={RULES[rule][1]}>
          <select value={rule} onChange={({ target }) => setRule(target.value as ConsensusRule)}>
            {Object.entries(RULES).map(([value, [name]]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </select>
        </Field>
        <Field label="Recordings">
          <select value={String(onlyThis)} onChange={({ target }) => setOnlyThis(target.value === 'true')}>
            <option value="false">All</option>
            <option value="true">Only {id}</option>
          </select>
        </Field>
      </div>
      <ComparisonFields />
      <div className="field">
        <Checkbox checked={keep} onChange={setKeep}>
          Keep the labels that the project has
        </Checkbox>
        <small>Adjudicated frames are kept in any case; an earlier consensus is not.</small>
      </div>
      {plan && plan.totals.length > 0 && <Effects totals={plan.totals} />}
      {plan && <Replacing {...plan} />}
      {plan?.notes.map((note) => (
        <p key={note} className="muted">
          {note}
        </p>
      ))}
      {plan?.problems.slice(0, 3).map((problem) => (
        <p key={problem} className="problem">
          {problem}
        </p>
      ))}
      <TaskStatus work={task} />
      <TaskStatus work={saving} />
    </Dialog>
  );
}
