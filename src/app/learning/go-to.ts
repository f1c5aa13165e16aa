import type { Interval } from '../../core/tracks/interval.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { goTo } from '../player/transport.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { useRecording } from '../state/recording.ts';
import { choose, selectRange, useView } from '../state/view.ts';
import { revealRange } from '../timeline/window.ts';

/** Shows a recording on the Label screen and, if given, selects a stretch of one subject, ready to be labeled. */
export async function visit(recording: string, stretch?: Interval & { subject: Subject }): Promise<void> {
  endOpenBouts();
  useView.setState({ screen: 'label' });
  await showRecording(recording);
  const now = useRecording.getState();
  if (!stretch || now.id !== recording || !now.recording) return;
  choose({ subject: stretch.subject });
  goTo(stretch.start);
  revealRange(stretch);
  selectRange(stretch);
}
