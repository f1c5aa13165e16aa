import { create } from 'zustand';
import { useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';

export type Panel = 'filter' | 'rule';

const useOpened = create<{ panel?: Panel }>(() => ({}));

useProject.subscribe((now, before) => now.session !== before.session && closePanel());

/** What takes the place of the model's panel on the Label screen. */
export const usePanel = (): Panel | undefined => useOpened((state) => state.panel);

export function openPanel(panel: Panel): void {
  useOpened.setState({ panel });
  useView.setState({ screen: 'label' });
}

export function closePanel(): void {
  useOpened.setState({ panel: undefined });
}
