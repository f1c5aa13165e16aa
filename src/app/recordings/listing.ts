import { create } from 'zustand';
import type { RecordingFiles } from '../../project/pairing.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { announce } from '../ui/toasts.ts';
import { showRecording } from './show-recording.ts';

export const FILTERS = { all: 'All', labeled: 'Labeled', unlabeled: 'Unlabeled', problems: 'Problems' };

export type Filter = keyof typeof FILTERS;

interface Listing {
  search: string;
  filter: Filter;
  /** The recordings that pass both, as the list last showed them. */
  order: { current: readonly RecordingFiles[] };
}

export const useListing = create<Listing>(() => ({ search: '', filter: 'all', order: { current: [] } }));

/** Goes to the next one in the list, also when the one on screen has just dropped out of it. */
export function goToRecording(direction: 1 | -1): void {
  const { recordings } = useProject.getState().index;
  const listed = new Set(useListing.getState().order.current);
  const at = recordings.findIndex(({ id }) => id === useRecording.getState().id);
  const ahead = direction > 0 ? recordings.slice(at + 1) : recordings.slice(0, at).reverse();
  const next = ahead.find((files) => listed.has(files));
  if (next) void showRecording(next.id);
  else announce(`This is the ${direction > 0 ? 'last' : 'first'} recording in the list.`);
}

const MIN_SHARED_START = 16;
const sharedStarts = new WeakMap<readonly RecordingFiles[], string>();

/** An id without the long start that all recordings have, up to a whole word. */
export function shortName(recordings: readonly RecordingFiles[], id: string): string {
  if (!sharedStarts.has(recordings)) {
    let shared = recordings.length > 1 ? id : '';
    for (const other of recordings) while (!other.id.startsWith(shared)) shared = shared.slice(0, -1);
    sharedStarts.set(recordings, shared.replace(/[\p{L}\p{N}]+$/u, ''));
  }
  const { length } = sharedStarts.get(recordings) ?? '';
  return length >= MIN_SHARED_START ? `…${id.slice(length)}` : id;
}
