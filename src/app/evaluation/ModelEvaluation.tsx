import type { Decoding } from '../../core/evaluation/decoding.ts';
import { learningSettings, withLearningSettings } from '../../formats/boutline/models-settings.ts';
import { withSmoothing } from '../../project/learning/smoothing.ts';
import { Choice } from '../learning/Choice.tsx';
import { useLearning } from '../learning/store.ts';
import { train } from '../learning/train.ts';
import type { BehaviorVersion } from '../learning/versions.ts';
import { changeSettings } from '../session/project-lists.ts';
import { useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { reportError } from '../ui/toasts.ts';
import { EvaluationView } from './EvaluationView.tsx';
import { useChoices } from './store.ts';

async function adopt(behavior: string, group: string, decoding: Decoding): Promise<void> {
  await changeSettings((settings) => {
    const smoothing = withSmoothing(learningSettings(settings).smoothing, [group], decoding);
    return withLearningSettings(settings, { smoothing });
  });
  await train([behavior]);
}

export default function ModelEvaluation({
  model: { version, info },
  onReplaced,
}: {
  model: BehaviorVersion;
  onReplaced: () => void;
}) {
  const { name, group, hmm } = info;
  const [choices, onChange] = useChoices(`version ${version.number} ${group ?? name}`);
  const wholeGroup = group !== undefined && !choices.alone;
  const work = useTask('evaluateVersion', {
    version: version.number,
    behavior: name,
    lab: info.lab,
    wholeGroup,
    decoding: choices.decoding,
  });
  const training = useLearning(({ job }) => job?.kind === 'training');
  const shown = work.data?.decoding;
  const isOwn = shown?.method === 'none' ? !hmm : shown?.method === hmm?.method && shown?.stay === hmm?.stay;

  const scope = group !== undefined && (
    <Choice
      label="Score"
      value={wholeGroup}
      options={[
        [true, `The group “${group}”`],
        [false, `${name} alone`],
      ]}
      onChange={(whole) => onChange({ alone: !whole })}
    />
  );
  const use = wholeGroup && shown && (
    <Button
      blocked={
        training
          ? 'Training.'
          : work.progress
            ? 'Scoring.'
            : isOwn
              ? 'This version decodes this way already.'
              : undefined
      }
      title="Trains a new version that decodes this way, and classifies with it"
      onClick={() => adopt(name, group, shown).then(onReplaced, reportError)}
    >
      Train with this smoothing
    </Button>
  );
  return <EvaluationView work={work} choices={choices} onChange={onChange} before={scope} after={use} />;
}
