import { useState } from 'react';
import { DEFAULT_FOLDS } from '../../core/learn/training/folds.ts';
import { LEARNERS, type LearningSettings, MAX_FOLDS, MAX_SEED } from '../../formats/boutline/models-settings.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { AnatomyFields } from './AnatomyFields.tsx';
import { Choice } from './Choice.tsx';
import { saveLearningSettings, useLearningSettings } from './settings.ts';
import { learnerName } from './versions.ts';

const TUNING_SECONDS = 60;

export function SettingsDialog() {
  const [draft, setDraft] = useState(useLearningSettings());
  const change = (update: Partial<LearningSettings>) => setDraft({ ...draft, ...update });
  const recordings = useProject((state) => state.index.settings.recordings);
  const { tuning, foldsBy } = draft;
  const tags = new Set(recordings.flatMap(({ tags = [] }) => tags.map(({ name }) => name)));
  if (typeof foldsBy !== 'string') tags.add(foldsBy.tag);

  return (
    <Dialog
      title="Training settings"
      onSubmit={() => saveLearningSettings(draft).then(closeDialog, reportError)}
      actions={
        <>
          <Button onClick={closeDialog}>Cancel</Button>
          <Button look="primary" type="submit">
            Save
          </Button>
        </>
      }
    >
      <Checkbox checked={draft.retrain} onChange={(retrain) => change({ retrain })}>
        Train again in the background as labels arrive
      </Checkbox>
      <div className="fields">
        <Choice
          label="Learner"
          value={draft.learner}
          options={LEARNERS.map((learner) => [learner, learnerName(learner)])}
          onChange={(learner) => change({ learner })}
        />
        <Choice
          label="Run models on"
          value={draft.backend}
          options={[
            ['auto', 'Whichever is faster'],
            ['webgpu', 'WebGPU'],
            ['cpu', 'CPU'],
          ]}
          onChange={(backend) => change({ backend })}
        />
        <Choice<LearningSettings['foldsBy']>
          label="Folds by"
          value={foldsBy}
          options={[
            ['recording', 'Recording'],
            ['animal', 'Animal'],
            ...[...tags].map((tag): [{ tag: string }, string] => [{ tag }, `Tag: ${tag}`]),
          ]}
          onChange={(foldsBy) => change({ foldsBy })}
        />
        <Field label="Folds">
          <NumberInput
            value={draft.folds ?? DEFAULT_FOLDS}
            min={2}
            max={MAX_FOLDS}
            onChange={(folds) => change({ folds })}
          />
        </Field>
        <Choice
          label="Tuning"
          value={tuning?.method}
          options={[
            [undefined, 'None'],
            ['tpe', 'Bayesian search (TPE)'],
            ['grid', 'Grid search'],
          ]}
          onChange={(method) => change({ tuning: method && { seconds: TUNING_SECONDS, ...tuning, method } })}
        />
        {tuning ? (
          <Field label="Seconds of tuning">
            <NumberInput
              value={tuning.seconds}
              min={1}
              onChange={(seconds) => change({ tuning: { ...tuning, seconds } })}
            />
          </Field>
        ) : (
          <span />
        )}
        <Field label="Weight of pseudo labels" hint="Above 0, also learns from frames that the last model was sure of.">
          <NumberInput
            value={draft.pseudoWeight}
            min={0}
            max={1}
            step="any"
            onChange={(pseudoWeight) => change({ pseudoWeight })}
          />
        </Field>
        <Field label="Seed" hint="The same labels and seed give the same model.">
          <NumberInput value={draft.seed} min={0} max={MAX_SEED} onChange={(seed) => change({ seed })} />
        </Field>
      </div>
      <AnatomyFields overrides={draft.anatomy} onChange={(anatomy) => change({ anatomy })} />
    </Dialog>
  );
}
