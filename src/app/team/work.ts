import { create } from 'zustand';
import { sameJson } from '../../core/collections.ts';
import { messageOf } from '../../core/errors.ts';
import { isDone, type Item, itemKey, type Work } from '../../core/team/assignments.ts';
import { formatFrames } from '../../core/words.ts';
import { labeledIds } from '../../project/labels/recovery.ts';
import { addAnnotator, hasJoined } from '../../project/team/annotators.ts';
import { markDone, readWork } from '../../project/team/team-files.ts';
import type { Folder } from '../../storage/folder.ts';
import type { Command } from '../commands/command.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { editingBlocked, playhead } from '../labeling/current.ts';
import { visit } from '../learning/go-to.ts';
import { goTo, playRange } from '../player/transport.ts';
import { writing } from '../session/project-lists.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { pushStep, type Step } from '../state/undo.ts';
import { fitWindow } from '../timeline/window.ts';
import { announce, warn } from '../ui/toasts.ts';

interface WorkState {
  work?: Work;
  problem?: string;
  /** It does not follow the playhead, which often runs past a stretch's end and into the next. */
  current?: Item;
}

/** The open annotator's list. */
export const useWork = create<WorkState>(() => ({}));

useProject.subscribe(({ session }, before) => session !== before.session && useWork.setState({}, true));

export const itemName = ({ recording, stretch }: Item): string =>
  stretch ? `${recording}, ${formatFrames(stretch)}` : recording;

/** Labels saved under a name that was renamed elsewhere meanwhile would be listed nowhere, so the name comes back. */
async function checkName(folder: Folder, name: string): Promise<void> {
  if (await hasJoined(folder, name)) return;
  warn(`“${name}” was renamed or removed elsewhere. Switch to your new name before you label more.`);
  if ((await labeledIds(folder)).length > 0) await addAnnotator(folder, name);
}

let reads = 0;

export async function reloadWork(): Promise<void> {
  const { folder, annotator, signal } = currentSession();
  if (!annotator) return;
  const thisRead = ++reads;
  const read: WorkState = await Promise.all([readWork(folder, annotator.name), checkName(folder, annotator.name)]).then(
    ([work]) => ({ work, problem: undefined }),
    (error: unknown) => ({ problem: messageOf(error) }),
  );
  const { work, problem } = useWork.getState();
  if (!signal.aborted && thisRead === reads && !sameJson(read, { work, problem })) useWork.setState(read);
}

/** Chooses an item of the recording on screen, unless one is chosen. Without a list, the recording is the item. */
export function followRecording(): void {
  const { id, recording } = useRecording.getState();
  const { work, current } = useWork.getState();
  if (!work || !recording || id === undefined) return;
  const here = work.assigned.length > 0 ? work.assigned.filter((item) => item.recording === id) : [{ recording: id }];
  const found =
    here.find((item) => current && itemKey(item) === itemKey(current)) ??
    here.find(({ stretch }) => stretch && stretch.start <= playhead() && playhead() < stretch.end) ??
    here.find((item) => !isDone(work, item));
  useWork.setState({ current: found ?? here.at(0) });
}

const isInProject = (item: Item): boolean =>
  useProject.getState().index.recordings.some(({ id }) => id === item.recording);

export async function showItem(item: Item): Promise<void> {
  if (!isInProject(item)) return announce(`${item.recording} is not in this folder. It may still be syncing.`);
  useWork.setState({ current: item });
  await visit(item.recording);
  if (!item.stretch || useRecording.getState().id !== item.recording) return;
  goTo(item.stretch.start);
  fitWindow(item.stretch);
}

/** The first item after the current one that is not done, or else the first before it. */
export async function showNextItem(): Promise<void> {
  const { work, current } = useWork.getState();
  if (!work || work.assigned.length === 0) return;
  const from = work.assigned.findIndex((item) => current && itemKey(item) === itemKey(current)) + 1;
  const open = [...work.assigned.slice(from), ...work.assigned.slice(0, from)].filter((item) => !isDone(work, item));
  if (open.length === 0) return announce('Your list is done.');
  await showItem(open.find(isInProject) ?? open[0]);
}

async function saveDone(item: Item, done: boolean): Promise<Step> {
  const { folder, annotator, labels } = currentSession();
  endOpenBouts();
  await writing(async () => {
    // "Done" turns unlabeled frames into absent ones, so it must never reach the disk before the labels do.
    await labels.saved();
    if (annotator) await markDone(folder, annotator.name, item, done);
    await reloadWork();
  });
  return { what: `Marked ${itemName(item)} as ${done ? 'done' : 'not done'}`, reverse: () => saveDone(item, !done) };
}

export async function setDone(item: Item, done: boolean): Promise<void> {
  pushStep(await saveDone(item, done));
}

function itemBlocked(): string | undefined {
  const isShown = useWork.getState().current?.recording === useRecording.getState().id;
  return editingBlocked() ?? (isShown ? undefined : 'This recording is not on your list.');
}

export const workCommands: Command[] = [
  {
    id: 'item-done',
    name: 'Mark this item as done, and go to the next',
    group: 'Labeling',
    keys: ['d'],
    blocked: itemBlocked,
    async run() {
      const { work, current } = useWork.getState();
      if (work && current && !isDone(work, current)) await setDone(current, true);
      await showNextItem();
    },
  },
  { id: 'next-item', name: 'Next item of your list', group: 'Going places', keys: ['Shift+d'], run: showNextItem },
  {
    id: 'play-item',
    name: 'Play this stretch',
    group: 'Playback',
    keys: ['v'],
    blocked: () =>
      itemBlocked() ?? (useWork.getState().current?.stretch ? undefined : 'This item is the whole recording.'),
    run() {
      const stretch = useWork.getState().current?.stretch;
      if (stretch) playRange(stretch, false);
    },
  },
];
