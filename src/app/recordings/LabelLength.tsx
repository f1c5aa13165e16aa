import { useQuery } from '@tanstack/react-query';
import { TriangleAlert } from 'lucide-react';
import { useState } from 'react';
import { shiftLabels } from '../../core/labels/retime.ts';
import { formatCount } from '../../core/words.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { editLabels } from '../labeling/edit.ts';
import { closeDialog, showDialog } from '../state/dialogs.ts';
import { currentSession, useProject } from '../state/project.ts';
import type { OpenRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Field, NumberInput } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { changeRecording } from './RecordingDialog.tsx';

/** `labeled` is the length that the label file gives, where it is not the recording's. */
export function ShiftDialog({ recording: { files, frames }, labeled }: { recording: OpenRecording; labeled?: number }) {
  const [offset, setOffset] = useState(0);
  function shift(): void {
    if (offset !== 0)
      editLabels(`Shifted the labels by ${offset} frames`, {}, (labels) => shiftLabels(labels, offset, frames));
    if (labeled !== undefined) changeRecording(files.id, { checkedLabelFrames: labeled }, '').catch(reportError);
    closeDialog();
  }
  const submit = (
    <Button look="primary" type="submit">
      {offset === 0 ? 'Leave them' : 'Shift'}
    </Button>
  );
  return (
    <Dialog title="Shift the labels" onSubmit={shift} actions={submit}>
      <Field
        label="Offset in frames"
        hint="All of this recording's labels and notes move, and those that leave it are cleared. Undo takes it back."
      >
        <NumberInput value={offset} onChange={setOffset} />
      </Field>
      {labeled !== undefined && (
        <div className="fields">
          <Button onClick={() => setOffset(0)}>Same first frame</Button>
          <Button onClick={() => setOffset(frames - labeled)}>Same last frame</Button>
        </div>
      )}
    </Dialog>
  );
}

/** Warns of labels that were made on a longer or shorter copy of the recording. */
export function LabelLengthNotice({ recording }: { recording: OpenRecording }) {
  const { files, facts, frames } = recording;
  const checked = useProject(({ index }) => settingsOf(index.settings, files.id).checkedLabelFrames);
  const { data: labeled } = useQuery({
    queryKey: ['label length', files.id],
    gcTime: 0,
    queryFn: () => currentSession().reader.call((api) => api.labeledLength(currentSession().ref, files.id)),
  });
  // Labeling past the end of the pose file lengthens the label file, up to the video's end.
  const fits = labeled && labeled >= (facts.pose?.frames ?? frames) && labeled <= frames;
  if (!labeled || fits || labeled === checked || facts.poseProblem || facts.videoProblem) return null;
  return (
    <div className="banner warning" role="alert">
      <TriangleAlert size={15} />
      <p className="grow">
        The labels were made on {formatCount(labeled)} frames, and this recording has {formatCount(frames)}.
      </p>
      <Button onClick={() => showDialog(<ShiftDialog recording={recording} labeled={labeled} />)}>Shift labels…</Button>
    </div>
  );
}
