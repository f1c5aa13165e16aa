import { create } from 'zustand';
import type { Command } from '../commands/command.ts';
import { useProject } from '../state/project.ts';

export const useAdjudicating = create(() => ({ isOn: false }));

/** The commands of the team's panel that is open. They exist only meanwhile, and their keys come first. */
export const usePanelCommands = create<{ commands: readonly Command[] }>(() => ({ commands: [] }));

useProject.subscribe(({ session }, before) => session !== before.session && useAdjudicating.setState({ isOn: false }));
