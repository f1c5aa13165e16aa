import './learning.css';
import { Settings } from 'lucide-react';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { subjectFor, useCurrentBehavior } from '../state/view.ts';
import { useLive } from '../ui/live.ts';
import { Change } from './Change.tsx';
import { JobProgress } from './JobProgress.tsx';
import { useFeatureLanes } from './lanes.ts';
import { Outdated } from './Outdated.tsx';
import { useLacks, useWarmWorkers } from './readiness.ts';
import { useRetraining } from './retraining.ts';
import { useLearningSettings } from './settings.ts';
import { useLearning } from './store.ts';
import { reasonText } from './suggestions.ts';
import { type BehaviorVersion, foldsText, formatScore, useVersions } from './versions.ts';
import { WhyPanel } from './WhyPanel.tsx';

function Score({ model: { version, info }, before }: { model: BehaviorVersion; before?: BehaviorVersion }) {
  const backend = useLearning((state) => state.backend);
  const { scores } = info;
  const details = [
    info.lab,
    version.origin === 'imported' ? `Imported from ${version.madeBy}` : scores && foldsText(scores),
    backend && `ran on ${backend === 'webgpu' ? 'WebGPU' : 'CPU'}`,
  ];
  return (
    <div role="status" aria-label="Score">
      {scores ? (
        <div className="score" title="Counted by frame, on labels that the model had not seen">
          <strong className="digits">F1 {formatScore(scores.frame.f1)}</strong>
          <Change from={before?.info.scores?.frame.f1} to={scores.frame.f1} title="Since the version before" />
          <small className="muted digits grow">
            precision {formatScore(scores.frame.precision)}
            <br />
            recall {formatScore(scores.frame.recall)}
          </small>
        </div>
      ) : (
        <div>Trained, with no score yet.</div>
      )}
      <small className="muted">{details.filter(Boolean).join(' · ')}</small>
    </div>
  );
}

/** The reason for the suggestion that was visited last, while its recording is on screen. */
function SuggestionNote({ behavior }: { behavior?: string }) {
  const { suggestions, searching } = useLearning();
  const shown = useRecording((state) => state.id);
  const suggestion = suggestions?.behavior === behavior ? suggestions?.list.at(suggestions.at) : undefined;
  const text = searching
    ? 'Looking through the project…'
    : suggestion?.recording === shown && suggestion && reasonText(suggestion);
  return text ? (
    <p className="advice" role="status">
      {text}
    </p>
  ) : null;
}

/** Apart from the panel, which would otherwise be built again at every save. */
function WarmWorkers({ behavior }: { behavior?: string }) {
  useWarmWorkers(behavior);
  return null;
}

const NO_POSES = 'Models learn from poses, and no video has any yet. Find them on the Pose screen.';

export function TrainPanel() {
  const behavior = useCurrentBehavior();
  const subject = useLive(() => subjectFor(behavior));
  const { versions, current, error } = useVersions(behavior?.name);
  const lacks = useLacks(behavior?.name);
  const hasPoses = useProject(({ index }) => index.recordings.some(({ pose }) => pose));
  const blocking = hasPoses ? lacks?.find((lack) => lack.blocking)?.message : NO_POSES;
  const why = useLearning((state) => state.why);
  const isBusy = useLearning((state) => state.job !== undefined);
  const { retrain } = useLearningSettings();
  useRetraining(retrain && lacks && !blocking ? behavior?.name : undefined);
  useFeatureLanes(current, subject);
  const hasNoPose = useRecording(({ recording }) => recording && !recording.filePose);
  const isBare = useRecording(({ recording }) => recording?.video && !recording.files.pose);
  const advice = behavior
    ? hasNoPose
      ? 'Models learn from poses, and this recording has none, so its labels are not trained on.'
      : lacks?.at(0)?.message
    : 'Add a behavior and label a few bouts of it. Then a model can learn it.';

  return (
    <section className="section train-panel" aria-label="Model">
      <div className="row actions">
        <CommandButton command="train" look="primary" {...(blocking && { blocked: blocking })}>
          Train
        </CommandButton>
        <CommandButton command="classify">Classify</CommandButton>
        <CommandButton command="training-settings" look="quiet" icon={<Settings size={15} />} />
      </div>
      {error && <p className="advice problem">{error.message}</p>}
      {current && <Score model={current} before={versions.at(versions.indexOf(current) + 1)} />}
      {advice && <p className="advice muted">{advice}</p>}
      {behavior && isBare && <CommandButton command="find-poses">Find its poses</CommandButton>}
      {current && (
        <div className="row actions">
          <CommandButton command="suggest">Label next</CommandButton>
          <CommandButton command="why" aria-pressed={why}>
            Why?
          </CommandButton>
        </div>
      )}
      <JobProgress />
      <WarmWorkers behavior={behavior?.name} />
      {current && behavior && !isBusy && <Outdated version={current.version} behavior={behavior.name} />}
      <SuggestionNote behavior={behavior?.name} />
      {why && current && behavior && subject && <WhyPanel model={current} behavior={behavior} subject={subject} />}
    </section>
  );
}
