import { create } from 'zustand';
import { useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';

export const STEPS = ['Tracks', 'Zones', 'Measures', 'Groups', 'Figures', 'YAML'] as const;

export type Step = (typeof STEPS)[number];

export const useExperiment = create<{ step: Step; showsLanes: boolean }>(() => ({ step: 'Tracks', showsLanes: false }));

useProject.subscribe(
  ({ session }, before) => session !== before.session && useExperiment.setState(useExperiment.getInitialState()),
);

export function showStep(step: Step): void {
  useExperiment.setState({ step });
  useView.setState({ screen: 'results', resultsPage: 'experiment' });
}

export function showLanes(): void {
  useExperiment.setState({ showsLanes: true });
  useView.setState({ screen: 'label' });
}
