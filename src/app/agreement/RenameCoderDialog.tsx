import { useState } from 'react';
import { plural } from '../../core/words.ts';
import type { ChosenFile } from '../../project/agreement/app-tasks.ts';
import { closeDialog } from '../state/dialogs.ts';
import { runTask } from '../tasks/run-task.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { download } from '../ui/download.ts';
import { Field } from '../ui/Field.tsx';

export function RenameCoderDialog({ files }: { files: readonly ChosenFile[] }) {
  const [from, setFrom] = useState('');
  const [to, setTo] = useState('annotator');
  const work = useJob();
  const save = () =>
    work.start(async (job) => {
      download(
        'renamed-anvil.zip',
        await runTask('renameCoders', { files, from: from.trim() || undefined, to: to.trim() }, job),
      );
      closeDialog();
    });
  const action = (
    <Button look="primary" type="submit">
      Save copies
    </Button>
  );
  return (
    <Dialog title="Rename a coder" actions={action} onSubmit={save}>
      <p className="muted">Saves copies of {plural(files.length, 'Anvil file')} in which nothing else has changed.</p>
      <Field label="Coder" hint="Leave it empty for every coder.">
        <input autoFocus value={from} onChange={({ target }) => setFrom(target.value)} />
      </Field>
      <Field label="New name">
        <input value={to} onChange={({ target }) => setTo(target.value)} />
      </Field>
      <TaskStatus work={work} />
    </Dialog>
  );
}
