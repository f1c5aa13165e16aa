import { useMutation, useQuery } from '@tanstack/react-query';
import { isCancellation, messageOf } from '../../core/errors.ts';
import { listTracks } from '../../core/labels/labels.ts';
import { countTracks } from '../../core/tracks/track.ts';
import { plural } from '../../core/words.ts';
import { listArchives, readArchive } from '../../project/behavior-labels.ts';
import { closeDialog } from '../state/dialogs.ts';
import { currentSession } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { restoreBehavior } from './actions.ts';

async function describeArchive(archive: string) {
  const date = archive.slice(-15).replace(/(....)(..)(..)_(..)(..)../, '$1-$2-$3 $4:$5');
  try {
    const { behavior, tracks } = await readArchive(currentSession().folder, archive, []);
    const { presentBouts } = countTracks([...tracks.values()].flatMap(listTracks).map(({ track }) => track));
    return {
      archive,
      name: behavior.name,
      detail: `${plural(presentBouts, 'bout')} in ${plural(tracks.size, 'recording')}, archived ${date}`,
    };
  } catch (error) {
    return { archive, name: archive, problem: messageOf(error) };
  }
}

export function ArchiveDialog() {
  const { data, error } = useQuery({
    queryKey: ['archives'],
    gcTime: 0,
    queryFn: async () => Promise.all((await listArchives(currentSession().folder)).map(describeArchive)),
  });
  const restore = useMutation({ mutationFn: restoreBehavior, onSuccess: closeDialog });
  const failure = error ?? restore.error;
  return (
    <Dialog title="Archived behaviors">
      {!data && !error && <p className="muted">Reading the archives…</p>}
      {data?.length === 0 && (
        <p className="muted">None yet. Archiving a behavior puts it and its labels away until you want them back.</p>
      )}
      {data?.map(({ archive, name, detail, problem }) => (
        <div key={archive} className="row">
          <div className="grow">
            <strong>{name}</strong>
            <p className={problem ? 'problem' : 'muted'}>{problem ?? detail}</p>
          </div>
          <Button
            aria-label={`Restore ${name}`}
            blocked={problem ?? (restore.isPending ? 'Restoring…' : undefined)}
            onClick={() => restore.mutate(archive)}
          >
            Restore
          </Button>
        </div>
      ))}
      {failure && !isCancellation(failure) && (
        <p className="problem" role="alert">
          {messageOf(failure)}
        </p>
      )}
    </Dialog>
  );
}
