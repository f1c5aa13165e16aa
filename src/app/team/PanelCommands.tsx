import { type ReactNode, useLayoutEffect } from 'react';
import type { Command } from '../commands/command.ts';
import { usePanelCommands } from './modes.ts';

/** Has `commands` exist for as long as it is there, and shows its children once they do. Memoize `commands`. */
export function PanelCommands({ commands, children }: { commands: readonly Command[]; children: ReactNode }) {
  const areListed = usePanelCommands((state) => state.commands === commands);
  useLayoutEffect(() => {
    usePanelCommands.setState({ commands });
    return () => usePanelCommands.setState({ commands: [] });
  }, [commands]);
  return areListed && children;
}
