import { createElement } from 'react';
import { create } from 'zustand';
import type { EditTarget } from '../../core/labels/edits.ts';
import { firstEndingAfter, type Interval, intervalAt } from '../../core/tracks/interval.ts';
import { predictedBouts } from '../../core/tracks/prediction.ts';
import type { Span } from '../../core/tracks/track.ts';
import { formatFrames } from '../../core/words.ts';
import { editingBlocked, runsOfTrack, targetOf } from '../labeling/current.ts';
import { dropSelection, resize } from '../labeling/marking.ts';
import { NoteDialog } from '../labeling/NoteDialog.tsx';
import { goTo, seek } from '../player/transport.ts';
import { showDialog } from '../state/dialogs.ts';
import { useRecording } from '../state/recording.ts';
import { choose, selectRange, useView } from '../state/view.ts';
import { followDrag, wheelPixels } from '../ui/pointer.ts';
import { behaviorOf, currentLanes, type Lane } from './lanes.ts';
import { setWindow, zoomWindow } from './window.ts';

/** Where a bout whose edge is being dragged would end up. */
export const useResizing = create<{ range?: Interval }>(() => ({}));

const GRIP_PIXELS = 5;

const lastFrame = () => (useRecording.getState().recording?.frames ?? 1) - 1;

/** The place under the pointer, in frames and parts of a frame. Past the element's ends it stays at them. */
function positionAt(element: HTMLElement, { clientX }: MouseEvent, window = useView.getState().window): number {
  const { left, width } = element.getBoundingClientRect();
  return window.start + Math.max(0, Math.min(1, (clientX - left) / width)) * (window.end - window.start);
}

function frameAt(element: HTMLElement, event: MouseEvent): number {
  return Math.min(lastFrame(), Math.ceil(useView.getState().window.end) - 1, Math.floor(positionAt(element, event)));
}

/** Dragging past either end scrolls, by more the farther out the pointer is. */
function scrollTowards(element: HTMLElement, { clientX }: MouseEvent): void {
  const { left, right, width } = element.getBoundingClientRect();
  const { start, end } = useView.getState().window;
  const beyond = clientX < left ? clientX - left : Math.max(0, clientX - right);
  if (beyond !== 0) setWindow(start + (beyond / width / 4) * (end - start));
}

function laneAt(canvas: HTMLElement, { clientY }: MouseEvent): Lane | undefined {
  const y = clientY - canvas.getBoundingClientRect().top;
  return currentLanes().find(({ top, height }) => y >= top && y < top + height);
}

function laneTarget(lane: Lane | undefined): EditTarget | undefined {
  const behavior = lane && behaviorOf(lane);
  return behavior && 'subject' in lane ? targetOf(behavior, lane.subject) : undefined;
}

interface Grip {
  target: EditTarget;
  run: Span;
  edge: 'start' | 'end';
}

/** The edge under the pointer. Where two runs touch, it is the bout's. */
function gripAt(canvas: HTMLElement, event: MouseEvent): Grip | undefined {
  const lane = laneAt(canvas, event);
  const target = laneTarget(lane);
  if (!target || lane?.kind !== 'labels' || lane.behavior.kind === 'point' || editingBlocked()) return undefined;
  const { start, end } = useView.getState().window;
  const reach = (GRIP_PIXELS * (end - start)) / canvas.getBoundingClientRect().width;
  const position = positionAt(canvas, event);
  const runs = runsOfTrack(target);
  const first = firstEndingAfter(runs, position - reach);
  const distance = ({ run, edge }: Grip) => Math.abs(run[edge] - position);
  return runs
    .slice(first, first + 4)
    .filter((run) => run.end - run.start >= reach / 2)
    .flatMap((run) => (['start', 'end'] as const).map((edge) => ({ target, run, edge })))
    .filter((grip) => distance(grip) <= reach)
    .sort((a, b) => distance(a) - distance(b) || Number(b.run.present) - Number(a.run.present))
    .at(0);
}

function dragEdge(canvas: HTMLElement, down: PointerEvent, { target, run, edge }: Grip): void {
  const { id } = useRecording.getState();
  const finish = () => useResizing.setState({ range: undefined });
  goTo(edge === 'start' ? run.start : run.end - 1);
  followDrag(canvas, down, {
    move(event) {
      scrollTowards(canvas, event);
      const boundary = Math.round(positionAt(canvas, event));
      const range =
        edge === 'start'
          ? { start: Math.min(boundary, run.end - 1), end: run.end }
          : { start: run.start, end: Math.max(boundary, run.start + 1) };
      useResizing.setState({ range });
      seek(edge === 'start' ? range.start : range.end - 1);
    },
    drop() {
      const { range } = useResizing.getState();
      finish();
      if (range && useRecording.getState().id === id && !editingBlocked()) resize(target, run, range);
    },
    cancel: finish,
  });
}

function pressLane(canvas: HTMLElement, down: PointerEvent): void {
  if (down.button !== 0) return;
  const lane = laneAt(canvas, down);
  const grip = gripAt(canvas, down);
  const anchor = frameAt(canvas, down);
  // A selection that runs to the playhead is waiting for this click to say where it ends.
  const { selection } = useView.getState();
  const isWaiting = selection !== undefined && selection.head === undefined;
  if (lane && 'subject' in lane && !isWaiting) {
    choose({ subject: lane.subject, behavior: 'behavior' in lane ? lane.behavior.name : undefined }, true);
  }
  if (!isWaiting && !selection?.predicted) dropSelection();
  if (grip && !isWaiting) return dragEdge(canvas, down, grip);
  goTo(anchor);
  followDrag(canvas, down, {
    move(event) {
      scrollTowards(canvas, event);
      const head = frameAt(canvas, event);
      if (useView.getState().selection?.predicted) dropSelection();
      useView.setState({ selection: { anchor, head } });
      seek(head);
    },
  });
}

function noteAt(canvas: HTMLElement, event: MouseEvent) {
  const { start, end } = useView.getState().window;
  const reach = (GRIP_PIXELS * (end - start)) / canvas.getBoundingClientRect().width;
  const position = positionAt(canvas, event);
  return useRecording
    .getState()
    .labels.notes.findLast((note) => position >= note.start - reach && position < note.end + reach);
}

function boutAt(canvas: HTMLElement, event: MouseEvent): Interval | undefined {
  const lane = laneAt(canvas, event);
  if (lane?.kind === 'added' && 'track' in lane.added) return intervalAt(lane.added.track, frameAt(canvas, event));
  const target = laneTarget(lane);
  const swaps = lane?.kind === 'notes' ? useRecording.getState().labels.corrections : [];
  const bouts = lane?.kind === 'prediction' ? predictedBouts(lane.prediction) : target ? runsOfTrack(target) : swaps;
  return intervalAt<Interval>(bouts, frameAt(canvas, event));
}

function doubleClick(canvas: HTMLElement, event: MouseEvent): void {
  const note = laneAt(canvas, event)?.kind === 'notes' ? noteAt(canvas, event) : undefined;
  const bout = boutAt(canvas, event);
  if (note) showDialog(createElement(NoteDialog, { note, range: note }));
  else if (bout) selectRange(bout);
}

function hover(canvas: HTMLElement, event: PointerEvent): void {
  if (event.buttons !== 0) return;
  const lane = laneAt(canvas, event);
  const note = lane?.kind === 'notes' ? noteAt(canvas, event) : undefined;
  const curve = lane?.kind === 'signal' ? lane.signal : lane?.kind === 'added' ? lane.added : undefined;
  const value = curve && 'values' in curve ? curve.values[frameAt(canvas, event)] : NaN;
  const bout = boutAt(canvas, event);
  canvas.style.cursor = gripAt(canvas, event) ? 'ew-resize' : '';
  if (note) canvas.title = [note.tag, note.description].filter(Boolean).join(': ');
  else canvas.title = bout ? formatFrames(bout) : Number.isFinite(value) ? String(Number(value.toPrecision(3))) : '';
}

function listenToWheel(element: HTMLElement, signal: AbortSignal): void {
  const wheel = (event: WheelEvent) => {
    event.preventDefault();
    const { x, y } = wheelPixels(event);
    const { start, end } = useView.getState().window;
    const sideways = event.shiftKey ? x + y : Math.abs(x) > Math.abs(y) ? x : 0;
    if (sideways !== 0) setWindow(start + (sideways / element.clientWidth) * (end - start));
    else zoomWindow(Math.exp(-y / 350), positionAt(element, event));
  };
  element.addEventListener('wheel', wheel, { signal, passive: false });
}

export function listenToLanes(canvas: HTMLElement, signal: AbortSignal): void {
  canvas.addEventListener('pointerdown', (event) => pressLane(canvas, event), { signal });
  canvas.addEventListener('pointermove', (event) => hover(canvas, event), { signal });
  canvas.addEventListener('dblclick', (event) => doubleClick(canvas, event), { signal });
  listenToWheel(canvas, signal);
}

function listenToScrub(element: HTMLElement, signal: AbortSignal, scrub: (event: PointerEvent) => void): void {
  const press = (down: PointerEvent) => {
    if (down.button !== 0) return;
    scrub(down);
    followDrag(element, down, { move: scrub });
  };
  element.addEventListener('pointerdown', press, { signal });
}

export function listenToRuler(canvas: HTMLElement, signal: AbortSignal): void {
  listenToScrub(canvas, signal, (event) => {
    scrollTowards(canvas, event);
    seek(frameAt(canvas, event));
  });
  listenToWheel(canvas, signal);
}

export function listenToOverview(canvas: HTMLElement, signal: AbortSignal): void {
  listenToScrub(canvas, signal, (event) => {
    const position = positionAt(canvas, event, { start: 0, end: lastFrame() + 1 });
    const { start, end } = useView.getState().window;
    setWindow(position - (end - start) / 2);
    seek(position);
  });
}
