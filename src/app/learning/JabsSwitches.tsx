import { useId, useState } from 'react';
import type { Extra } from '../../core/features/jabs/description.ts';
import { DEFAULT_WINDOW_SIZE, MAX_WINDOW_SIZE } from '../../core/features/jabs/window-size.ts';
import type { BehaviorSettings } from '../../formats/jabs/features-settings.ts';
import type { ProjectOffers } from '../../project/jabs-features/offers.ts';
import { useProject } from '../state/project.ts';
import { Field, NumberInput } from '../ui/Field.tsx';
import { Choice } from './Choice.tsx';

type Files = ProjectOffers['files'];

interface Props {
  behavior: string;
  settings: BehaviorSettings;
  /** Left out when the jabs features are not in use. */
  files?: Files;
  onChange: (update: Partial<BehaviorSettings>) => void;
}

const GROUPS: { label: string; extras: Extra[]; needs: string }[] = [
  { label: 'Social', extras: ['social'], needs: 'identities' },
  { label: 'Segmentation', extras: ['segmentation'], needs: 'outlines' },
  { label: 'Arena corners', extras: ['corners'], needs: 'corners' },
  { label: 'Lixit', extras: ['lixit', 'lixitAngles'], needs: 'lixit' },
  { label: 'Food hopper', extras: ['foodHopper'], needs: 'hopper' },
];

function lackOf(files: Files, needs: string, has: (file: Files[number]) => boolean): string | undefined {
  const lacking = files.filter((file) => !has(file));
  if (lacking.length === 0) return undefined;
  if (lacking.length === files.length) return `No ${needs} in the pose files`;
  return `No ${needs} in ${lacking[0].file}${lacking.length > 1 ? ` and ${lacking.length - 1} more` : ''}`;
}

/** One that the poses cannot serve can be switched off, but not on. */
function Switch(props: { label: string; checked: boolean; lack?: string; onChange: (checked: boolean) => void }) {
  const { label, checked, lack, onChange } = props;
  const id = useId();
  return (
    <div className="switch">
      <label className="checkbox">
        <input
          type="checkbox"
          checked={checked}
          disabled={Boolean(lack) && !checked}
          aria-describedby={lack && id}
          onChange={({ target }) => onChange(target.checked)}
        />
        {label}
      </label>
      {lack && (
        <small id={id} className={checked ? 'problem' : 'muted'}>
          {lack}
        </small>
      )}
    </div>
  );
}

function WindowSize({ settings: { windowSize }, onChange }: Props) {
  const stored = useProject((state) => state.index.jabs.window_sizes);
  const listed: unknown[] = Array.isArray(stored) ? stored : [DEFAULT_WINDOW_SIZE];
  const sizes = listed.map(Number).filter((size) => Number.isInteger(size) && size >= 1 && size <= MAX_WINDOW_SIZE);
  const [adding, setAdding] = useState(!sizes.includes(windowSize));
  return (
    <div className="fields">
      <Choice<number | 'new'>
        label="Window size"
        value={adding ? 'new' : windowSize}
        options={[...sizes.map((size) => [size, `${size} on each side`] as const), ['new', 'Add a size…']]}
        onChange={(size) => {
          setAdding(size === 'new');
          if (size !== 'new') onChange({ windowSize: size });
        }}
      />
      {adding && (
        <Field label="Frames on each side">
          <NumberInput
            value={windowSize}
            min={1}
            max={MAX_WINDOW_SIZE}
            onChange={(windowSize) => onChange({ windowSize })}
          />
        </Field>
      )}
    </div>
  );
}

/** A behavior's settings in `jabs/project.json`. */
export function JabsSwitches(props: Props) {
  const { behavior, settings, files, onChange } = props;
  const plain = (label: string, key: 'window' | 'fft' | 'balanceLabels' | 'symmetric') => (
    <Switch label={label} checked={settings[key]} onChange={(on) => onChange({ [key]: on })} />
  );
  const toggle = (extras: Extra[], on: boolean) =>
    onChange({ extras: [...settings.extras.filter((own) => !extras.includes(own)), ...(on ? extras : [])] });

  return (
    <fieldset className="stack">
      <legend>For “{behavior}”, here and in JABS</legend>
      {files && <WindowSize {...props} />}
      <div className="fields switches">
        {plain('Balanced labels', 'balanceLabels')}
        {plain('Symmetric behavior', 'symmetric')}
        {files && (
          <>
            {plain('Window statistics', 'window')}
            {plain('Signal features (FFT)', 'fft')}
            <Switch
              label="Centimeters, not pixels"
              checked={settings.units === 'cm'}
              lack={lackOf(files, 'scale', ({ hasScale }) => hasScale)}
              onChange={(on) => onChange({ units: on ? 'cm' : 'pixels' })}
            />
            {GROUPS.map(({ label, extras, needs }) => (
              <Switch
                key={label}
                label={label}
                checked={settings.extras.includes(extras[0])}
                lack={lackOf(files, needs, (file) => file.extras.includes(extras[0]))}
                onChange={(on) => toggle(extras, on)}
              />
            ))}
          </>
        )}
      </div>
    </fieldset>
  );
}
