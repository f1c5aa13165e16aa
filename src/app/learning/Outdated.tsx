import { useQuery } from '@tanstack/react-query';
import { plural } from '../../core/words.ts';
import type { ModelVersion } from '../../formats/boutline/models.ts';
import { currentSession, useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { classifyWith } from './classify.ts';

/** Says which recordings the model in use has not reached. Show it only while no job runs: it looks when it appears. */
export function Outdated({ version, behavior }: { version: ModelVersion; behavior: string }) {
  const { data: recordings = [], isFetching } = useQuery({
    queryKey: ['models', 'outdated', version.hash, behavior],
    queryFn() {
      const { surveyor, ref } = currentSession();
      return surveyor.call((api) => api.outdated(ref, useProject.getState().index, behavior));
    },
    gcTime: 0,
    refetchOnMount: 'always',
  });
  if (isFetching || recordings.length === 0) return null;
  return (
    <div className="row" role="status" aria-label="Outdated predictions">
      <p className="advice grow" title={recordings.slice(0, 20).join('\n')}>
        Predictions in {plural(recordings.length, 'recording')} are from another model.
      </p>
      <Button onClick={() => void classifyWith(version, version.currentFor, { recordings })}>Update</Button>
    </div>
  );
}
