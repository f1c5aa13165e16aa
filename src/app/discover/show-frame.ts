import type { BoutRef } from '../../core/bouts/bout.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { withLeadIn } from '../labeling/current.ts';
import { goTo, playRange } from '../player/transport.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { usePlayback } from '../state/playback.ts';
import { useRecording } from '../state/recording.ts';
import { choose } from '../state/view.ts';
import { revealRange } from '../timeline/window.ts';

/** Puts a frame in the player, without leaving the screen. False if another recording was asked for meanwhile. */
export async function showFrame(recording: string, subject: Subject, frame: number): Promise<boolean> {
  await showRecording(recording);
  const now = useRecording.getState();
  if (now.id !== recording || !now.recording) return false;
  choose({ subject });
  usePlayback.setState({ loop: undefined });
  goTo(frame);
  revealRange({ start: frame, end: frame + 1 });
  return true;
}

export function playBout(bout: BoutRef): void {
  void showFrame(bout.recording, bout.subject, bout.start).then(
    (isShown) => isShown && playRange(withLeadIn(bout), false),
  );
}
