import { useLayoutEffect } from 'react';

/** What a screen's keys do. Its views offer the actions, so that the commands can be listed without loading any view. */
export function offeredActions<Actions extends object>() {
  const offered = new Set<Actions>();
  return {
    current: (): Partial<Actions> => Object.assign({}, ...offered),
    /** Offers actions for as long as a view is on screen. */
    useOffer(actions: Actions): void {
      useLayoutEffect(() => {
        offered.add(actions);
        return () => void offered.delete(actions);
      }, [actions]);
    },
  };
}
