import { InputError } from '../../errors.ts';
import type { Pose } from '../../pose/pose.ts';
import type { FeatureSet, FeatureSubject, FeatureTable } from '../feature-set.ts';
import { framesIn } from './body.ts';
import type { MultiscaleDescription } from './description.ts';
import { measure } from './measurements.ts';
import { Scene } from './scene.ts';
import { type Signal, signalsOf } from './signals.ts';
import { Timeline } from './timeline.ts';
import { type Statistic, Windows } from './windows.ts';

interface Column {
  signal: Signal;
  statistic: Statistic;
  /** How far the window reaches to each side. */
  seconds: number;
}

const WINDOWS: Record<Signal['tier'], [Statistic, number[]][]> = {
  detail: [
    ['value', [0]],
    ['mean', [0.15, 0.5, 2]],
    ['sd', [0.15, 0.5, 2]],
  ],
  main: [
    ['value', [0]],
    ['mean', [0.15, 0.5, 2]],
    ['sd', [0.15, 0.5, 2]],
    ['min', [0.15, 0.5, 2]],
    ['max', [0.15, 0.5, 2]],
    ['change', [0.15, 0.5, 2]],
  ],
};

/** The longest window, and the most that a signal itself looks ahead or back. */
const REACH_SECONDS = [2, 0.5];

const WORDING: Record<Statistic, (signal: string, seconds: number) => string> = {
  value: (signal) => signal,
  mean: (signal, seconds) => `${signal}, mean over ±${seconds} s`,
  sd: (signal, seconds) => `${signal}, variation over ±${seconds} s`,
  min: (signal, seconds) => `${signal}, lowest within ±${seconds} s`,
  max: (signal, seconds) => `${signal}, highest within ±${seconds} s`,
  change: (signal, seconds) => `${signal}, next ${seconds} s minus last ${seconds} s`,
  before: (signal, seconds) => `${signal}, mean over the last ${seconds} s`,
  after: (signal, seconds) => `${signal}, mean over the next ${seconds} s`,
};

export function multiscaleFeatures(description: MultiscaleDescription): FeatureSet {
  const columns = signalsOf(description).flatMap((signal) =>
    WINDOWS[signal.tier].flatMap(([statistic, reaches]) => reaches.map((seconds) => ({ signal, statistic, seconds }))),
  );
  return {
    columns: columns.map(nameOf),
    keypoints: description.points,
    dimensions: description.dimensions,
    units: 'body lengths',
    table: (pose, fps, subject) => tableOf(description, columns, pose, fps, subject),
    describe(index) {
      const { signal, statistic, seconds } = columns[index];
      const keypoints = signal.of.filter((name) => description.points.includes(name));
      return { text: WORDING[statistic](signal.text, seconds), keypoints: [...new Set(keypoints)] };
    },
  };
}

function nameOf({ signal: { kind, of }, statistic, seconds }: Column): string {
  const signal = of.length > 0 ? `${kind}(${of.join(', ')})` : kind;
  return statistic === 'value' ? signal : `${signal} ${statistic} ${seconds}s`;
}

/** Prepares only what lies around the frames last asked for, and holds one signal at a time. */
function tableOf(
  description: MultiscaleDescription,
  columns: Column[],
  pose: Pose,
  fps: number,
  subject: FeatureSubject,
): FeatureTable {
  const absent = description.points.filter((name) => !pose.keypoints.includes(name));
  if (absent.length > 0) throw new InputError(`The poses lack keypoints that the features need: ${absent.join(', ')}.`);
  const measurements = measure(pose, description);
  const margin = REACH_SECONDS.reduce((sum, seconds) => sum + framesIn(seconds, fps), 2);
  let current: { timeline: Timeline; scene: Scene; windows: Windows; signal?: Signal } | undefined;
  return {
    frames: pose.frames,
    read(index, frames, out) {
      if (!current?.timeline.serves(frames)) {
        const timeline = new Timeline(frames, margin);
        const scene = new Scene({ pose, fps, description, measurements, timeline }, subject);
        current = { timeline, scene, windows: new Windows(timeline.length) };
      }
      const { signal, statistic, seconds } = columns[index];
      if (current.signal !== signal) current.windows.load(signal.compute(current.scene));
      current.signal = signal;
      current.windows.read(statistic, framesIn(seconds, fps), current.timeline.positions, out);
    },
  };
}
