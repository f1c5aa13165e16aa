import { useQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { SMOOTHING_NAMES } from '../../core/evaluation/decoding.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { formatCount } from '../../core/words.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import { calibrationPlot } from '../../plots/model-plots.ts';
import { readModelBytes, readReports } from '../../project/learning/model-index.ts';
import { PersonLink } from '../agreement/PersonLink.tsx';
import { useEvaluation } from '../evaluation/store.ts';
import { ClassifyDialog } from '../learning/ClassifyDialog.tsx';
import { type BehaviorVersion, foldsText, learnerName } from '../learning/versions.ts';
import { showDialog } from '../state/dialogs.ts';
import { currentSession } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { download } from '../ui/download.ts';
import { reportError } from '../ui/toasts.ts';
import { Card } from './Card.tsx';
import { LearningCurveCard } from './LearningCurveCard.tsx';
import { PlotView } from '../ui/PlotView.tsx';
import { ScoreTiles } from './ScoreTiles.tsx';
import { Importances, RecordingScores, TuningLog } from './tables.tsx';
import { ThresholdCard } from './ThresholdCard.tsx';
import { calibrationVerdict } from './verdicts.ts';

const ModelEvaluation = lazy(() => import('../evaluation/ModelEvaluation.tsx'));

const TABS = [
  ['summary', 'Summary'],
  ['evaluation', 'Evaluation'],
] as const;

function useReport(model: BehaviorVersion | undefined) {
  const { data, error } = useQuery({
    queryKey: ['models', 'report', model?.version.number],
    queryFn: () => (model ? readReports(currentSession().folder, model.version) : []),
  });
  const index = model?.version.behaviors.indexOf(model.info) ?? -1;
  return { report: data?.[index], error };
}

async function downloadModel({ version, info }: BehaviorVersion): Promise<void> {
  download(`${safeName(info.name)}-${version.number}.onnx`, await readModelBytes(currentSession().folder, version));
}

function summaryOf({ version, info: { labeledFrames, scores, hmm } }: BehaviorVersion): string {
  const labels = `${formatCount(labeledFrames.present)} frames with the behavior and ${formatCount(labeledFrames.absent)} without`;
  const where = version.origin === 'imported' ? ', in the project that it came from' : '';
  const smoothing = hmm ? ` HMM smoothing: ${SMOOTHING_NAMES[hmm.method]}.` : '';
  return `${learnerName(version.madeBy)}, from ${labels}.${smoothing}${scores ? ` Scored on labels held out: ${foldsText(scores)}${where}.` : ''}`;
}

interface Props {
  behavior: Behavior;
  model: BehaviorVersion;
  /** What it is compared with: the version in use or, for that one, the version before. */
  other?: BehaviorVersion;
  inUse: boolean;
  onReplaced: () => void;
  onLab: (lab: string) => void;
}

export function VersionReport({ behavior: { name, color }, model, other, inUse, onReplaced, onLab }: Props) {
  const { version, info } = model;
  const { report, error } = useReport(model);
  const otherCurve = useReport(inUse ? undefined : other).report?.heldOut?.curve;
  const tab = useEvaluation((state) => state.tab);
  const heldOut = report?.heldOut;
  const moved = report && report.threshold !== info.decoding.threshold;
  const against = `version ${other?.version.number}`;
  return (
    <>
      <header className="row">
        <div className="grow">
          <h2 className="clipped">
            {name}, version {version.number}
          </h2>
          <p className="muted">
            {summaryOf(model)} {info.scores && other?.info.scores && `Changes are against ${against}.`}
          </p>
        </div>
        {inUse && <PersonLink />}
        {info.lab !== undefined && (
          <select aria-label="Model of" value={info.lab} onChange={({ target }) => onLab(target.value)}>
            {version.behaviors.map((own) => own.name === name && <option key={own.lab}>{own.lab}</option>)}
          </select>
        )}
        <Button icon={<Download size={14} />} onClick={() => downloadModel(model).catch(reportError)}>
          Download .onnx
        </Button>
        <Button
          look={inUse ? undefined : 'primary'}
          onClick={() => showDialog(<ClassifyDialog behavior={name} number={version.number} />)}
        >
          {inUse ? 'Classify' : 'Use this version'}
        </Button>
      </header>
      <div className="tabs" role="group" aria-label="View">
        {TABS.map(([id, title]) => (
          <button key={id} type="button" aria-pressed={id === tab} onClick={() => useEvaluation.setState({ tab: id })}>
            {title}
          </button>
        ))}
      </div>
      {tab === 'evaluation' && (
        <Suspense>
          <ModelEvaluation model={model} onReplaced={onReplaced} />
        </Suspense>
      )}
      {tab === 'summary' && info.scores && <ScoreTiles info={info} other={other?.info} against={against} />}
      {error && <p className="problem">{error.message}</p>}
      {tab === 'summary' && report && (
        <div className="model-cards">
          {heldOut ? (
            <>
              <ThresholdCard
                key={info.lab}
                model={model}
                curve={heldOut.curve}
                other={otherCurve}
                color={color}
                onApplied={onReplaced}
              />
              <Card title="Calibration">
                <p>{calibrationVerdict(heldOut.calibration)}</p>
                <PlotView color={color} draw={(look) => calibrationPlot(heldOut.calibration, look)} />
              </Card>
              <LearningCurveCard model={model} curve={report.learningCurve} color={color} />
              <RecordingScores
                rows={heldOut.recordings}
                note={
                  moved ? `At the threshold that training chose, ${Math.round(100 * report.threshold)}%.` : undefined
                }
              />
            </>
          ) : (
            <Card title="Scores" wide>
              <div className="empty">
                <p>
                  {version.origin === 'imported'
                    ? 'An imported model brings no curves. Evaluation scores it on your labels.'
                    : 'There were too few labels to hold any out. Label another bout, and another stretch without the behavior, then train again.'}
                </p>
              </div>
            </Card>
          )}
          <Importances rows={report.importances} color={color} />
          {report.tuning.length > 0 && <TuningLog trials={report.tuning} />}
        </div>
      )}
    </>
  );
}
