import type { FeatureTable } from '../feature-set.ts';
import { type Column, type Family, OPERATIONS } from './columns.ts';
import type { Feature } from './feature.ts';
import { type Focus, presence, Scene, type Series } from './scene.ts';
import { windowSpectra } from './spectrum.ts';
import { circularStatistics, windowStatistics } from './statistics.ts';
import type { Windows } from './window-kernels.ts';

/** Keeps the rows of results from all falling on the same lines of the processor's cache. */
const STAGGER = 16;

/** The frames within `reach` of any of `frames`, and where each of `frames` is among them. */
function surround(frames: Int32Array, reach: number): { around: Int32Array; centers: Int32Array } {
  const centers = new Int32Array(frames.length).fill(reach);
  for (let i = 1; i < frames.length; i++)
    centers[i] = centers[i - 1] + Math.min(frames[i] - frames[i - 1], 2 * reach + 1);
  const around = new Int32Array(centers[frames.length - 1] + reach + 1);
  for (let i = 0, at = 0; i < frames.length; i++)
    for (; at <= centers[i] + reach; at++) around[at] = frames[i] + at - centers[i];
  return { around, centers };
}

function pick(series: Series, centers: Int32Array, out: Float32Array): void {
  for (let i = 0; i < centers.length; i++) out[i] = series[centers[i]];
}

/** The work for one list of frames. It holds the latest feature and the latest family of operations on it. */
class Reading {
  private readonly frames: Int32Array;
  private readonly isOneRun: boolean;
  private readonly scene: Scene;
  private readonly windows: Windows;
  private latest?: { feature: Feature; series: Series; family?: Family };

  constructor(focus: Focus, frames: Int32Array, radius: number) {
    // Speeds at a window's edge need one frame more.
    const { around, centers } = surround(frames, radius + 1);
    const stride = frames.length + STAGGER;
    this.frames = frames.slice();
    this.isOneRun = frames[frames.length - 1] - frames[0] === frames.length - 1;
    this.scene = new Scene(focus, around);
    const results = new Float32Array(OPERATIONS.spectrum.length * stride);
    this.windows = { centers, radius, stride, results, scratch: new Float64Array(3 * around.length) };
  }

  isOf(frames: Int32Array): boolean {
    const own = this.frames;
    if (frames.length !== own.length) return false;
    if (this.isOneRun) return frames[0] === own[0] && frames[own.length - 1] === own[own.length - 1];
    for (let i = 0; i < own.length; i++) if (frames[i] !== own[i]) return false;
    return true;
  }

  read({ feature, window }: Column, out: Float32Array): void {
    const { scene, windows } = this;
    const { centers, results, stride } = windows;
    if (this.latest?.feature !== feature) this.latest = { feature, series: feature.compute(scene) };
    const { series, family } = this.latest;
    if (!window) return pick(series, centers, out);
    if (window.family !== family) {
      if (window.family === 'statistics') windowStatistics(series, windows);
      else if (window.family === 'spectrum') windowSpectra(series, windows);
      else circularStatistics(series, scene.once(presence), feature.module === 'angles', windows);
      this.latest.family = window.family;
    }
    out.set(results.subarray(window.operation * stride, window.operation * stride + centers.length));
  }
}

/** Quickest when all the columns wanted are read in ascending order at one list of frames, before the next list. */
export function tableOf(focus: Focus, columns: readonly Column[], radius: number): FeatureTable {
  let reading: Reading | undefined;
  return {
    frames: focus.pose.frames,
    read(index, frames, out) {
      if (frames.length === 0) return;
      if (!reading?.isOf(frames)) reading = new Reading(focus, frames, radius);
      reading.read(columns[index], out);
    },
  };
}
