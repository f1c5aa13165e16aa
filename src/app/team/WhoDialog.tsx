import './team.css';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { addAnnotator, listAnnotators } from '../../project/team/annotators.ts';
import { listMembers } from '../../project/team/team-files.ts';
import type { Folder } from '../../storage/folder.ts';
import type { LabelSet } from '../session/label-sets.ts';
import { closeDialog, showDialog, useDialog } from '../state/dialogs.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';

export const tidyName = (text: string): string => text.normalize().trim().replace(/\s+/g, ' ');

export const findName = (names: readonly string[], text: string): string | undefined =>
  names.find((name) => name.toLowerCase() === tidyName(text).toLowerCase());

interface WhoProps {
  /** The whole folder. */
  folder: Folder;
  current?: LabelSet;
  isBlind?: boolean;
  onChoose(set: LabelSet): void;
}

export function WhoDialog({ folder, current, isBlind, onChoose }: WhoProps) {
  const {
    data: members,
    error,
    isPending,
  } = useQuery({
    queryKey: ['members', folder.name],
    queryFn: () => listMembers(folder).catch(() => listAnnotators(folder)),
    gcTime: 0,
  });
  const [picked, setPicked] = useState(current);
  const [typed, setTyped] = useState('');
  const set = tidyName(typed) || picked;
  const taken = findName(members ?? [], typed);
  const join = useMutation({
    mutationFn: async (name: LabelSet) => (name === null ? undefined : addAnnotator(folder, name)),
    onSuccess: (_, name) => onChoose(name),
  });
  const clash = taken && `${taken} is in the list. If that is you, choose it there; if not, add to your name.`;
  const blocked = clash ?? (set === undefined || isPending ? 'Choose your name, or type it.' : undefined);
  const option = (value: LabelSet, label: string) => (
    <label key={value ?? ''} className="checkbox">
      <input
        type="radio"
        name="who"
        checked={set === value && !typed}
        onChange={() => (setPicked(value), setTyped(''))}
      />
      {label}
    </label>
  );
  const problem = clash ?? ((error ?? join.error) && messageOf(error ?? join.error));
  return (
    <Dialog
      title="Who is labeling?"
      onSubmit={() => !blocked && set !== undefined && join.mutate(set)}
      actions={
        <Button look="primary" type="submit" blocked={blocked}>
          {typeof set === 'string' ? 'Label under this name' : set === null ? 'Open the project’s labels' : 'Continue'}
        </Button>
      }
    >
      <p className="muted">
        A team works in “{folder.name}”. Each annotator’s labels are kept in files of their own. This browser remembers
        your choice.
      </p>
      {!isPending && (
        <div className="who" role="radiogroup" aria-label="Whose labels">
          {members?.map((name) => option(name, name))}
          <input
            aria-label="Your name"
            placeholder="A new annotator’s name"
            maxLength={100}
            autoComplete="off"
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
          />
          <hr />
          {option(null, 'The project’s labels')}
          <small className="muted">To set up, assign, compare, adjudicate and train; one person at a time.</small>
        </div>
      )}
      {isBlind && set !== current && (
        <p role="alert" className="caution">
          This shows you what blind mode has hidden. Finish your own labels first.
        </p>
      )}
      {problem && <p className="problem">{problem}</p>}
    </Dialog>
  );
}

/** Closing the dialog cancels. */
export function askWho(folder: Folder): Promise<LabelSet> {
  return new Promise((resolve, reject) => {
    showDialog(
      <WhoDialog key={crypto.randomUUID()} folder={folder} onChoose={(set) => (resolve(set), closeDialog())} />,
    );
    const stop = useDialog.subscribe(() => (stop(), reject(new DOMException('Cancelled.', 'AbortError'))));
  });
}
