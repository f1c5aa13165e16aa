import { InputError } from '../../errors.ts';
import type { Pose } from '../../pose/pose.ts';
import type { FeatureSet, FeatureSubject, FeatureTable } from '../feature-set.ts';
import { framesIn, signalReach } from './body.ts';
import { type Column, columnsOf, nameOf, textOf, WINDOWS } from './columns.ts';
import type { MultiscaleDescription } from './description.ts';
import { measure } from './measurements.ts';
import { Scene } from './scene.ts';
import type { Signal } from './signal.ts';
import { Timeline } from './timeline.ts';
import { Windows } from './windows.ts';

export function multiscaleFeatures(description: MultiscaleDescription): FeatureSet {
  const columns = columnsOf(description);
  return {
    columns: columns.map(nameOf),
    keypoints: description.points,
    dimensions: description.dimensions,
    units: 'body lengths',
    table: (pose, fps, subject) => tableOf(description, columns, pose, fps, subject),
    ignoresTarget: (index) => !columns[index].social,
    describe(index) {
      const keypoints = columns[index].signal.of.filter((name) => description.points.includes(name));
      return { text: textOf(columns[index]), keypoints: [...new Set(keypoints)] };
    },
  };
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
  const [shortMargin, longMargin] = [WINDOWS.main, WINDOWS.key].map(
    (reaches) => framesIn(Math.max(...Object.values(reaches).flat()), fps) + signalReach(fps),
  );
  const viewOf = (timeline: Timeline): View => ({
    timeline,
    scene: new Scene({ pose, fps, description, measurements, timeline }, subject),
    windows: new Windows(timeline.length),
  });
  let views: { short: View; long: View } | undefined;
  return {
    frames: pose.frames,
    read(index, frames, out) {
      if (!views?.long.timeline.serves(frames)) {
        // Around scattered frames the long windows take in far more, which only the key signals should pay for.
        const [short, long] = [new Timeline(frames, shortMargin), viewOf(new Timeline(frames, longMargin))];
        views = { long, short: short.length < 0.7 * long.timeline.length ? viewOf(short) : long };
      }
      const { signal, statistic, seconds } = columns[index];
      const view = signal.tier === 'key' ? views.long : views.short;
      if (view.signal !== signal) view.windows.load(signal.compute(view.scene));
      view.signal = signal;
      view.windows.read(statistic, framesIn(seconds, fps), view.timeline.positions, out);
    },
  };
}

interface View {
  timeline: Timeline;
  scene: Scene;
  windows: Windows;
  /** The one that `windows` holds. */
  signal?: Signal;
}
