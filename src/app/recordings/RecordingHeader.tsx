import { History, Info, Scissors, Settings2, TriangleAlert, Waypoints, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { plural } from '../../core/words.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { PickleNote } from '../jabs/PickleNote.tsx';
import { SetupOffer } from '../setup/SetupOffer.tsx';
import { useProject } from '../state/project.ts';
import { type OpenRecording, useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { formatRate } from '../ui/format.ts';
import { openMismatches } from './facts.ts';
import { LabelLengthNotice } from './LabelLength.tsx';

function Notice({ serious, children, action }: { serious?: boolean; children: ReactNode; action?: ReactNode }) {
  const [dismissed, setDismissed] = useState(false);
  if (dismissed) return null;
  return (
    <div className={serious ? 'banner warning' : 'banner'} role={serious ? 'alert' : 'note'}>
      {serious ? <TriangleAlert size={15} /> : <Info size={15} />}
      <p className="grow">{children}</p>
      {action}
      {!serious && (
        <Button look="quiet" icon={<X size={14} />} aria-label="Dismiss" onClick={() => setDismissed(true)} />
      )}
    </div>
  );
}

function Notices({ recording }: { recording: OpenRecording }) {
  const { files, facts } = recording;
  const settings = useProject((state) => state.index.settings);
  const labelProblem = useRecording((state) => state.labelProblem);
  const open = (text: string) => <CommandButton command="recording-settings">{text}</CommandButton>;
  const problems = [facts.videoProblem, facts.poseProblem].filter((problem) => problem !== undefined);
  const mismatches = openMismatches(files.id, facts, settings);
  const notices = [...(facts.video?.notices ?? []), ...(facts.pose?.notices ?? [])];
  return (
    <>
      {labelProblem && <Notice serious>{labelProblem}</Notice>}
      {problems.length > 0 && (
        <Notice serious action={open('Replace or remove…')}>
          {problems.join(' ')}
        </Notice>
      )}
      {mismatches.length > 0 && (
        <Notice serious action={open('Align…')}>
          {mismatches.map(({ message }) => message).join(' ')}
        </Notice>
      )}
      <LabelLengthNotice recording={recording} />
      {notices.length > 0 && <Notice>{notices.join(' ')}</Notice>}
    </>
  );
}

function describe({ frames, fps, fpsAssumed, offset, video, files }: OpenRecording): string {
  return [
    plural(frames, 'frame'),
    fpsAssumed ? `${formatRate(fps)} assumed` : formatRate(fps),
    video ? `${video.info.width} × ${video.info.height}` : !files.video && 'no video',
    offset !== 0 && `video offset ${offset}`,
    !files.pose && 'no pose file',
  ]
    .filter(Boolean)
    .join(' · ');
}

export function RecordingHeader() {
  const project = useProject((state) => state.session?.key ?? '');
  const id = useRecording((state) => state.id);
  const recording = useRecording((state) => state.recording);
  const isAnnotator = useProject((state) => Boolean(state.session?.annotator));
  return (
    <>
      <header className="recording-header">
        <h1 className="clipped" title={id}>
          {id}
        </h1>
        <span className="muted digits grow clipped">{recording && describe(recording)}</span>
        {recording?.video && !recording.files.pose && !isAnnotator && (
          <CommandButton command="find-poses" look="quiet" icon={<Waypoints size={14} />}>
            Find poses
          </CommandButton>
        )}
        <CommandButton command="save-clip" look="quiet" icon={<Scissors size={15} />} />
        <CommandButton command="history" look="quiet" icon={<History size={15} />} />
        <CommandButton command="recording-settings" look="quiet" icon={<Settings2 size={15} />} />
      </header>
      <PickleNote />
      <SetupOffer key={project} project={project} />
      {recording && <Notices key={id} recording={recording} />}
    </>
  );
}
