import { useState } from 'react';
import { swapAnimals } from '../../core/labels/corrections.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Field, NumberInput } from '../ui/Field.tsx';
import { animalName } from '../ui/format.ts';
import { editLabels } from './edit.ts';
import { dropSelection } from './marking.ts';

export function SwapDialog({ range }: { range: Interval }) {
  const { animals, recording } = useRecording.getState();
  const lastFrame = (recording?.frames ?? 1) - 1;
  const [a, setA] = useState(useView.getState().animal);
  const [b, setB] = useState(useView.getState().target);
  const [first, setFirst] = useState(range.start);
  const [last, setLast] = useState(range.end - 1);
  const problem =
    a === b ? 'Choose two different animals.' : first > last ? 'The last frame is before the first.' : undefined;

  function swap(): void {
    if (problem) return;
    const chosen = { start: first, end: last + 1 };
    editLabels(`Swapped ${animalName(animals, a)} and ${animalName(animals, b)}`, { range: chosen }, (labels) => ({
      ...labels,
      corrections: swapAnimals(labels.corrections, a, b, chosen),
    }));
    dropSelection();
    closeDialog();
  }

  const chooser = (value: number, set: (animal: number) => void) => (
    <select value={value} onChange={({ target }) => set(Number(target.value))}>
      {animals.map((_, option) => (
        <option key={option} value={option}>
          {animalName(animals, option)}
        </option>
      ))}
    </select>
  );

  return (
    <Dialog
      title="Swap identities"
      onSubmit={swap}
      actions={
        <Button look="primary" type="submit" autoFocus blocked={problem}>
          Swap
        </Button>
      }
    >
      <div className="fields">
        <Field label="Animal">{chooser(a, setA)}</Field>
        <Field label="With">{chooser(b, setB)}</Field>
        <Field label="First frame">
          <NumberInput min={0} max={lastFrame} value={first} onChange={setFirst} />
        </Field>
        <Field label="Last frame">
          <NumberInput min={0} max={lastFrame} value={last} onChange={setLast} />
        </Field>
      </div>
      <p className={problem ? 'problem' : 'muted'}>
        {problem ??
          'Labels stay on the body they were made on. Training and exports use the corrected identities, and the pose file is not changed.'}
      </p>
    </Dialog>
  );
}
