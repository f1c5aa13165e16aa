import { ChevronDown } from 'lucide-react';
import { useEffect, useState } from 'react';
import { Button as AriaButton, Dialog, DialogTrigger, Popover } from 'react-aria-components';
import type { Unlabeled } from '../../core/agreement/study.ts';
import { plural } from '../../core/words.ts';
import { showDialog } from '../state/dialogs.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';
import { useChoices, useRaters } from './choices.ts';
import { chooseLabelFiles, chooseLabelFolder, closeFiles } from './files.ts';
import { RenameCoderDialog } from './RenameCoderDialog.tsx';

const TYPING_MS = 400;

/** A number that takes effect once the typing pauses. */
function SettledNumber(props: { label: string; value?: number; min: number; onChange: (value: number) => void }) {
  const { label, value, min, onChange } = props;
  const [typed, setTyped] = useState<number>();
  useEffect(() => {
    const timer = typed === undefined ? undefined : setTimeout(() => onChange(typed), TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed, onChange]);
  return (
    <Field label={label}>
      <NumberInput value={typed ?? value ?? min} min={min} step="any" onChange={setTyped} />
    </Field>
  );
}

const setTolerance = (tolerance: number) => useChoices.setState({ tolerance });
const setRate = (fps: number) => useChoices.setState({ fps });

export function ToleranceChoice() {
  const { tolerance } = useChoices();
  return <SettledNumber label="Bout tolerance (s)" value={tolerance} min={0} onChange={setTolerance} />;
}

export function UnlabeledChoice() {
  const { unlabeled } = useChoices();
  return (
    <Field label="An unlabeled frame is">
      <select
        value={unlabeled}
        onChange={({ target }) => useChoices.setState({ unlabeled: target.value as Unlabeled })}
      >
        <option value="idle">Idle: nothing happened</option>
        <option value="missing">Missing: no answer</option>
      </select>
    </Field>
  );
}

export function RaterChoice() {
  const { hidden, withProject } = useChoices();
  const { annotators = [], raters } = useRaters();
  const toggle = (id: string, isOn: boolean) =>
    useChoices.setState({ hidden: isOn ? hidden.filter((other) => other !== id) : [...hidden, id] });
  return (
    <DialogTrigger>
      <Field label="Annotators">
        <AriaButton className="button behavior-choice">
          <span className="grow clipped">{plural(raters.length, 'annotator')}</span>
          <ChevronDown size={14} />
        </AriaButton>
      </Field>
      <Popover className="popover" placement="bottom start">
        <Dialog className="flyout" aria-label="Annotators">
          {annotators.map(({ id, name }) => (
            <Checkbox key={id} checked={raters.includes(id)} onChange={(isOn) => toggle(id, isOn)}>
              <span className="clipped">{name}</span>
            </Checkbox>
          ))}
          <Checkbox checked={withProject} onChange={(isOn) => useChoices.setState({ withProject: isOn })}>
            The project's labels
          </Checkbox>
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}

export function AddFiles({ verb = 'Open' }: { verb?: string }) {
  return (
    <>
      <Button onClick={chooseLabelFiles}>{verb} label files…</Button>
      <Button onClick={chooseLabelFolder}>{verb} a folder of them…</Button>
    </>
  );
}

/** The files that stand in for the project's labels, and the way back. */
export function ChosenFiles() {
  const { chosen, fps } = useChoices();
  if (!chosen) return null;
  const anvil = chosen.files.filter(({ path }) => /\.anvil$/i.test(path));
  return (
    <div className="toolbar chosen-files" role="group" aria-label="Label files">
      <strong className="grow">Showing {plural(chosen.files.length, 'label file')}, and not the project</strong>
      <SettledNumber label="Rate, if none is stated (fps)" value={fps ?? 30} min={0.001} onChange={setRate} />
      <AddFiles verb="Add" />
      {anvil.length > 0 && (
        <Button onClick={() => showDialog(<RenameCoderDialog files={anvil} />)}>Rename a coder…</Button>
      )}
      <Button onClick={closeFiles}>Close the files</Button>
    </div>
  );
}
