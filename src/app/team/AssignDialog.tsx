import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { itemKey } from '../../core/team/assignments.ts';
import { formatCount, plural } from '../../core/words.ts';
import type { AssignPlan } from '../../project/team/assign.ts';
import { useListing } from '../recordings/listing.ts';
import { writing } from '../session/project-lists.ts';
import { useProject } from '../state/project.ts';
import { runTask } from '../tasks/run-task.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';
import { findName, tidyName } from './WhoDialog.tsx';

function describe({ added }: AssignPlan, annotators: readonly string[]): string {
  if (added.length === 0) return 'All of this is assigned already.';
  const keys = added.map(itemKey);
  const shared = new Set(keys.filter((key, i) => key === keys[i - 1]));
  const loads = annotators.map(
    (name) => `${name} gets ${formatCount(added.filter((one) => one.annotator === name).length)}`,
  );
  return `${plural(new Set(keys).size, 'item')}, ${formatCount(shared.size)} of them shared. ${loads.join(', ')}.`;
}

export function AssignDialog({ members, onDone }: { members: readonly string[]; onDone(): void }) {
  const total = useProject((state) => state.index.recordings.length);
  const [listed] = useState(() => useListing.getState().order.current.map(({ id }) => id));
  const [form, setForm] = useState({
    names: members.join('\n'),
    sampled: false,
    onlyListed: false,
    count: 3,
    seconds: 30,
    percent: 20,
    raters: 2,
    seed: 1,
    replace: false,
  });
  const set = (update: Partial<typeof form>) => setForm({ ...form, ...update });
  const typed = form.names.split('\n').map(tidyName).filter(Boolean);
  const annotators = [...new Set(typed.map((name) => findName([...members, ...typed], name) ?? name))];
  const query = {
    annotators,
    recordings: form.onlyListed ? listed : undefined,
    overlap: form.percent / 100,
    raters: Math.min(form.raters, annotators.length),
    stretches: form.sampled ? { count: form.count, seconds: form.seconds } : undefined,
    seed: form.seed,
    replace: form.replace,
  };
  const plan = useTask('planAssignments', query, annotators.length > 0);
  const ready = annotators.length > 0 && !plan.progress ? plan.data : undefined;
  const save = useMutation({
    mutationFn: (chosen: AssignPlan) => writing(() => runTask('saveAssignments', chosen)),
    onSuccess: onDone,
  });
  const blocked =
    annotators.length === 0
      ? 'Name at least one annotator.'
      : !ready || save.isPending
        ? 'Working…'
        : ready.added.length === 0
          ? 'There is nothing to assign.'
          : undefined;
  return (
    <Dialog
      title="Assign work"
      onSubmit={() => !blocked && ready && save.mutate(ready)}
      actions={
        <Button look="primary" type="submit" blocked={blocked}>
          Assign
        </Button>
      }
    >
      <Field label="Annotators" hint="One name on each line.">
        <textarea autoFocus value={form.names} onChange={({ target }) => set({ names: target.value })} />
      </Field>
      <div className="fields">
        <Field label="Items">
          <select value={String(form.sampled)} onChange={({ target }) => set({ sampled: target.value === 'true' })}>
            <option value="false">Whole recordings</option>
            <option value="true">Sampled stretches</option>
          </select>
        </Field>
        <Field label="Seed">
          <NumberInput min={0} value={form.seed} onChange={(seed) => set({ seed })} />
        </Field>
        {form.sampled && (
          <>
            <Field label="Stretches per recording">
              <NumberInput min={1} max={1000} value={form.count} onChange={(count) => set({ count })} />
            </Field>
            <Field label="Seconds each">
              <NumberInput min={1} step="any" value={form.seconds} onChange={(seconds) => set({ seconds })} />
            </Field>
          </>
        )}
        <Field label="Overlap, % of items">
          <NumberInput min={0} max={100} step="any" value={form.percent} onChange={(percent) => set({ percent })} />
        </Field>
        <Field label="People on a shared item">
          <NumberInput
            min={2}
            max={Math.max(2, annotators.length)}
            value={form.raters}
            onChange={(raters) => set({ raters })}
          />
        </Field>
      </div>
      {listed.length > 0 && listed.length < total && (
        <Checkbox checked={form.onlyListed} onChange={(onlyListed) => set({ onlyListed })}>
          Only the {plural(listed.length, 'recording')} that the list shows now
        </Checkbox>
      )}
      {members.length > 0 && (
        <Checkbox checked={form.replace} onChange={(replace) => set({ replace })}>
          First take back the recordings that nobody has begun
        </Checkbox>
      )}
      <TaskStatus work={plan} />
      {annotators.length > 0 && plan.data && <p role="status">{describe(plan.data, annotators)}</p>}
      {[...(plan.data?.problems.slice(0, 3) ?? []), ...(save.error ? [messageOf(save.error)] : [])].map((problem) => (
        <p key={problem} className="problem">
          {problem}
        </p>
      ))}
    </Dialog>
  );
}
