import { useMemo, useState } from 'react';
import { DEFAULT_FOLDS } from '../../core/learn/training/folds.ts';
import {
  LEARNERS,
  type LearningSettings,
  MAX_FOLDS,
  MAX_SEED,
  withLearningSettings,
} from '../../formats/boutline/models-settings.ts';
import type { Settings } from '../../formats/boutline/settings.ts';
import { tagsOf, withTag } from '../../project/learning/tags.ts';
import { changeSettings } from '../session/project-lists.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { AnatomyFields } from './AnatomyFields.tsx';
import { Choice } from './Choice.tsx';
import { GroupSmoothing } from './GroupSmoothing.tsx';
import { type JabsEdit, saveJabsSettings } from './jabs-settings.ts';
import { JabsFields } from './JabsFields.tsx';
import { useLearningSettings } from './settings.ts';
import { SocialFields } from './SocialFields.tsx';
import { TagValues } from './TagValues.tsx';
import { learnerName } from './versions.ts';

const TUNING_SECONDS = 60;

export function SettingsDialog() {
  const [draft, setDraft] = useState(useLearningSettings());
  const change = (update: Partial<LearningSettings>) => setDraft({ ...draft, ...update });
  const index = useProject((state) => state.index);
  const [typed, setTyped] = useState<ReadonlyMap<string, string>>(new Map());
  const [edit, setEdit] = useState<JabsEdit>();
  const { tuning, foldsBy } = draft;
  const tag = typeof foldsBy === 'string' ? undefined : foldsBy.tag;
  const used = useMemo(
    () => [...new Set(index.recordings.flatMap((files) => [...tagsOf(index, files).keys()]))],
    [index],
  );
  const tags = new Set(['subject', tag ?? [], used].flat());

  function save(settings: Settings): Settings {
    const learning = withLearningSettings(settings, draft);
    if (tag === undefined) return learning;
    return [...typed].reduce((next, [id, value]) => withTag(next, id, tag, value.trim()), learning);
  }

  const saveAll = () => Promise.all([changeSettings(save), edit && saveJabsSettings(edit)]);

  return (
    <Dialog
      title="Classifier settings"
      onSubmit={() => saveAll().then(closeDialog, reportError)}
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
          label="Learner (classifier type)"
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
          onChange={(foldsBy) => (change({ foldsBy }), setTyped(new Map()))}
        />
        <Field label="Folds">
          <NumberInput
            value={draft.folds ?? DEFAULT_FOLDS}
            min={2}
            max={MAX_FOLDS}
            onChange={(folds) => change({ folds })}
          />
        </Field>
      </div>
      {tag !== undefined && <TagValues tag={tag} typed={typed} onChange={setTyped} />}
      <div className="fields">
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
      <GroupSmoothing value={draft.smoothing} onChange={(smoothing) => change({ smoothing })} />
      <SocialFields draft={draft} onChange={change} tags={used} />
      <JabsFields draft={draft} onChange={change} edit={edit} onEdit={setEdit} save={saveAll} />
      {draft.features !== 'jabs' && (
        <AnatomyFields overrides={draft.anatomy} onChange={(anatomy) => change({ anatomy })} />
      )}
    </Dialog>
  );
}
