import { useMutation, useQuery } from '@tanstack/react-query';
import { Pencil } from 'lucide-react';
import { messageOf } from '../../core/errors.ts';
import { formatCount, plural } from '../../core/words.ts';
import { type MemberProgress, readProgress } from '../../project/team/progress.ts';
import { readTeam, updateTeam } from '../../project/team/team-files.ts';
import { openBrowserFolder } from '../../storage/browser-folder.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { openLabelSet } from '../session/opening.ts';
import { writing } from '../session/project-lists.ts';
import { showDialog } from '../state/dialogs.ts';
import { currentSession } from '../state/project.ts';
import { runTask } from '../tasks/run-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { AssignDialog } from './AssignDialog.tsx';
import { RenameDialog } from './RenameDialog.tsx';

const POLL_MS = 5000;

function StartDialog() {
  const start = useMutation({
    async mutationFn() {
      await writing(() => runTask('startTeam', undefined));
      await openLabelSet(currentSession().source, null);
      showDialog(<Overview />);
    },
  });
  return (
    <Dialog
      title="Work as a team"
      onSubmit={() => start.isPending || start.mutate()}
      actions={
        <Button look="primary" type="submit" blocked={start.isPending ? 'Starting…' : undefined}>
          Start a team
        </Button>
      }
    >
      <p>
        Share this folder, on a synced or network drive. Whoever opens it then gives a name once, and labels into files
        of their own.
      </p>
      <p>
        You share out the recordings, see how well people agree, and settle their differences into the project’s labels.
        The labels made so far stay the project’s.
      </p>
      <p className="muted">Add and name the behaviors first: everyone uses the same list.</p>
      {start.error && <p className="problem">{messageOf(start.error)}</p>}
    </Dialog>
  );
}

function Member({ name, assigned, done, begun, problem }: MemberProgress) {
  const rename = () => showDialog(<RenameDialog from={name} onDone={() => showDialog(<Overview />)} />);
  return (
    <tr>
      <th scope="row">{name}</th>
      {problem ? (
        <td colSpan={3} className="problem">
          {problem}
        </td>
      ) : (
        <>
          <td>{assigned > 0 ? `${formatCount(done)} of ${formatCount(assigned)}` : 'no list'}</td>
          <td>{assigned > 0 && <progress aria-label={`Progress of ${name}`} value={done} max={assigned} />}</td>
          <td>{plural(begun, 'recording')}</td>
        </>
      )}
      <td>
        {!currentSession().annotator && (
          <Button look="quiet" icon={<Pencil size={13} />} aria-label={`Rename ${name}`} onClick={rename} />
        )}
      </td>
    </tr>
  );
}

function Overview() {
  const { source, annotator, folder } = currentSession();
  const { data, error, refetch } = useQuery({
    queryKey: ['team'],
    queryFn: async () => ({ team: await readTeam(folder), members: await readProgress(openBrowserFolder(source.ref)) }),
    gcTime: 0,
    refetchInterval: POLL_MS,
  });
  const setBlind = useMutation({
    mutationFn: (blind: boolean) => writing(() => updateTeam(folder, (team) => ({ ...team, blind }))),
    onSettled: () => refetch(),
  });
  const members = data?.members ?? [];
  const nothingYet = members.some(({ begun }) => begun > 0) ? undefined : 'No annotator has labeled anything yet.';
  const assign = () =>
    showDialog(<AssignDialog members={members.map(({ name }) => name)} onDone={() => showDialog(<Overview />)} />);
  const actions = (
    <>
      <Button
        look={members.length === 0 ? 'primary' : undefined}
        blocked={data ? undefined : 'The team is not read yet.'}
        onClick={assign}
      >
        Assign…
      </Button>
      <span className="grow" />
      <CommandButton command="adjudicate" blocked={nothingYet}>
        Adjudicate
      </CommandButton>
      <CommandButton command="consensus" blocked={nothingYet}>
        Consensus…
      </CommandButton>
    </>
  );
  const problem = error ?? setBlind.error;
  return (
    <Dialog title="Team" actions={!annotator && actions}>
      {data && members.length === 0 && (
        <p className="muted">
          Nobody is here yet. Assign work to people by name, or have them open this folder and give theirs.
        </p>
      )}
      {members.length > 0 && (
        <table className="table team-progress" aria-label="Progress">
          <thead>
            <tr>
              <th>Annotator</th>
              <th colSpan={2}>Items done</th>
              <th colSpan={2}>Labels in</th>
            </tr>
          </thead>
          <tbody>
            {members.map((member) => (
              <Member key={member.name} {...member} />
            ))}
          </tbody>
        </table>
      )}
      {data && !annotator && (
        <div className="field">
          <Checkbox
            checked={setBlind.isPending ? setBlind.variables : (data.team?.blind ?? true)}
            onChange={setBlind.mutate}
          >
            Blind mode
          </Checkbox>
          <small>
            Annotators see neither other people’s labels, nor predictions, nor tags. A change counts from the next time
            they open the project.
          </small>
        </div>
      )}
      {problem && <p className="problem">{messageOf(problem)}</p>}
    </Dialog>
  );
}

export default function TeamDialog() {
  return currentSession().hasTeam ? <Overview /> : <StartDialog />;
}
