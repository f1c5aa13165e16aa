import { create } from 'zustand';
import type { BoutRef } from '../../core/bouts/bout.ts';
import { withLeadIn } from '../labeling/current.ts';
import { visit } from '../learning/go-to.ts';
import { pause, playRange } from '../player/transport.ts';
import { usePlayback } from '../state/playback.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { choose, type Screen, useView } from '../state/view.ts';
import { announce, reportError } from '../ui/toasts.ts';

interface Browsing {
  title: string;
  bouts: readonly BoutRef[];
  at: number;
  from: Screen;
}

/** The bouts behind a number or a mark, while the user goes through them in the player. */
export const useBrowsing = create<{ list?: Browsing }>(() => ({}));

useProject.subscribe(({ session }, before) => session !== before.session && useBrowsing.setState({ list: undefined }));

/** Opens one of `bouts` in the player, with a bar for the others and for the way back. */
export function openBouts(title: string, bouts: readonly BoutRef[], at = 0): void {
  if (bouts.length === 0) return announce('There are no frames behind this.');
  showBout({ title, bouts, at, from: useView.getState().screen }).catch(reportError);
}

async function showBout(list: Browsing): Promise<void> {
  useBrowsing.setState({ list });
  const bout = list.bouts[list.at];
  if (useProject.getState().behaviors.some(({ name }) => name === bout.behavior)) choose({ behavior: bout.behavior });
  await visit(bout.recording, bout);
  if (useBrowsing.getState().list === list && useRecording.getState().id === bout.recording) {
    playRange(withLeadIn(bout), true);
  }
}

export async function stepBouts(direction: 1 | -1): Promise<void> {
  const { list } = useBrowsing.getState();
  if (list) await showBout({ ...list, at: (list.at + direction + list.bouts.length) % list.bouts.length });
}

export function stopBrowsing(goBack: boolean): void {
  const { list } = useBrowsing.getState();
  pause();
  usePlayback.setState({ loop: undefined });
  useBrowsing.setState({ list: undefined });
  useView.setState({ selection: undefined, ...(goBack && list && { screen: list.from }) });
}
