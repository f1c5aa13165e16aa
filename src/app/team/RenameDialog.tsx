import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { isCancellation, messageOf } from '../../core/errors.ts';
import { writing } from '../session/project-lists.ts';
import { queryClient } from '../state/query-client.ts';
import { runChange } from '../tasks/run-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { refreshTasks } from '../tasks/use-task.ts';
import { withProgress } from '../ui/toasts.ts';
import { tidyName } from './WhoDialog.tsx';

export function RenameDialog({ from, onDone }: { from: string; onDone(): void }) {
  const [typed, setTyped] = useState(from);
  const to = tidyName(typed);
  const rename = useMutation({
    mutationFn: () =>
      writing(() => withProgress(`Renaming ${from}`, (job) => runChange('renameAnnotator', { from, to }, job))),
    onSuccess() {
      void queryClient.invalidateQueries({ queryKey: ['annotators'] });
      void refreshTasks();
      onDone();
    },
  });
  const blocked = rename.isPending ? 'Renaming…' : to === '' || to === from ? 'Type another name.' : undefined;
  return (
    <Dialog
      title={`Rename ${from}`}
      onSubmit={() => blocked ?? rename.mutate()}
      actions={
        <Button look="primary" type="submit" blocked={blocked}>
          Rename
        </Button>
      }
    >
      <Field
        label="New name"
        hint="This moves their files, so wait until they have closed the project and the folder has synced. They choose the new name when they next open it."
        problem={rename.error && !isCancellation(rename.error) ? messageOf(rename.error) : undefined}
      >
        <input
          autoFocus
          autoComplete="off"
          maxLength={100}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </Field>
    </Dialog>
  );
}
