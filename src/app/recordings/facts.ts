import { queryOptions } from '@tanstack/react-query';
import type { RecordingFacts } from '../../formats/boutline/facts.ts';
import { type Settings, settingsOf } from '../../formats/boutline/settings.ts';
import type { SaveContext } from '../../project/labels/label-files.ts';
import type { RecordingFiles } from '../../project/pairing.ts';
import { type Mismatch, mismatchesOf, saveContext } from '../../project/timing.ts';
import { currentSession, useProject } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';

// One at a time, so that rows that were scrolled past drop out before their files are read.
let turn: Promise<unknown> = Promise.resolve();

export function factsQuery(files: RecordingFiles) {
  return queryOptions({
    queryKey: ['facts', files],
    gcTime: Infinity,
    queryFn: ({ signal }) => {
      const { surveyor, ref } = currentSession();
      const facts = turn.then(() => {
        signal.throwIfAborted();
        return surveyor.call((api) => api.facts(ref, files));
      });
      turn = facts.catch(() => undefined);
      return facts;
    },
  });
}

/** Labels can outlive their video and pose file; such a recording has no facts. */
export async function contextOf(id: string): Promise<SaveContext> {
  const { reader, ref } = currentSession();
  const files = useProject.getState().index.recordings.find((recording) => recording.id === id);
  if (!files) return saveContext({ id }, {}, useProject.getState().behaviors);
  const { queryKey } = factsQuery(files);
  const facts = queryClient.getQueryData(queryKey) ?? (await reader.call((api) => api.facts(ref, files)));
  queryClient.setQueryData(queryKey, facts);
  return saveContext(files, facts, useProject.getState().behaviors);
}

/** The mismatches that the user has not answered yet with an offset or a scale. */
export function openMismatches(id: string, facts: RecordingFacts, settings: Settings): Mismatch[] {
  const { offset, scale } = settingsOf(settings, id);
  return mismatchesOf(facts).filter(({ kind }) => (kind === 'length' ? offset : scale) === undefined);
}

export function problemsOf(id: string, facts: RecordingFacts | undefined, settings: Settings): string[] {
  if (!facts) return [];
  const mismatches = openMismatches(id, facts, settings).map(({ message }) => message);
  return [facts.videoProblem, facts.poseProblem, ...mismatches].filter((problem) => problem !== undefined);
}
