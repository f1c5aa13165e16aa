import { clip, type Interval } from '../core/tracks/interval.ts';
import { animalSubject } from '../core/tracks/subject.ts';
import { paintAll, boutsOf, type Track } from '../core/tracks/track.ts';
import type { SimulatedBehavior, Simulation, SimulationSettings } from './simulate.ts';

export interface SampleRecording extends Required<Omit<SimulationSettings, 'direct'>> {
  /** The stem of its files. */
  name: string;
  labeled: boolean;
}

const FORMAT = { frames: 1800, fps: 30, size: 640 };

/** `simulate(recording)` gives the truth behind public/sample. After any change to the simulator, `npm run sample`. */
export const SAMPLE_RECORDINGS: SampleRecording[] = [
  { name: 'simulated-1', seed: 21, animals: 3, labeled: true, ...FORMAT },
  { name: 'simulated-2', seed: 36, animals: 2, labeled: true, ...FORMAT },
  { name: 'simulated-3', seed: 74, animals: 3, labeled: true, ...FORMAT },
  { name: 'simulated-4', seed: 37, animals: 2, labeled: false, ...FORMAT },
];

/** The first is selected when the project opens. */
export const SAMPLE_BEHAVIORS: SimulatedBehavior[] = ['Grooming', 'Rearing', 'Sniffing'];
const LABELED_BEHAVIORS: SimulatedBehavior[] = ['Grooming', 'Rearing'];

/**
 * What someone might label in a first few minutes: a bout or two of each behavior (two for the first animal), and as
 * "not the behavior", the seconds after each bout and the bouts of the other behavior.
 */
export function sampleLabels({ tracks, fps }: Simulation, animal: number): Map<SimulatedBehavior, Track> {
  const truthOf = (behavior: SimulatedBehavior) => tracks.get(animalSubject(animal))?.get(behavior) ?? [];
  const firstBouts = (behavior: SimulatedBehavior) => boutsOf(truthOf(behavior)).slice(0, animal === 0 ? 2 : 1);
  const after = ({ end }: Interval) => ({ start: end + Math.round(fps / 3), end: end + 3 * fps });
  return new Map(
    LABELED_BEHAVIORS.map((behavior) => {
      const bouts = firstBouts(behavior);
      const contrasts = LABELED_BEHAVIORS.filter((other) => other !== behavior).flatMap((other) =>
        firstBouts(other).slice(0, 1),
      );
      const absences = [...bouts.map(after), ...contrasts]
        .flatMap((range) => clip(truthOf(behavior), range))
        .filter((span) => !span.present);
      return [behavior, paintAll([...bouts.map((bout) => ({ ...bout, present: true })), ...absences])];
    }),
  );
}
