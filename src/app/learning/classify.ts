import { plural } from '../../core/words.ts';
import type { ModelVersion } from '../../formats/boutline/models.ts';
import { currentVersion, withCurrent } from '../../project/learning/model-index.ts';
import { reloadPredictions } from '../recordings/show-recording.ts';
import { currentSession, type Session, useProject } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { useRecording } from '../state/recording.ts';
import { announce, reportError, warn } from '../ui/toasts.ts';
import { ask } from './client.ts';
import { abortJob, type JobControl, runJob } from './jobs.ts';
import { useLearning } from './store.ts';
import { changeVersions, versionsQuery } from './versions.ts';

/** By behavior, the recordings that still await its current model. It outlasts a job that another cuts short. */
const backlogs = new WeakMap<Session, Map<string, Set<string>>>();

function backlog(): Map<string, Set<string>> {
  const session = currentSession();
  const known = backlogs.get(session) ?? new Map<string, Set<string>>();
  backlogs.set(session, known);
  return known;
}

export const recordingsWithPoses = (): string[] =>
  useProject.getState().index.recordings.flatMap(({ id, pose }) => (pose ? id : []));

export function owe(behaviors: readonly string[], recordings = recordingsWithPoses()): void {
  for (const name of behaviors) backlog().set(name, new Set([...(backlog().get(name) ?? []), ...recordings]));
}

export function renameOwed(from: string, to: string): void {
  const recordings = backlog().get(from);
  if (recordings && backlog().delete(from)) owe([to], [...recordings]);
}

export function warnAll([first, ...more]: readonly string[]): void {
  if (first !== undefined) warn(more.length > 0 ? `${first} There are ${plural(more.length, 'more problem')}.` : first);
}

async function classifyOwed(version: ModelVersion, owed: Map<string, Set<string>>, control: JobControl) {
  const behaviors = version.currentFor.filter((name) => owed.has(name));
  const waiting = new Set(behaviors.flatMap((name) => [...(owed.get(name) ?? [])]));
  const shown = useRecording.getState().id;
  const recordings = [...waiting].sort((a, b) => Number(b === shown) - Number(a === shown));
  control.begin('classifying', `Classifying ${plural(recordings.length, 'recording')}`);
  let shownAgain: Promise<void> | undefined;
  const { warnings, backend } = await ask(
    'classify',
    { version, behaviors, recordings },
    {
      signal: control.signal,
      onEvent(event) {
        control.onEvent(event);
        if (event.kind !== 'saved') return;
        for (const name of behaviors) owed.get(name)?.delete(event.recording);
        if (event.recording === useRecording.getState().id) shownAgain = reloadPredictions().catch(reportError);
      },
    },
  );
  // The job is not over while the screen still has the quick model's answers.
  await shownAgain;
  warnAll(warnings);
  if (backend) useLearning.setState({ backend });
  for (const name of behaviors) owed.delete(name);
}

/** Works off the backlog, the behavior added last first. */
export async function classifyBacklog(control: JobControl): Promise<void> {
  const owed = backlog();
  try {
    for (const name of [...owed.keys()].reverse()) {
      const version = currentVersion(await queryClient.fetchQuery(versionsQuery), name);
      if (version && owed.has(name)) await classifyOwed(version, owed, control);
      owed.delete(name);
    }
  } catch (error) {
    if (!control.signal.aborted) owed.clear();
    throw error;
  }
}

/** Makes a version the one in use for some behaviors, and runs it: on every recording, unless told which. */
export function classifyWith(
  { number }: ModelVersion,
  behaviors: readonly string[],
  { recordings, mapping }: { recordings?: string[]; mapping?: ModelVersion['mapping'] } = {},
): Promise<void> {
  return runJob('classifying', 'Classifying', async (control) => {
    await changeVersions((versions) =>
      withCurrent(versions, number, behaviors).map((own) =>
        own.number === number && mapping ? { ...own, mapping } : own,
      ),
    );
    await currentSession().labels.saved();
    owe(behaviors, recordings);
    await classifyBacklog(control);
  });
}

export function cancelJob(): void {
  const left = new Set([...backlog().values()].flatMap((recordings) => [...recordings]));
  abortJob();
  backlog().clear();
  announce(left.size > 0 ? `Cancelled, with ${plural(left.size, 'recording')} left to classify.` : 'Cancelled.');
}
