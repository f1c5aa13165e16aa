import { useQuery } from '@tanstack/react-query';
import { Info, X } from 'lucide-react';
import type { Folder } from '../../storage/folder.ts';
import { commandById } from '../commands/bindings.ts';
import { runCommand } from '../commands/command.ts';
import { versionsQuery } from '../learning/versions.ts';
import { usePreferences } from '../state/preferences.ts';
import { currentSession, useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';

/** Goes by names alone: loading a pickle runs whatever code it holds. */
async function hasPickles(folder: Folder): Promise<boolean> {
  const entries = await Promise.all(['jabs/classifiers', 'rotta/classifiers'].map((path) => folder.list(path)));
  return entries.flat().some(({ name }) => name.endsWith('.pickle'));
}

function dismiss(): void {
  usePreferences.setState(({ toldOfPickles }) => ({ toldOfPickles: [...toldOfPickles, currentSession().key] }));
}

/** For a project that has JABS's classifiers and no model of ours. */
export function PickleNote() {
  const key = useProject((state) => state.session?.key ?? '');
  const isTold = usePreferences(({ toldOfPickles }) => toldOfPickles.includes(key));
  const { data: found } = useQuery({ queryKey: ['pickles'], queryFn: () => hasPickles(currentSession().folder) });
  const { data: versions } = useQuery(versionsQuery);
  if (isTold || !found || versions?.length !== 0) return null;
  return (
    <div className="banner" role="note">
      <Info size={15} />
      <p className="grow">
        JABS's classifiers in this project are Python pickles, which can run code, so Boutline never opens them. Train
        again from the labels, or give a JABS training export to <code>boutline train</code>.
      </p>
      <Button onClick={() => runCommand(commandById('train-all'))}>Train from the labels</Button>
      <Button look="quiet" icon={<X size={14} />} aria-label="Dismiss" onClick={dismiss} />
    </div>
  );
}
