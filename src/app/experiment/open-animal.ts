import { animalSubject } from '../../core/tracks/subject.ts';
import type { PlanResult } from '../../project/experiment/result.ts';
import { openBouts, useBrowsing } from '../bouts/browsing.ts';
import { useView } from '../state/view.ts';
import { useExperiment } from './view.ts';

const TITLE = 'Animals of the experiment';

// A bout is opened selected. Here that is a whole recording, which one stray key would label.
useView.subscribe(({ selection }) => {
  const { list } = useBrowsing.getState();
  const whole = list?.title === TITLE && list.bouts[list.at];
  if (whole && selection?.anchor === whole.start && selection.head === whole.end - 1)
    useView.setState({ selection: undefined });
});

/** Plays an animal's recording with the plan's lanes, and a bar that leads to the other animals and back. */
export function openAnimal({ animals }: PlanResult, which: { recording: string; animal: number }): void {
  const bouts = animals.map(({ recording, animal, start, end }) => ({
    recording,
    subject: animalSubject(animal),
    start,
    end,
  }));
  const at = animals.findIndex(({ recording, animal }) => recording === which.recording && animal === which.animal);
  useExperiment.setState({ showsLanes: true });
  openBouts(TITLE, bouts, Math.max(0, at));
}
