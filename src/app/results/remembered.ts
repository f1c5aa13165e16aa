import { useState } from 'react';
import { useProject } from '../state/project.ts';

/** Where the user was in each list, so that the way back from the player leads to the same place. */
export const places = new Map<string, unknown>();

useProject.subscribe(({ session }, before) => session !== before.session && places.clear());

/** State that outlives its component. It starts again when `key` changes. */
export function useRemembered<T>(key: string, initial: T): [T, (value: T) => void] {
  const [latest, setLatest] = useState<{ key: string; value: T }>();
  const value = latest?.key === key ? latest.value : ((places.get(key) as T | undefined) ?? initial);
  return [
    value,
    (next) => {
      places.set(key, next);
      setLatest({ key, value: next });
    },
  ];
}
