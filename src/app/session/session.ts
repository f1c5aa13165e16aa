import { proxy } from 'comlink';
import type { LabelWorker } from '../../../workers/labels.ts';
import { InputError } from '../../core/errors.ts';
import { nextTask } from '../../core/job.ts';
import { selectedBehavior } from '../../formats/jabs/project.ts';
import { listBehaviors } from '../../project/behaviors.ts';
import type { LabelDisk } from '../../project/labels/label-disk.ts';
import { LabelStore } from '../../project/labels/label-store.ts';
import { annotatorView } from '../../project/team/annotator-view.ts';
import { openBrowserFolder } from '../../storage/browser-folder.ts';
import type { BrowserFolderRef } from '../../storage/folder.ts';
import { contextOf } from '../recordings/facts.ts';
import { leaveRecording, showLabels, showRecording } from '../recordings/show-recording.ts';
import { closeDialog } from '../state/dialogs.ts';
import { usePreferences } from '../state/preferences.ts';
import { type Session, useProject } from '../state/project.ts';
import { queryClient } from '../state/query-client.ts';
import { useUndo } from '../state/undo.ts';
import { useView } from '../state/view.ts';
import { announce, dismissAll, warn, withProgress } from '../ui/toasts.ts';
import { hasLeftDrafts, openDrafts } from './drafts.ts';
import { chooseSet, type LabelSet, rememberSet, type TeamChoice } from './label-sets.ts';
import { forgetOpenProject } from './opening.ts';
import { lastPlace, rememberPlaces } from './places.ts';
import { asSeen, forgetSummaries, noteSummary } from './project-lists.ts';
import { type Scanned, takeWorkers } from './project-worker.ts';
import { watchProject } from './watch.ts';
import { workerClient } from './worker-client.ts';

export interface ProjectSource {
  key: string;
  name: string;
  ref: BrowserFolderRef;
  isSample?: boolean;
}

function diskInWorker({ ref, key }: ProjectSource, until: AbortSignal): LabelDisk {
  const client = workerClient<LabelWorker>(
    () => new Worker(new URL('../../../workers/labels.ts', import.meta.url), { type: 'module' }),
  );
  until.addEventListener('abort', client.stop);
  const remote = <Method extends keyof LabelDisk>(method: Method) =>
    ((...args: unknown[]) => client.call((api) => api.call(ref, key, method, args))) as LabelDisk[Method];
  return {
    load: remote('load'),
    commit: remote('commit'),
    history: remote('history'),
    peek: remote('peek'),
    labeledIds: remote('labeledIds'),
  };
}

async function createSession(whole: ProjectSource, { annotator, hasTeam }: TeamChoice): Promise<Session> {
  const source = annotator
    ? { ...whole, key: `${whole.key} by ${annotator.name}`, ref: { ...whole.ref, view: annotatorView(annotator) } }
    : whole;
  const life = new AbortController();
  const { signal } = life;
  const disk = diskInWorker(source, signal);
  const labels = new LabelStore({
    disk,
    drafts: await openDrafts({ projectKey: source.key, projectName: source.name, annotator: annotator?.name }, signal),
    contextOf,
    who: () => annotator?.name ?? usePreferences.getState().name,
    rest: (ms) => (ms > 0 ? new Promise((resolve) => setTimeout(resolve, ms)) : nextTask()),
    onLabels(id, changed, cause) {
      if (signal.aborted) return;
      showLabels(id, changed);
      noteSummary(id, changed);
      if (cause === 'outside') announce(`The labels of ${id} were changed elsewhere. Those changes are merged in.`);
    },
    onStatus(saveStatus) {
      if (!signal.aborted) useProject.setState({ saveStatus });
    },
    onNotice: (_id, message) => warn(message),
  });
  const { reader, surveyor } = takeWorkers();
  for (const client of [reader, surveyor]) signal.addEventListener('abort', client.stop);
  const folder = openBrowserFolder(source.ref);
  const parts = { folder, labels, disk, reader, surveyor, signal, close: () => life.abort() };
  return { isSample: false, ...source, source: whole, annotator, hasTeam, ...parts };
}

/** Work in several steps asks for the current session at each, so it must end before another takes its place. */
async function changesEnded(): Promise<void> {
  do await new Promise((resolve) => setTimeout(resolve, 20));
  while (useProject.getState().writes + useUndo.getState().moving > 0);
}

/** A cancel ends the worker. What opening writes, it finishes the next time. */
function readIndex({ surveyor, ref, name }: Session, scanned?: Scanned) {
  return withProgress(`Opening ${name}`, ({ signal, progress }) => {
    signal.addEventListener('abort', surveyor.stop);
    // The reader may still be loading HDF5.
    return surveyor.call(async (api) => api.open(ref, await scanned?.(progress), proxy(progress)));
  });
}

/** Opens a project in place of the one that is open. If it cannot be opened, or that is cancelled, that one stays. */
export async function startSession(source: ProjectSource, set?: LabelSet, scanned?: Scanned): Promise<void> {
  const session = await createSession(source, await chooseSet(openBrowserFolder(source.ref), source.key, set));
  try {
    const [read, hasDrafts] = await Promise.all([readIndex(session, scanned), hasLeftDrafts(session.key)]);
    const index = asSeen(read, session);
    const left = useProject.getState().session;
    if (left) await changesEnded();
    await closeProject();
    if (session.hasTeam) rememberSet(source.key, session.annotator?.name ?? null);
    dismissAll();
    if (left?.hasTeam && left.key !== session.key && left.labels.unsaved.length > 0) {
      const whose = left.annotator ? `the labels by ${left.annotator.name}` : 'the project’s labels';
      warn(`Some edits to ${whose} are not saved. This browser keeps them until you open those labels again.`);
    }
    const behaviors = listBehaviors(index);
    const place = lastPlace(session.key);
    const names = behaviors.map(({ name }) => name);
    const behavior = [place.behavior, selectedBehavior(index.jabs), ...names].find(
      (name) => name && names.includes(name),
    );
    useView.setState({ behavior });
    useProject.setState({ session, index, behaviors });
    for (const problem of index.problems) warn(problem);
    if (index.notice) warn(index.notice);
    const first = index.recordings.find(({ id }) => id === place.recording) ?? index.recordings.at(0);
    rememberPlaces(session);
    watchProject(session, hasDrafts, () => (first ? showRecording(first.id) : Promise.resolve()));
  } catch (error) {
    session.close();
    throw error;
  }
}

/** Edits that could not be saved stay in the drafts, and are taken up when the project is opened again. */
export async function closeProject(): Promise<void> {
  const { session } = useProject.getState();
  if (!session) return;
  leaveRecording();
  await session.labels.idle();
  const { status } = session.labels;
  if (status.state === 'failed' && !status.backedUp) {
    throw new InputError('Some edits are neither saved nor kept in this browser. Download them before you leave.');
  }
  session.close();
  forgetOpenProject();
  forgetSummaries();
  closeDialog();
  useProject.setState(useProject.getInitialState(), true);
  useView.setState(useView.getInitialState(), true);
  useUndo.setState(useUndo.getInitialState(), true);
  queryClient.clear();
}
