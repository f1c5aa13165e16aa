import { z } from 'zod';
import { usePlayback } from '../state/playback.ts';
import type { Session } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { recall, remember } from '../state/remembered.ts';
import { useView } from '../state/view.ts';

// Where the user was in each project, kept in the browser since it is theirs and not the project's.

const position = z.object({ id: z.string(), frame: z.int(), animal: z.int().nonnegative() });

const place = z.object({
  formatVersion: z.literal(1),
  recording: z.string().optional(),
  behavior: z.string().optional(),
  positions: z.array(position),
});

const MAX_POSITIONS = 500;
const SAVE_DELAY_MS = 300;

const storageKey = (projectKey: string) => `boutline.place.${projectKey}`;

export function lastPlace(projectKey: string): z.infer<typeof place> {
  return recall(storageKey(projectKey), place) ?? { formatVersion: 1, positions: [] };
}

export function savePlace(projectKey: string): void {
  const { id, recording } = useRecording.getState();
  if (id === undefined || !recording) return;
  const { animal, behavior } = useView.getState();
  const others = lastPlace(projectKey).positions.filter((other) => other.id !== id);
  const positions = [{ id, frame: usePlayback.getState().frame, animal }, ...others].slice(0, MAX_POSITIONS);
  remember(storageKey(projectKey), { formatVersion: 1, recording: id, behavior, positions });
}

export function rememberPlaces({ key, signal }: Session): void {
  let timer: number | undefined;
  const saveSoon = () => {
    timer ??= window.setTimeout(() => {
      timer = undefined;
      if (!signal.aborted) savePlace(key);
    }, SAVE_DELAY_MS);
  };
  for (const store of [usePlayback, useView]) signal.addEventListener('abort', store.subscribe(saveSoon));
  addEventListener('pagehide', () => savePlace(key), { signal });
}
