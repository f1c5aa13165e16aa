import { sameJson } from '../../core/collections.ts';
import type { Labels } from '../../core/labels/labels.ts';
import type { Settings } from '../../formats/boutline/settings.ts';
import { listBehaviors } from '../../project/behaviors.ts';
import { summarize } from '../../project/labels/summary.ts';
import { listRecordings, type ProjectIndex, readSettings, updateSettings } from '../../project/project.ts';
import { blinded } from '../../project/team/annotator-view.ts';
import { currentSession, useProject } from '../state/project.ts';
import { choose, useView } from '../state/view.ts';

// Keeps the project's index, behaviors and counts in step with the disk.

function relistBehaviors(): void {
  const { index, summaries, behaviors: before } = useProject.getState();
  const found = new Map([...summaries.values()].flatMap(({ behaviors }) => behaviors.map((one) => [one.name, one])));
  const behaviors = listBehaviors(index, [...found.values()]);
  if (sameJson(behaviors, before)) return;
  useProject.setState({ behaviors });
  const chosen = useView.getState().behavior;
  if (!behaviors.some(({ name }) => name === chosen)) choose({ behavior: behaviors.at(0)?.name });
}

/** What this session may know of the settings. */
export const asSeen = <T extends Pick<ProjectIndex, 'settings' | 'jabs'>>(
  index: T,
  { annotator } = currentSession(),
): T => (annotator?.blind ? blinded(index) : index);

function setIndex(index: ProjectIndex): void {
  useProject.setState({ index: asSeen(index) });
  relistBehaviors();
}

let lastReload: Promise<unknown> = Promise.resolve();

/** Reloads run in turn, so that an older read never ends later and brings older settings back. */
export function reloadSettings(): Promise<void> {
  const reload = lastReload.then(readSettingsAgain);
  lastReload = reload.catch(() => undefined);
  return reload;
}

async function readSettingsAgain(): Promise<void> {
  const { folder, signal } = currentSession();
  const read = await readSettings(folder);
  signal.throwIfAborted();
  const fresh = asSeen(read);
  const { index } = useProject.getState();
  if (sameJson([fresh.settings, fresh.jabs], [index.settings, index.jabs])) return;
  const recordings = listRecordings(index.media, fresh.settings);
  setIndex({ ...index, ...fresh, recordings: sameJson(recordings, index.recordings) ? index.recordings : recordings });
}

/** Counts as saving for as long as `work` runs. */
export async function writing<T>(work: () => Promise<T>): Promise<T> {
  useProject.setState(({ writes }) => ({ writes: writes + 1 }));
  try {
    return await work();
  } finally {
    useProject.setState(({ writes }) => ({ writes: Math.max(0, writes - 1) }));
  }
}

export function changeSettings(update: (settings: Settings) => Settings): Promise<void> {
  return writing(async () => {
    await updateSettings(currentSession().folder, update);
    await reloadSettings();
  });
}

const COUNT_AFTER_MS = 200;
const uncounted = new Map<string, Labels>();
/** When each recording was last counted here, so that a slow survey of the disk cannot undo a newer count. */
const countedAt = new Map<string, number>();

/** Counts a little later: an edit must be drawn first. */
export function noteSummary(id: string, labels: Labels): void {
  const { signal } = currentSession();
  if (uncounted.size === 0) setTimeout(() => signal.aborted || flushSummaries(), COUNT_AFTER_MS);
  uncounted.set(id, labels);
}

export function forgetSummaries(): void {
  uncounted.clear();
  countedAt.clear();
}

export function flushSummaries(): void {
  const summaries = new Map(useProject.getState().summaries);
  for (const [id, labels] of uncounted) {
    summaries.set(id, summarize(labels, useProject.getState().index.settings.behaviors));
    countedAt.set(id, performance.now());
  }
  uncounted.clear();
  useProject.setState({ summaries });
  relistBehaviors();
}

export async function surveyLabels(): Promise<void> {
  const { surveyor, ref, labels } = currentSession();
  const started = performance.now();
  const summaries = await surveyor.call((api) => api.summaries(ref, useProject.getState().index.settings.behaviors));
  for (const [id, summary] of useProject.getState().summaries) {
    if (labels.get(id) || (countedAt.get(id) ?? 0) > started) summaries.set(id, summary);
  }
  useProject.setState({ summaries, isCounted: true });
  relistBehaviors();
}

/** Looks for videos and pose files that were added or removed. */
export async function rescanFolder(): Promise<void> {
  const { reader, ref } = currentSession();
  setIndex(await reader.call((api) => api.open(ref)));
  await surveyLabels();
}
