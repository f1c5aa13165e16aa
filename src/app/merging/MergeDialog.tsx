import './merge.css';
import { useQuery } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { describeAdditions, describeConflicts, describeLeftOut } from '../../project/merge/describe.ts';
import type { MergeStrategy } from '../../project/merge/strategy.ts';
import { closeDialog, showDialog } from '../state/dialogs.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { reportError } from '../ui/toasts.ts';
import { Conflicts } from './Conflicts.tsx';
import { mergeProject } from './merge.ts';
import type { MergeSource } from './sources.ts';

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

function MergeDialog({ source }: { source: MergeSource }) {
  const [shown, setShown] = useState({ fraction: 0, stage: 'Comparing' });
  const [strategy, setStrategy] = useState<MergeStrategy>();
  const progress = (fraction: number, stage: string) => setShown({ fraction, stage });
  const { data: plan, error } = useQuery({
    queryKey: ['merge', useId()],
    gcTime: 0,
    queryFn: ({ signal }) => source.plan({ signal, progress }),
  });
  const merging = useJob();
  const conflicts = plan ? describeConflicts(plan) : [];
  const needsChoice = conflicts.some(({ isOpen }) => isOpen);
  const isEmpty = plan?.behaviors.length === 0 && plan.recordings.length === 0;

  function obstacle(): string | undefined {
    if (!plan) return 'The labels have not been compared yet.';
    if (isEmpty) return 'There is nothing to add.';
    if (merging.progress) return 'Merging…';
    return needsChoice && !strategy ? 'Choose which label to keep.' : undefined;
  }

  function merge(): void {
    if (!plan || obstacle()) return;
    // A failure is a toast, since the dialog may have been closed by then.
    merging.start((job) =>
      mergeProject({ source, plan, strategy: strategy ?? 'destination-wins' }, job).then(closeDialog, reportError),
    );
  }

  return (
    <Dialog
      title={`Merge “${source.name}” into this project`}
      wide
      onSubmit={merge}
      actions={
        <>
          <div className="muted grow">
            {!error && (!plan || merging.progress) ? (
              <TaskStatus work={plan ? merging : { progress: shown, cancel: closeDialog }} />
            ) : (
              'The other project is not changed.'
            )}
          </div>
          <Button look="primary" type="submit" blocked={obstacle()}>
            Merge
          </Button>
        </>
      }
    >
      {error && (
        <p className="problem" role="alert">
          {messageOf(error)}
        </p>
      )}
      <Conflicts conflicts={conflicts} other={source.name} strategy={strategy} onChoose={setStrategy} />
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
