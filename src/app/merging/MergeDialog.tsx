import './merge.css';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { formatCount, plural } from '../../core/words.ts';
import { type ConflictText, describeAdditions, describeConflicts } from '../../project/merge/describe.ts';
import { describeLeftOut } from '../../project/merge/describe.ts';
import { MERGE_STRATEGIES, type MergeStrategy } from '../../project/merge/strategy.ts';
import { closeDialog, showDialog } from '../state/dialogs.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { mergeProject } from './merge.ts';
import type { MergeSource } from './sources.ts';

const MAX_ROWS = 200;

const STRATEGY_NAMES: Record<MergeStrategy, string> = {
  'destination-wins': "Keep this project's label",
  'behavior-wins': 'Keep the label that says “behavior”',
  'not-behavior-wins': 'Keep the label that says “not behavior”',
};

function Lines({ title, lines }: { title: string; lines: string[] }) {
  if (lines.length === 0) return null;
  return (
    <section className="merge-part" aria-label={title}>
      <h3 className="section-title">{title}</h3>
      <ul>
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </section>
  );
}

function Conflicts({ conflicts, other }: { conflicts: ConflictText[]; other: string }) {
  if (conflicts.length === 0) return null;
  return (
    <section className="merge-part" aria-label="Conflicts">
      <h3 className="section-title">{plural(conflicts.length, 'conflict')}</h3>
      <div tabIndex={0}>
        <table className="table">
          <thead>
            <tr>
              <th>Where</th>
              <th>This project</th>
              <th>{other}</th>
            </tr>
          </thead>
          <tbody>
            {conflicts.slice(0, MAX_ROWS).map(({ where, destination, source, isOpen }, i) => (
              <tr key={i}>
                <td>{where}</td>
                <td>{isOpen ? destination : `${destination} (kept)`}</td>
                <td>{source}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {conflicts.length > MAX_ROWS && <p className="muted">And {formatCount(conflicts.length - MAX_ROWS)} more.</p>}
      </div>
    </section>
  );
}

function MergeDialog({ source }: { source: MergeSource }) {
  const [stage, setStage] = useState('Comparing');
  const [strategy, setStrategy] = useState<MergeStrategy>();
  const progress = (fraction: number, name: string) => setStage(`${name}: ${Math.round(100 * fraction)}%`);
  const { data: plan, error } = useQuery({
    queryKey: ['merge', useId()],
    gcTime: 0,
    queryFn: ({ signal }) => source.plan({ signal, progress }),
  });
  // A failure is a toast, since the dialog may have been closed by then.
  const merging = useMutation({
    mutationFn: (merge: Parameters<typeof mergeProject>[0]) => mergeProject(merge, { progress }),
    onError: reportError,
  });
  const conflicts = plan ? describeConflicts(plan) : [];
  const needsChoice = conflicts.some(({ isOpen }) => isOpen);
  const isEmpty = plan?.behaviors.length === 0 && plan.recordings.length === 0;

  function obstacle(): string | undefined {
    if (!plan) return 'The labels have not been compared yet.';
    if (isEmpty) return 'There is nothing to add.';
    if (merging.isPending) return 'Merging…';
    return needsChoice && !strategy ? 'Choose which label to keep.' : undefined;
  }

  function merge(): void {
    if (!plan || obstacle()) return;
    merging.mutate({ source, plan, strategy: strategy ?? 'destination-wins' }, { onSuccess: closeDialog });
  }

  return (
    <Dialog
      title={`${source.verb} “${source.name}” into this project`}
      wide
      onSubmit={merge}
      actions={
        <>
          <span className="muted grow">
            {!error && (!plan || merging.isPending) ? stage : 'The other project is not changed.'}
          </span>
          <Button look="primary" type="submit" blocked={obstacle()}>
            {source.verb}
          </Button>
        </>
      }
    >
      {error && (
        <p className="problem" role="alert">
          {messageOf(error)}
        </p>
      )}
      <Conflicts conflicts={conflicts} other={source.name} />
      {needsChoice && (
        <Field label="Where the labels disagree">
          <select value={strategy ?? ''} onChange={({ target }) => setStrategy(target.value as MergeStrategy)}>
            <option value="" disabled>
              Choose…
            </option>
            {MERGE_STRATEGIES.map((option) => (
              <option key={option} value={option}>
                {STRATEGY_NAMES[option]}
              </option>
            ))}
          </select>
        </Field>
      )}
      {plan && (
        <>
          <Lines title="Left out" lines={describeLeftOut(plan.leftOut)} />
          <Lines title="To be added" lines={describeAdditions(plan)} />
          <Lines title="Also" lines={plan.remarks} />
        </>
      )}
      {isEmpty && <p>There is nothing to add.</p>}
    </Dialog>
  );
}

export function showMergeOf(source: MergeSource): void {
  showDialog(<MergeDialog source={source} />);
}
