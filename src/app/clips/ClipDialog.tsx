import { useState } from 'react';
import type { Interval } from '../../core/tracks/interval.ts';
import { formatCount, formatFrames } from '../../core/words.ts';
import { MAX_SAVED_FRAMES } from '../../project/clips/place.ts';
import { withinVideo } from '../../project/clips/plan.ts';
import { closeDialog, showDialog } from '../state/dialogs.ts';
import type { OpenRecording } from '../state/recording.ts';
import { useCurrentBehavior } from '../state/view.ts';
import { SourceSelect } from '../tasks/SourceSelect.tsx';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Field, NumberInput } from '../ui/Field.tsx';
import { SavedClips } from './SavedClips.tsx';
import { ClipChoices, useClipSaving, useMarksBehavior } from './saving.tsx';

function lengthProblem(frames: number): string | undefined {
  if (frames <= 0) return 'The video has no pictures for these frames.';
  if (frames <= MAX_SAVED_FRAMES) return undefined;
  return `The app saves up to ${formatCount(MAX_SAVED_FRAMES)} frames. For more, run “boutline postprocess create-snippet”.`;
}

function ClipDialog({ recording, range }: { recording: OpenRecording; range: Interval }) {
  const { files, video, offset, fps } = recording;
  const behavior = useCurrentBehavior()?.name;
  const [pad, setPad] = useState(0);
  const [source, setSource] = useState('reviewed');
  const marks = useMarksBehavior();
  const { work, saved, save } = useClipSaving();
  const padded = { start: Math.max(0, range.start - pad), end: range.end + pad };
  const clip = { recording: files.id, ...withinVideo(padded, video?.info.frames ?? 0, offset) };
  const problem = lengthProblem(clip.end - clip.start);
  const blocked = work.progress ? 'The clip is being written.' : problem;
  const submit = () => !blocked && save({ clips: [clip] }, behavior === undefined ? undefined : { behavior, source });
  const actions = (
    <>
      <Button onClick={closeDialog}>Close</Button>
      <Button type="submit" look="primary" blocked={blocked} autoFocus>
        Save clip
      </Button>
    </>
  );
  return (
    <Dialog title="Save as clip" onSubmit={submit} actions={actions}>
      <p className={problem ? 'problem' : 'digits'}>
        {problem ?? `${files.id}, ${formatFrames(clip)} (${((clip.end - clip.start) / fps).toFixed(2)} s), as MP4.`}
      </p>
      <div className="stack clip-choices">
        <ClipChoices hasPoses={Boolean(recording.filePose)} behavior={behavior} />
      </div>
      <div className="fields">
        <Field label="Extra frames on each side">
          <NumberInput value={pad} onChange={setPad} min={0} />
        </Field>
        {behavior !== undefined && marks && <SourceSelect value={source} onChange={setSource} />}
      </div>
      <TaskStatus work={work} />
      {saved && <SavedClips saved={saved} />}
    </Dialog>
  );
}

export const showClipDialog = (recording: OpenRecording, range: Interval): void =>
  showDialog(<ClipDialog recording={recording} range={range} />);
