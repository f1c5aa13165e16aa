import './jabs.css';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { type LearningSettings, MAX_LEFT_OUT } from '../../formats/boutline/models-settings.ts';
import { suitsJabs } from '../../project/behaviors.ts';
import type { ProjectOffers } from '../../project/jabs-features/offers.ts';
import { jabsSettingsOf } from '../../project/jabs-features/settings.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { useCurrentBehavior } from '../state/view.ts';
import { Button } from '../ui/Button.tsx';
import { Field, NumberInput } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { ask } from './client.ts';
import { chooseTrainingExport, downloadTrainingExport, exportProblem, needsIdle } from './jabs-export.ts';
import type { JabsEdit } from './jabs-settings.ts';
import { JabsSwitches } from './JabsSwitches.tsx';
import { useLearning } from './store.ts';

interface Props {
  draft: LearningSettings;
  onChange: (update: Partial<LearningSettings>) => void;
  edit?: JabsEdit;
  onEdit: (edit: JabsEdit) => void;
  /** Saves all that the dialog shows. */
  save: () => Promise<unknown>;
}

function BehaviorFields({ draft, edit, onEdit, offers }: Props & { offers: ProjectOffers }) {
  const behavior = useCurrentBehavior();
  const index = useProject((state) => state.index);
  if (!behavior) return <p className="muted">Each behavior has options of its own. Add one to see them.</p>;
  if (!suitsJabs(behavior))
    return <p className="muted">“{behavior.name}” has no such options: JABS knows only behaviors of one animal.</p>;
  const { name } = behavior;
  let before: JabsEdit['before'];
  try {
    before = edit?.before ?? jabsSettingsOf(index, name, offers.files);
  } catch (error) {
    return <p className="problem">{messageOf(error)}</p>;
  }
  const settings = edit?.after ?? before;
  return (
    <JabsSwitches
      behavior={name}
      settings={settings}
      files={draft.features === 'jabs' && !offers.unavailable ? offers.files : undefined}
      onChange={(update) => onEdit({ behavior: name, before, after: { ...settings, ...update } })}
    />
  );
}

function Unfolded(props: Props) {
  const { draft, onChange, save } = props;
  const { data: offers, error } = useQuery({
    queryKey: ['jabs-offers'],
    queryFn: ({ signal }) => ask('jabsOffers', undefined, { signal }),
    gcTime: 0,
  });
  // The two buttons wait for a job to end.
  useLearning((state) => !state.job);
  const box = useRef<HTMLDivElement>(null);
  // On a small screen it unfolds below the edge of the dialog.
  useEffect(() => void box.current?.scrollIntoView({ block: 'nearest' }), [offers, draft.features]);
  if (!offers) return <p className={error ? 'problem' : 'muted'}>{error?.message ?? 'Looking at the pose files…'}</p>;
  const { unavailable } = offers;
  const exportData = () => save().then(closeDialog).then(downloadTrainingExport).catch(reportError);
  const trainFromExport = () => {
    // A browser shows its file chooser only in direct answer to a click.
    chooseTrainingExport();
    save().then(closeDialog, reportError);
  };

  return (
    <div className="stack jabs-fields" ref={box}>
      <div className="fields">
        <Field label="Feature set">
          <select
            value={draft.features}
            onChange={({ target }) => onChange({ features: target.value as LearningSettings['features'] })}
          >
            <option value="multiscale">multiscale (any skeleton)</option>
            <option value="jabs" disabled={Boolean(unavailable)}>
              jabs (JABS's mouse)
            </option>
          </select>
        </Field>
        {draft.features === 'jabs' && (
          <Field label="Leave-one-out iterations" hint="With 0, the folds above are used.">
            <NumberInput
              value={draft.leaveOneOut}
              min={0}
              max={MAX_LEFT_OUT}
              onChange={(leaveOneOut) => onChange({ leaveOneOut })}
            />
          </Field>
        )}
      </div>
      {unavailable && <small className="muted">{unavailable}</small>}
      <BehaviorFields {...props} offers={offers} />
      <div className="row">
        <Button blocked={unavailable ?? exportProblem()} onClick={exportData}>
          Save and export training data
        </Button>
        <Button blocked={needsIdle()} onClick={trainFromExport}>
          Train from an export…
        </Button>
      </div>
    </div>
  );
}

/** The choice of features, and the options that JABS has too. The pose files are looked at once it is unfolded. */
export function JabsFields(props: Props) {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Features and JABS options: {props.draft.features}</summary>
      {open && <Unfolded {...props} />}
    </details>
  );
}
