import type { LearningPoint } from '../../core/learn/report/learning-curve.ts';
import { learningCurvePlot } from '../../plots/model-plots.ts';
import { classifyBacklog } from '../learning/classify.ts';
import { ask } from '../learning/client.ts';
import { runJob } from '../learning/jobs.ts';
import { useLearning } from '../learning/store.ts';
import { type BehaviorVersion, reloadVersions } from '../learning/versions.ts';
import { currentSession } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Card } from './Card.tsx';
import { PlotView } from '../ui/PlotView.tsx';
import { learningVerdict } from './verdicts.ts';

function measure({ version, info }: BehaviorVersion): void {
  void runJob('measuring', 'Measuring the learning curve', async (control) => {
    await currentSession().labels.saved();
    await ask('learningCurve', { version, behavior: info.name, lab: info.lab }, control);
    await reloadVersions();
    await classifyBacklog(control);
  });
}

export function LearningCurveCard({
  model,
  curve,
  color,
}: {
  model: BehaviorVersion;
  curve?: LearningPoint[];
  color: string;
}) {
  const busy = useLearning(({ job }) => job !== undefined && job.kind !== 'classifying');
  return (
    <Card title="Will more labels help?">
      {curve?.length ? (
        <>
          <p>{learningVerdict(curve)}</p>
          <PlotView color={color} draw={(look) => learningCurvePlot(curve, look)} />
        </>
      ) : (
        <div className="empty">
          <p>
            {curve
              ? 'There are too few labels to tell. Label more bouts, then train again.'
              : 'Train on growing parts of the labels, to see whether the score is still rising. It takes about as long as training three times.'}
          </p>
          <Button onClick={() => measure(model)} blocked={busy ? 'Wait for the job that is running.' : undefined}>
            Find out
          </Button>
        </div>
      )}
    </Card>
  );
}
