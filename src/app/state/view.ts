import { create } from 'zustand';
import type { Behavior } from '../../core/labels/behavior.ts';
import { lowerFirst } from '../../core/pairs/mutual.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { animalSubject, animalsOf, pairSubject, type Subject } from '../../core/tracks/subject.ts';
import { usePlayback } from './playback.ts';
import { useProject } from './project.ts';
import { useRecording } from './recording.ts';

export const SCREEN_NAMES = {
  label: 'Label',
  models: 'Models',
  review: 'Review',
  results: 'Results',
  discover: 'Discover',
  pose: 'Pose',
};

export type Screen = keyof typeof SCREEN_NAMES;

export const SCREENS = Object.keys(SCREEN_NAMES) as Screen[];

/** Both ends are included. Without a `head`, it runs to the playhead, as in JABS. */
export interface Selection {
  anchor: number;
  head?: number;
  /** It is a predicted bout, waiting for a verdict. */
  predicted?: Interval;
}

/** A bout that was started with its behavior's key and has not ended yet. */
export interface OpenBout {
  behavior: string;
  subject: Subject;
  start: number;
}

/** What the user is looking at. Neither saved with the labels nor undoable. */
interface ViewState {
  screen: Screen;
  resultsPage?: string;
  animal: number;
  /** Whom `animal` acts on, for a pair behavior. */
  target: number;
  behavior?: string;
  selection?: Selection;
  openBouts: readonly OpenBout[];
  /** The frames that the timeline shows; not whole numbers. */
  window: Interval;
  /** The subject whose lanes are open unless the user said otherwise. */
  unfolded?: Subject;
  /** Lanes that the user opened (true) or closed (false), by lane id. */
  folds: ReadonlyMap<string, boolean>;
  /** 1 fits the picture. */
  zoom: number;
  /** The point of the picture in the middle of the player. */
  center?: readonly [number, number];
}

export const useView = create<ViewState>(() => ({
  screen: 'label',
  animal: 0,
  target: 1,
  openBouts: [],
  window: { start: 0, end: 1 },
  folds: new Map(),
  zoom: 1,
}));

export function currentBehavior(): Behavior | undefined {
  const { behavior } = useView.getState();
  return useProject.getState().behaviors.find(({ name }) => name === behavior);
}

export function useCurrentBehavior(): Behavior | undefined {
  const chosen = useView((state) => state.behavior);
  return useProject((state) => state.behaviors.find(({ name }) => name === chosen));
}

/** Whom a label of this behavior would be about now. A pair needs two animals. */
export function subjectFor(behavior: Behavior | undefined): Subject | undefined {
  const { animal, target } = useView.getState();
  if (behavior?.subject === 'scene') return 'scene';
  if (behavior?.subject !== 'pair') return animalSubject(animal);
  if (target === animal || target >= useRecording.getState().animals.length) return undefined;
  return behavior.mutual ? lowerFirst(pairSubject(animal, target)) : pairSubject(animal, target);
}

export function selectedRange(): Interval | undefined {
  const { selection } = useView.getState();
  if (!selection) return undefined;
  const head = selection.head ?? usePlayback.getState().frame;
  return { start: Math.min(selection.anchor, head), end: Math.max(selection.anchor, head) + 1 };
}

export function selectRange({ start, end }: Interval): void {
  useView.setState({ selection: { anchor: start, head: end - 1 } });
}

/** With `keepLanes`, the timeline keeps its layout: for when the pointer is on it. */
export function choose(choice: { behavior?: string; subject?: Subject }, keepLanes = false): void {
  const view = useView.getState();
  const [animal = view.animal, wanted = view.target] = animalsOf(choice.subject ?? 'scene');
  const target = wanted !== animal ? wanted : view.animal !== animal ? view.animal : Number(animal === 0);
  const behavior = choice.behavior ?? view.behavior;
  // A predicted bout belongs to one subject and behavior; a verdict on it must not land on another.
  const moved = animal !== view.animal || target !== view.target || behavior !== view.behavior;
  const selection = moved && view.selection?.predicted ? undefined : view.selection;
  useView.setState({ animal, target, behavior, selection });
  if (!keepLanes) useView.setState({ unfolded: subjectFor(currentBehavior()) });
}
