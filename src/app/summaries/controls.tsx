import { ChevronDown, Pencil } from 'lucide-react';
import { useEffect, useState } from 'react';
import { Button as AriaButton, Dialog, DialogTrigger, Popover } from 'react-aria-components';
import { type Measure, MEASURES } from '../../core/summaries/measures.ts';
import type { Split } from '../../core/summaries/periods.ts';
import { showDialog } from '../state/dialogs.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';
import { setChoices, useChoices } from './choices.ts';
import { PeriodsDialog } from './PeriodsDialog.tsx';
import { useResultsSettings } from './settings.ts';
import { TagDialog } from './TagDialog.tsx';
import { type Results, useSplit } from './use-results.ts';

const TYPING_MS = 400;

export function BehaviorChoice({ results: { scored, style } }: { results: Results }) {
  const { hidden } = useChoices();
  const names = scored.behaviors.map(({ name }) => name);
  const shown = names.filter((name) => !hidden.includes(name));
  const summary =
    shown.length === 1 ? shown[0] : shown.length === names.length ? 'All' : `${shown.length} of ${names.length}`;
  const toggle = (name: string, isOn: boolean) =>
    setChoices({ hidden: isOn ? hidden.filter((other) => other !== name) : [...hidden, name] });
  return (
    <DialogTrigger>
      <Field label="Behaviors">
        <AriaButton className="button behavior-choice">
          <span className="grow clipped">{summary}</span>
          <ChevronDown size={14} />
        </AriaButton>
      </Field>
      <Popover className="popover" placement="bottom start">
        <Dialog className="flyout" aria-label="Behaviors">
          {names.map((name) => (
            <Checkbox key={name} checked={shown.includes(name)} onChange={(isOn) => toggle(name, isOn)}>
              <span className="swatch" style={{ background: style.colors.get(name) }} />
              <span className="clipped">{name}</span>
            </Checkbox>
          ))}
          <div className="row">
            <Button onClick={() => setChoices({ hidden: [] })}>All</Button>
            <Button onClick={() => setChoices({ hidden: names })}>None</Button>
          </div>
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}

export function GroupChoice({ results: { tags, tag } }: { results: Results }) {
  const edit = () => showDialog(<TagDialog tag={tag} tags={tags} />);
  return (
    <div className="with-button">
      <Field label="Group by">
        <select value={tag ?? ''} onChange={({ target }) => setChoices({ tag: target.value || undefined })}>
          <option value="">No groups</option>
          {tags.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      </Field>
      <Button look="quiet" icon={<Pencil size={14} />} aria-label="Edit tags" onClick={edit} />
    </div>
  );
}

export function EditPeriods({ labeled }: { labeled?: boolean }) {
  const { periods } = useResultsSettings();
  const edit = () => showDialog(<PeriodsDialog periods={periods} />);
  if (labeled)
    return (
      <Button look="primary" onClick={edit}>
        Name periods
      </Button>
    );
  return <Button look="quiet" icon={<Pencil size={14} />} aria-label="Edit periods" onClick={edit} />;
}

export function SplitChoice({ results }: { results: Results }) {
  const split = useSplit(results);
  return (
    <>
      <div className="with-button">
        <Field label="Sum over">
          <select value={split.by} onChange={({ target }) => setChoices({ by: target.value as Split['by'] })}>
            <option value="recording">Whole recordings</option>
            <option value="bin">Fixed bins</option>
            <option value="period">Named periods</option>
          </select>
        </Field>
        {split.by === 'period' && <EditPeriods />}
      </div>
      {split.by === 'bin' && <BinLength seconds={split.seconds} />}
    </>
  );
}

export function MeasureChoice<Name extends Measure>(props: {
  names: readonly Name[];
  value: Name;
  onChange: (name: Name) => void;
}) {
  return (
    <Field label="Plot">
      <select value={props.value} onChange={({ target }) => props.onChange(target.value as Name)}>
        {props.names.map((name) => (
          <option key={name} value={name}>
            {MEASURES[name]}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** It waits for the whole number: on the way to 300, bins of 3 s would hold up a large project. */
function BinLength({ seconds }: { seconds: number }) {
  const [typed, setTyped] = useState<number>();
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => setChoices({ binSeconds: typed }), TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return (
    <Field label="Bin (s)">
      <NumberInput value={typed ?? seconds} min={0.1} step="any" onChange={setTyped} />
    </Field>
  );
}
