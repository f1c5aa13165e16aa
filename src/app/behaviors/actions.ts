import { sameJson } from '../../core/collections.ts';
import { isCancellation } from '../../core/errors.ts';
import { type Job, orTakeBack, partOf } from '../../core/job.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import * as moves from '../../project/behavior-labels.ts';
import { checkNewName, putBehavior, unlistBehavior } from '../../project/behaviors.ts';
import { describePoses } from '../jabs/project-file.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { contextOf } from '../recordings/facts.ts';
import { renameInLearning, resumeClassifying } from '../learning/rename.ts';
import { reloadPredictions } from '../recordings/show-recording.ts';
import { refilter } from '../rules/refilter.ts';
import { flushSummaries, noteSummary, reloadSettings, surveyLabels, writing } from '../session/project-lists.ts';
import { currentSession, useProject } from '../state/project.ts';
import { pushStep, type Step } from '../state/undo.ts';
import { choose } from '../state/view.ts';
import { announce, withProgress } from '../ui/toasts.ts';

// Changes to the list of behaviors. Each returns the step that takes it back, so all of them can be undone and redone.

const listed = () => [...useProject.getState().behaviors];

function workspace(): moves.BehaviorWorkspace {
  const { folder, labels, disk } = currentSession();
  return { folder, store: labels, disk, contextOf, listed, reloadSettings };
}

async function movingLabels<T>(
  what: string,
  work: (space: moves.BehaviorWorkspace, job: Job) => Promise<T>,
): Promise<T> {
  endOpenBouts();
  const { signal } = currentSession();
  try {
    return await writing(() => withProgress(what, (job) => work(workspace(), job)));
  } catch (error) {
    if (isCancellation(error) && !signal.aborted) announce('Cancelled. The labels are as they were.');
    throw error;
  } finally {
    flushSummaries();
  }
}

async function put(behavior: Behavior): Promise<void> {
  await writing(async () => {
    await putBehavior(currentSession().folder, behavior, { listed: listed() });
    await reloadSettings();
  });
}

async function add(behavior: Behavior, what: string): Promise<Step> {
  checkNewName(behavior.name, listed());
  await writing(() => describePoses().then(() => put(behavior)));
  choose({ behavior: behavior.name });
  return { what, reverse: () => remove(behavior, what) };
}

/** Someone else may have labeled with it since it was added, and then it is archived instead. */
async function remove(behavior: Behavior, what: string): Promise<Step> {
  await currentSession().labels.saved();
  flushSummaries();
  await surveyLabels();
  const summaries = [...useProject.getState().summaries.values()];
  if (summaries.some(({ behaviors }) => behaviors.some(({ name }) => name === behavior.name)))
    return archive(behavior, what);
  await writing(() => unlistBehavior(currentSession().folder, behavior.name).then(reloadSettings));
  return { what, reverse: () => add(behavior, what) };
}

async function recount(): Promise<void> {
  const { labels } = currentSession();
  for (const id of useProject.getState().summaries.keys()) {
    const loaded = labels.get(id);
    if (loaded) noteSummary(id, loaded);
  }
  await surveyLabels();
}

/** `formerHolder` had the key that `to` takes. */
function rename(from: Behavior, to: Behavior, formerHolder?: Behavior): Promise<void> {
  async function show({ name }: Behavior): Promise<void> {
    choose({ behavior: name });
    resumeClassifying();
    await reloadPredictions();
  }
  return movingLabels(`Renaming ${from.name}`, async (space, job) => {
    await moves.renameEverywhere(space, from.name, to, partOf(job, 0, 0.5));
    await orTakeBack(
      job,
      () => renameInLearning(from.name, to.name, partOf(job, 0.5, 1)),
      async (back) => {
        await moves.renameEverywhere(space, to.name, from, back);
        if (formerHolder) await put(formerHolder);
        await show(from);
      },
    );
    await show(to);
  });
}

async function change(from: Behavior, to: Behavior, what: string): Promise<Step> {
  const formerHolder = listed().find(({ name, key }) => key && key === to.key && name !== from.name);
  if (from.name === to.name) await put(to);
  else await rename(from, to, formerHolder);
  if (from.mutual !== to.mutual) {
    choose({ behavior: to.name });
    await recount();
  }
  if (!sameJson(from.filter, to.filter)) refilter(to.name);
  return {
    what,
    async reverse() {
      const opposite = await change(to, from, what);
      if (formerHolder) await put(formerHolder);
      return opposite;
    },
  };
}

async function archive(behavior: Behavior, what: string): Promise<Step> {
  const name = await movingLabels(`Archiving ${behavior.name}`, (space, job) =>
    moves.archiveBehavior(space, behavior, job),
  );
  return { what, reverse: () => restore(name, what) };
}

async function restore(name: string, what?: string): Promise<Step> {
  const behavior = await movingLabels('Restoring', (space, job) =>
    describePoses(job).then(() => moves.restoreBehavior(space, name, job)),
  );
  choose({ behavior: behavior.name });
  await reloadPredictions();
  const description = what ?? `Restored ${behavior.name}`;
  return { what: description, reverse: () => archive(behavior, description) };
}

export async function addBehavior(behavior: Behavior): Promise<void> {
  pushStep(await add(behavior, `Added ${behavior.name}`));
}

export async function changeBehavior(from: Behavior, to: Behavior, what = `Changed ${to.name}`): Promise<void> {
  if (sameJson(from, to)) return;
  pushStep(await change(from, to, from.name === to.name ? what : `Renamed ${from.name} to ${to.name}`));
}

export async function archiveBehavior(behavior: Behavior): Promise<void> {
  pushStep(await archive(behavior, `Archived ${behavior.name}`));
  announce(`${behavior.name} is archived with its labels. “Archived behaviors” brings it back.`);
}

export async function restoreBehavior(archiveName: string): Promise<void> {
  pushStep(await restore(archiveName));
}
