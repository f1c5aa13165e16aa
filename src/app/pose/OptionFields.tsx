import { CommitInput, numberOrNone } from '../setup/CommitInput.tsx';
import { type Options, setOptions } from './choices.ts';
import type { Goal } from './state.ts';

export interface Option {
  /** As in the settings, and as the command line's flag is spelled. */
  key: string;
  name: string;
  hint: string;
  /** What holds while the field is empty. */
  usual: number | string;
  unit?: string;
  min?: number;
  max?: number;
  isWhole?: boolean;
}

/** An empty field shows its default. */
export function OptionFields({ goal, fields, options }: { goal: Goal; fields: Option[]; options: Options }) {
  return fields.map(({ key, name, hint, usual, unit, min, max, isWhole }) => (
    <label key={key} className="pose-option" title={hint}>
      <span className="grow">
        {name}
        {unit && <span className="muted">, {unit}</span>}
      </span>
      <CommitInput
        type="number"
        aria-description={hint}
        step={isWhole ? 1 : 'any'}
        min={min}
        max={max}
        placeholder={String(usual)}
        value={typeof options[key] === 'number' ? options[key] : undefined}
        onCommit={(text) => setOptions(goal, { [key]: numberOrNone(text) })}
      />
    </label>
  ));
}
