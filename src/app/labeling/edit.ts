import { revertChanges } from '../../core/labels/changes.ts';
import type { Edit } from '../../core/labels/history.ts';
import type { Labels } from '../../core/labels/labels.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { formatFrames } from '../../core/words.ts';
import { goTo } from '../player/transport.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { isMutual } from '../social/mutual.ts';
import { usePlayback } from '../state/playback.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { pushStep, type Step } from '../state/undo.ts';
import { choose, useView } from '../state/view.ts';
import { subjectName } from '../ui/format.ts';

/** Where an edit was made, so that undoing it can show the place. */
export interface Place {
  behavior?: string;
  subject?: Subject;
  range?: Interval;
}

function describe(action: string, { behavior, subject, range }: Place): string {
  const who = subject && subjectName(useRecording.getState().animals, subject, isMutual(behavior));
  return [action, who, range && formatFrames(range)].filter(Boolean).join(', ');
}

/** Changes the labels of the recording on screen, as one undo step. Returns whether anything changed. */
export function editLabels(action: string, place: Place, change: (labels: Labels) => Labels): boolean {
  const { id } = useRecording.getState();
  if (id === undefined) return false;
  const what = describe(action, place);
  const edit = currentSession().labels.edit(id, what, change);
  if (edit) pushStep(stepFor(id, edit, what, place, 'Undid'));
  return Boolean(edit);
}

/** The step names its recording, so it can never land in another that has been opened since. */
function stepFor(id: string, edit: Edit, what: string, place: Place, verb: 'Undid' | 'Redid'): Step {
  return {
    what,
    async reverse() {
      const { labels } = currentSession();
      if (useProject.getState().index.recordings.some((recording) => recording.id === id)) await showRecording(id);
      await labels.load(id);
      const opposite = labels.edit(id, `${verb}: ${what}`, (now) => revertChanges(now, edit.changes));
      if (useRecording.getState().id === id) reveal(place);
      return opposite && stepFor(id, opposite, what, place, verb === 'Undid' ? 'Redid' : 'Undid');
    },
  };
}

function reveal({ behavior, subject, range }: Place): void {
  useView.setState({ screen: 'label', selection: undefined });
  usePlayback.setState({ loop: undefined });
  choose({ behavior: useProject.getState().behaviors.find(({ name }) => name === behavior)?.name, subject });
  const { frame } = usePlayback.getState();
  if (range) goTo(frame >= range.start && frame < range.end ? frame : range.start);
}
