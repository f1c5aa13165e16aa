import { useState } from 'react';
import { formatCount } from '../../core/words.ts';
import { MAX_SAVED_FRAMES } from '../../project/clips/place.ts';
import { baseName } from '../../project/paths.ts';
import { usePlayback } from '../state/playback.ts';
import { closeDialog } from '../state/dialogs.ts';
import type { OpenRecording } from '../state/recording.ts';
import { runTask } from '../tasks/run-task.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { download } from '../ui/download.ts';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';
import { announce, warn } from '../ui/toasts.ts';

export function OverlayDialog({ recording: { files, frames, filePose } }: { recording: OpenRecording }) {
  const isLong = frames > MAX_SAVED_FRAMES;
  const [first, setFirst] = useState(isLong ? usePlayback.getState().frame : 0);
  const [last, setLast] = useState(Math.min(frames, first + MAX_SAVED_FRAMES) - 1);
  const [excludeForepaws, setExcludeForepaws] = useState(false);
  const [excludeEars, setExcludeEars] = useState(false);
  const work = useJob();
  const limit = `The app saves up to ${formatCount(MAX_SAVED_FRAMES)} frames. For more, run “boutline pose render”.`;
  const problem =
    last < first ? 'The last frame is before the first.' : last - first >= MAX_SAVED_FRAMES ? limit : undefined;
  const has = (part: RegExp) => filePose?.keypoints.some((name) => part.test(name));

  function save(): void {
    if (problem || work.progress) return;
    work.start(async (job) => {
      const range = last + 1 - first < frames ? { start: first, end: last + 1 } : undefined;
      const input = { recording: files.id, excludeForepaws, excludeEars, range, replace: true };
      const { file, bytes, notices } = await runTask('saveOverlay', input, job);
      download(baseName(file), bytes);
      notices.forEach(warn);
      announce(`The video is downloaded, and kept as ${file}.`);
      closeDialog();
    });
  }

  const actions = (
    <Button look="primary" type="submit" blocked={work.progress ? 'It is being saved.' : problem}>
      Save the video
    </Button>
  );
  return (
    <Dialog title="Overlay video" onSubmit={save} actions={actions}>
      <p className="muted">An MP4 of {files.id} with its poses drawn on it.</p>
      <div className="fields">
        <Field label="First frame">
          <NumberInput min={0} max={frames - 1} value={first} onChange={setFirst} />
        </Field>
        <Field label="Last frame">
          <NumberInput min={0} max={frames - 1} value={last} onChange={setLast} />
        </Field>
      </div>
      {(problem ?? isLong) && <p className={problem ? 'problem' : 'muted'}>{problem ?? limit}</p>}
      {has(/front.?paw|fore.?paw/i) && (
        <Checkbox checked={excludeForepaws} onChange={setExcludeForepaws}>
          Leave out the forepaws
        </Checkbox>
      )}
      {has(/(?<!r)ear/i) && (
        <Checkbox checked={excludeEars} onChange={setExcludeEars}>
          Leave out the ears
        </Checkbox>
      )}
      <TaskStatus work={work} />
    </Dialog>
  );
}
