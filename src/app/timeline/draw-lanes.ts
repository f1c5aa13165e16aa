import type { Behavior } from '../../core/labels/behavior.ts';
import { type Labels, trackOf } from '../../core/labels/labels.ts';
import { clip, firstEndingAfter, type Interval, subtract, union } from '../../core/tracks/interval.ts';
import { predictedBouts, type Prediction } from '../../core/tracks/prediction.ts';
import { animalsOf, kindOf, type Subject } from '../../core/tracks/subject.ts';
import { boutsOf, type Track } from '../../core/tracks/track.ts';
import { usePlayback } from '../state/playback.ts';
import { showsPredictions } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { type Signal, useRecording } from '../state/recording.ts';
import { currentBehavior, subjectFor, useView } from '../state/view.ts';
import { sizeOf } from '../ui/live.ts';
import { noteColor } from '../jabs/note-color.ts';
import { inkOn, legible, surface, theme } from '../ui/theme.ts';
import { drawAdded } from './draw-added.ts';
import { drawFolded } from './draw-folded.ts';
import { watchView } from './in-view.ts';
import { behaviorOf, currentLanes, type Lane } from './lanes.ts';
import { repainter } from './repaint.ts';
import {
  columnsOf,
  drawCurve,
  drawGaps,
  drawTrack,
  fillBars,
  framesOf,
  inset,
  outlineBars,
  type Strip,
  xOf,
} from './strip.ts';
import { ticksOf } from './ticks.ts';

function drawPoints(strip: Strip, track: Track, color: string): void {
  const { context, top, height, window } = strip;
  fillBars(inset(strip, Math.round(height * 0.27)), track, surface().absent, ({ present }) => !present);
  const diamonds = new Path2D();
  const [middle, radius] = [top + height / 2, Math.min(6, height / 2)];
  let lastX = -Infinity;
  for (const { start, end, present } of clip(track, { start: Math.floor(window.start), end: Math.ceil(window.end) })) {
    for (let frame = start; present && frame < end; frame++) {
      const x = xOf(strip, frame + 0.5);
      if (x - lastX < 2) continue;
      lastX = x;
      diamonds.moveTo(x - radius, middle);
      diamonds.lineTo(x, middle - radius);
      diamonds.lineTo(x + radius, middle);
      diamonds.lineTo(x, middle + radius);
    }
  }
  context.fillStyle = legible(color);
  context.fill(diamonds);
}

function drawLabels(strip: Strip, behavior: Behavior, subject: Subject): void {
  const track = trackOf(useRecording.getState().tracks, behavior.name, subject);
  (behavior.kind === 'point' ? drawPoints : drawTrack)(strip, track, behavior.color);
  const { frame } = usePlayback.getState();
  for (const { start, ...bout } of useView.getState().openBouts) {
    if (bout.behavior !== behavior.name || bout.subject !== subject) continue;
    fillBars(
      strip,
      [{ start: Math.min(start, frame), end: Math.max(start, frame) + 1 }],
      `${legible(behavior.color)}99`,
    );
  }
}

/** The labeled frames that the model gets wrong. */
function disagreement(prediction: Prediction, track: Track): Interval[] {
  const bouts = predictedBouts(prediction);
  const missed = subtract(boutsOf(track), bouts).filter(({ start }) => prediction.states[start] === 0);
  return union([...missed, ...boutsOf(track, false).flatMap((absent) => clip(bouts, absent))]);
}

function drawPrediction(lane: Strip, { name, color }: Behavior, subject: Subject, prediction: Prediction): void {
  const strip = inset(lane, 3, 2);
  const { context } = strip;
  outlineBars(strip, predictedBouts(prediction), color);
  const curve = inset(strip, 3);
  context.fillStyle = surface().guide;
  const thresholdY = Math.round(curve.top + curve.height * (1 - (prediction.threshold ?? 0.5)));
  const [from, to] = columnsOf(strip);
  for (let x = from - (from % 8); x < to; x += 8) context.fillRect(x, thresholdY, 3, 1);
  drawCurve(curve, prediction.probability, [0, 1], surface().curve);
  const track = trackOf(useRecording.getState().tracks, name, subject);
  const { start, end } = framesOf(lane);
  const inView = track.slice(firstEndingAfter(track, start), firstEndingAfter(track, end) + 1);
  fillBars({ ...lane, height: 2 }, disagreement(prediction, inView), surface().danger);
}

const ranges = new WeakMap<Float32Array, readonly [number, number]>();

/** From the smallest to nearly the largest value, so that one spike does not flatten the rest. */
export function rangeOfSignal({ values }: Signal): readonly [number, number] {
  const known = ranges.get(values);
  if (known) return known;
  const step = Math.ceil(values.length / 5000);
  const sorted = values.filter((value, i) => i % step === 0 && Number.isFinite(value)).sort();
  const range = [
    sorted.at(Math.floor(sorted.length * 0.002)) ?? 0,
    sorted.at(Math.floor(sorted.length * 0.998)) ?? 1,
  ] as const;
  ranges.set(values, range);
  return range;
}

function drawNotes(strip: Strip, { notes, corrections }: Labels): void {
  const { context, top, height, window } = strip;
  context.font = `500 11px ${theme.font}`;
  context.textBaseline = 'middle';
  const swaps = corrections.map((range) => ({
    ...range,
    tag: 'identities swapped',
    color: '#4b5058',
    description: '',
  }));
  for (const { start, end, tag, color, description } of [...swaps, ...notes]) {
    if (end <= window.start || start >= window.end) continue;
    const left = Math.max(0, xOf(strip, start));
    const width = Math.max(3, Math.min(strip.width, xOf(strip, end)) - left);
    context.fillStyle = noteColor(color);
    context.fillRect(left, top, width, height);
    const fits = (text: string) => context.measureText(text).width < width - 8;
    const text = [description && `${tag}: ${description}`, tag].find((candidate) => candidate && fits(candidate));
    context.fillStyle = text ? inkOn(noteColor(color)) : surface().muted;
    context.fillText(text ?? tag, text ? left + 4 : left + width + 4, top + height / 2 + 0.5);
  }
}

function drawLane(strip: Strip, lane: Lane): void {
  const { gaps, labels } = useRecording.getState();
  const behavior = behaviorOf(lane);
  if (lane.kind === 'added') return drawAdded(strip, lane.added);
  if (lane.kind === 'notes') return drawNotes(inset(strip, 2), labels);
  if (lane.kind === 'signal')
    return drawCurve(inset(strip, 3), lane.signal.values, rangeOfSignal(lane.signal), surface().signal);
  if (lane.kind === 'prediction') drawPrediction(strip, lane.behavior, lane.subject, lane.prediction);
  if (lane.kind === 'group') return drawFolded(inset(strip, 2), lane.of);
  const isClosedPair = lane.kind === 'subject' && !lane.open && kindOf(lane.subject) === 'pair';
  if (isClosedPair) drawFolded(inset(strip, 2), 'pair', lane.subject, behavior);
  if (behavior) drawLabels(inset(strip, isClosedPair ? 2 : lane.kind === 'subject' ? 5 : 3), behavior, lane.subject);
  if (lane.kind === 'subject' && lane.open) return;
  for (const animal of animalsOf(lane.subject)) drawGaps(strip, gaps[animal] ?? []);
}

function drawLanes(whole: Strip, lanes: readonly Lane[]): void {
  const { context, window, width, height } = whole;
  const chosen = currentBehavior();
  const subject = subjectFor(chosen);
  context.fillStyle = surface().panel;
  context.fillRect(0, 0, width, height);
  const strips = lanes.map((lane) => ({ ...whole, top: lane.top, height: lane.height - 1 }));
  lanes.forEach((lane, i) => {
    if (lane.kind === 'subject' && lane.open) return;
    const isChosen = lane.kind === 'labels' && lane.behavior === chosen && lane.subject === subject;
    context.fillStyle = isChosen ? surface().activeLane : surface().lane;
    context.fillRect(0, strips[i].top, width, strips[i].height);
  });
  context.fillStyle = surface().grid;
  for (const { frame } of ticksOf(window, width, useRecording.getState().recording?.fps ?? 30)) {
    context.fillRect(Math.round(xOf(whole, frame)), 0, 1, height);
  }
  lanes.forEach((lane, i) => drawLane(strips[i], lane));
}

export function lanesDrawing(canvas: HTMLCanvasElement, redraw: () => void) {
  const repaint = repainter(canvas);
  const { shows, stop } = watchView(canvas.parentElement!, redraw);
  return {
    dispose: stop,
    draw() {
      const size = sizeOf(canvas);
      if (!size) return;
      const lanes = currentLanes().filter(shows);
      const { window, openBouts } = useView.getState();
      const { tracks, labels, gaps, recording, predictions } = useRecording.getState();
      const chosen = currentBehavior();
      const growing = openBouts.length > 0 && usePlayback.getState().frame;
      const view = [...lanes, chosen, subjectFor(chosen), openBouts, growing];
      const folded = [predictions, showsPredictions(), useProject.getState().behaviors];
      const inputs = [...view, labels.notes, labels.corrections, gaps, recording?.fps, ...folded];
      repaint({ size, window, tracks, inputs, paint: (whole) => drawLanes(whole, lanes) });
    },
  };
}
