import { firstEndingAfter } from '../../core/tracks/interval.ts';
import { animalSubject, pairSubject } from '../../core/tracks/subject.ts';
import type { Command } from '../commands/command.ts';
import { goTo, pause } from '../player/transport.ts';
import { showDialog } from '../state/dialogs.ts';
import { usePlayback } from '../state/playback.ts';
import { flip, usePreferences } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { redo, undo, useUndo } from '../state/undo.ts';
import { choose, selectedRange, useView } from '../state/view.ts';
import { announce } from '../ui/toasts.ts';
import { currentRuns, editingBlocked, labelingBlocked, playhead } from './current.ts';
import * as marking from './marking.ts';
import { NoteDialog } from './NoteDialog.tsx';
import { goToPredicted, judge, reviewBlocked } from './review.ts';
import { SwapDialog } from './SwapDialog.tsx';

const hasOpenBout = () => useView.getState().openBouts.length > 0;

const dropOpenBout = () => useView.setState(({ openBouts }) => ({ openBouts: openBouts.slice(0, -1) }));

// Undo and redo move the playhead, which would stretch an open bout. So undo first takes back the bout's start.
const canUndo = () => hasOpenBout() || useUndo.getState().done.length + useUndo.getState().moving > 0;

function redoBlocked(): string | undefined {
  const { undone, moving } = useUndo.getState();
  if (hasOpenBout()) return 'End or drop the open bout first.';
  return undone.length + moving > 0 ? undefined : 'There is nothing to redo.';
}

function cancel(): void {
  const { selection } = useView.getState();
  if (selection?.predicted) pause();
  if (selection) marking.dropSelection();
  else if (hasOpenBout()) dropOpenBout();
  else usePlayback.setState({ loop: undefined });
}

function openNote(): void {
  pause();
  const selected = selectedRange();
  const here = useRecording
    .getState()
    .labels.notes.findLast(({ start, end }) => start <= playhead() && playhead() < end);
  const note = selected ? undefined : here;
  showDialog(<NoteDialog note={note} range={selected ?? note ?? { start: playhead(), end: playhead() + 1 }} />);
}

/** A tracker's mix-up lasts until its next one, so with no selection the swap runs to the end. */
function openSwap(): void {
  pause();
  showDialog(
    <SwapDialog
      range={selectedRange() ?? { start: playhead(), end: useRecording.getState().recording?.frames ?? 1 }}
    />,
  );
}

function goToBout(direction: 1 | -1): void {
  const bouts = currentRuns().filter(({ present }) => present);
  const at = firstEndingAfter(bouts, playhead());
  const nearby = bouts.slice(Math.max(0, at - 1), at + 2);
  const bout =
    direction > 0 ? nearby.find(({ start }) => start > playhead()) : nearby.findLast(({ start }) => start < playhead());
  if (bout) goTo(bout.start);
  else announce(`There is no ${direction > 0 ? 'later' : 'earlier'} labeled bout.`);
}

const around = (index: number, count: number) => ((index % count) + count) % count;

function changeAnimal(by: number): void {
  const count = useRecording.getState().animals.length;
  if (count > 0) choose({ subject: animalSubject(around(useView.getState().animal + by, count)) });
}

function changeTarget(): void {
  const { animal, target } = useView.getState();
  const count = useRecording.getState().animals.length;
  const next = around(target + 1, count);
  choose({ subject: pairSubject(animal, next === animal ? around(next + 1, count) : next) });
}

function changeBehavior(by: number): void {
  const { behaviors } = useProject.getState();
  const at = behaviors.findIndex(({ name }) => name === useView.getState().behavior);
  if (behaviors.length > 0) choose({ behavior: behaviors[around(at + by, behaviors.length)].name });
}

const needsTwoAnimals = () =>
  editingBlocked() ?? (useRecording.getState().animals.length < 2 ? 'This needs two animals.' : undefined);

type Spec = Omit<Command, 'group'>;

const labeling = (command: Spec): Command => ({ group: 'Labeling', blocked: () => labelingBlocked(), ...command });
const predictions = (command: Spec): Command => ({ group: 'Predictions', blocked: reviewBlocked, ...command });
const going = (command: Spec): Command => ({ group: 'Going places', ...command });

export const labelingCommands: Command[] = [
  labeling({
    id: 'mark-present',
    name: 'Start a selection, then mark it as the behavior',
    words: 'label',
    keys: ['z'],
    run: () => marking.selectOrMark({ present: true }),
  }),
  labeling({
    id: 'mark-absent',
    name: 'Start a selection, then mark it as not the behavior',
    words: 'label',
    keys: ['c'],
    run: () => marking.selectOrMark({ present: false }),
  }),
  labeling({
    id: 'mark-unlabeled',
    name: 'Start a selection, then clear it',
    words: 'unlabel erase',
    keys: ['x'],
    run: () => marking.selectOrMark(null),
  }),
  labeling({
    id: 'mark-rest',
    name: 'Mark the rest of this range as not behavior',
    words: 'fill gaps unlabeled',
    keys: ['Shift+c'],
    blocked: () =>
      labelingBlocked() ??
      (useView.getState().selection ? undefined : 'Select the frames that you have watched first.'),
    run: marking.markRestAbsent,
  }),
  {
    id: 'cancel',
    name: 'Drop the selection, the open bout or the loop',
    group: 'Labeling',
    words: 'cancel',
    keys: ['Escape'],
    run: cancel,
  },
  labeling({
    id: 'in-point',
    name: 'Select from here',
    words: 'in point',
    editorKeys: ['i'],
    run: () => marking.setPoint('in'),
  }),
  labeling({
    id: 'out-point',
    name: 'Select up to here',
    words: 'out point',
    editorKeys: ['o'],
    run: () => marking.setPoint('out'),
  }),
  labeling({ id: 'select-all', name: 'Select all frames', keys: ['Mod+a'], run: marking.selectAll }),
  labeling({ id: 'select-bout', name: 'Select this bout', keys: ['Mod+Shift+a'], run: marking.selectBout }),
  labeling({ id: 'trim-start', name: 'Trim the start to the playhead', keys: ['['], run: () => marking.trim('start') }),
  labeling({ id: 'trim-end', name: 'Trim the end to the playhead', keys: [']'], run: () => marking.trim('end') }),
  labeling({ id: 'split', name: 'Split this bout', words: 'cut', keys: ['s'], run: marking.split }),
  labeling({
    id: 'delete',
    name: 'Clear the selection or this bout',
    words: 'delete remove',
    keys: ['Backspace', 'Delete'],
    run: marking.deleteLabels,
  }),
  labeling({
    id: 'note',
    name: 'Add or edit a note',
    words: 'tag comment',
    keys: ['m'],
    blocked: editingBlocked,
    run: openNote,
  }),
  labeling({
    id: 'swap',
    name: 'Swap two identities',
    words: 'animals tracker switch',
    keys: ['y'],
    blocked: needsTwoAnimals,
    run: openSwap,
  }),
  labeling({
    id: 'undo',
    name: 'Undo',
    keys: ['Mod+z'],
    screen: 'any',
    blocked: () => (canUndo() ? undefined : 'There is nothing to undo.'),
    run: () => (hasOpenBout() ? dropOpenBout() : undo()),
  }),
  labeling({
    id: 'redo',
    name: 'Redo',
    keys: ['Mod+Shift+z', 'Mod+y'],
    screen: 'any',
    blocked: redoBlocked,
    run: redo,
  }),
  predictions({
    id: 'next-predicted',
    name: 'Next predicted bout',
    words: 'review skip',
    keys: ['n'],
    run: () => goToPredicted(1),
  }),
  predictions({
    id: 'previous-predicted',
    name: 'Previous predicted bout',
    words: 'review',
    keys: ['Shift+n'],
    run: () => goToPredicted(-1),
  }),
  predictions({
    id: 'accept',
    name: 'Accept the predicted bout',
    words: 'review yes',
    keys: ['a'],
    run: () => judge(true),
  }),
  predictions({
    id: 'reject',
    name: 'Reject the predicted bout',
    words: 'review no',
    keys: ['r'],
    run: () => judge(false),
  }),
  {
    id: 'loop-reviews',
    name: 'Loop each bout under review',
    group: 'Predictions',
    checked: () => usePreferences.getState().loopReviews,
    run: () => flip('loopReviews'),
  },
  going({ id: 'next-bout', name: 'Next labeled bout', keys: ['b'], repeats: true, run: () => goToBout(1) }),
  going({
    id: 'previous-bout',
    name: 'Previous labeled bout',
    keys: ['Shift+b'],
    repeats: true,
    run: () => goToBout(-1),
  }),
  going({
    id: 'next-animal',
    name: 'Next animal',
    words: 'subject identity',
    keys: ['Shift+ArrowUp'],
    run: () => changeAnimal(1),
  }),
  going({
    id: 'previous-animal',
    name: 'Previous animal',
    words: 'subject identity',
    keys: ['Shift+ArrowDown'],
    run: () => changeAnimal(-1),
  }),
  going({
    id: 'next-target',
    name: 'Next target of a pair',
    keys: ['Shift+t'],
    blocked: needsTwoAnimals,
    run: changeTarget,
  }),
  going({ id: 'next-behavior', name: 'Next behavior', keys: ['Shift+ArrowRight'], run: () => changeBehavior(1) }),
  going({
    id: 'previous-behavior',
    name: 'Previous behavior',
    keys: ['Shift+ArrowLeft'],
    run: () => changeBehavior(-1),
  }),
];
