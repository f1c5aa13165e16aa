import { centers, meanConfidence, nearestDistance, speedOf } from '../../core/pose/signals.ts';
import type { Pose } from '../../core/pose/pose.ts';
import { usePreferences } from '../state/preferences.ts';
import { type Signal, useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';

interface BuiltInSignal {
  id: string;
  name: string;
  compute(pose: Pose, animal: number, fps: number): Float32Array;
  unit?(length: string): string;
}

export const BUILT_IN_SIGNALS: BuiltInSignal[] = [
  {
    id: 'speed',
    name: 'Speed',
    unit: (length) => `${length}/s`,
    compute: (pose, animal, fps) => speedOf(centers(pose, animal), fps),
  },
  { id: 'nearest', name: 'Nearest animal', unit: (length) => length, compute: nearestDistance },
  { id: 'confidence', name: 'Pose confidence', compute: meanConfidence },
];

const computed = new WeakMap<Pose, Map<string, Signal>>();

/** The signals that have a lane: the built-in ones, for the subject, then those that other features added. */
export function shownSignals(): Signal[] {
  const { pose, recording, signals } = useRecording.getState();
  const { animal } = useView.getState();
  if (!pose || !recording || animal >= pose.animals.length) return [...signals];
  const known = computed.get(pose) ?? new Map<string, Signal>();
  computed.set(pose, known);
  const chosen = BUILT_IN_SIGNALS.filter(({ id }) => usePreferences.getState().signalLanes.includes(id));
  const builtIn = chosen.map(({ id, name, unit, compute }) => {
    const key = `${id} ${animal} ${recording.fps}`;
    const title = unit ? `${name}, ${unit(pose.cmPerPixel ? 'cm' : 'px')}` : name;
    const signal = known.get(key) ?? { id, name: title, values: compute(pose, animal, recording.fps) };
    known.set(key, signal);
    return signal;
  });
  return [...builtIn, ...signals];
}

export function toggleSignal(id: string): void {
  if (!BUILT_IN_SIGNALS.some((signal) => signal.id === id)) {
    return useRecording.setState(({ signals }) => ({ signals: signals.filter((signal) => signal.id !== id) }));
  }
  usePreferences.setState(({ signalLanes }) => ({
    signalLanes: signalLanes.includes(id) ? signalLanes.filter((other) => other !== id) : [...signalLanes, id],
  }));
}
