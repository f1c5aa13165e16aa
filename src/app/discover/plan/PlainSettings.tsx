import { type ComponentProps, useState } from 'react';
import type { MapPlan } from '../../../formats/map-plan/schema.ts';
import { useProject } from '../../state/project.ts';
import { Checkbox, Field } from '../../ui/Field.tsx';
import type { SettingPath } from './edit-plan.ts';

interface Props {
  plan: MapPlan;
  set: (path: SettingPath, value: unknown) => void;
}

const MODES = {
  joint: 'One for all recordings',
  recording: 'One for each recording',
  pairs: 'One for each labeled recording with each unlabeled',
};

/** Passes on only what is valid, and leaves alone what is typed on the way there. */
function Typed({ value, onValid, ...rest }: ComponentProps<'input'> & { onValid: (text: string) => void }) {
  const [typed, setTyped] = useState<string>();
  return (
    <input
      {...rest}
      value={typed ?? value ?? ''}
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value);
        if (target.validity.valid) onValid(target.value);
      }}
    />
  );
}

function Recordings({ plan, set }: Props) {
  const all = useProject((state) => state.index.recordings).flatMap(({ id, pose }) => (pose ? id : []));
  const chosen = new Set(plan.recordings ?? all);
  function toggle(id: string): void {
    const next = all.filter((other) => chosen.has(other) !== (other === id));
    if (next.length > 0) set(['recordings'], next.length < all.length ? next : undefined);
  }
  return (
    <fieldset>
      <legend>Recordings</legend>
      {all.length > 2 && (
        <Checkbox
          checked={!plan.recordings}
          onChange={(isAll) => set(['recordings'], isAll ? undefined : all.slice(0, 1))}
        >
          All
        </Checkbox>
      )}
      <div className="recording-choices">
        {all.map((id) => (
          <Checkbox key={id} checked={chosen.has(id)} onChange={() => toggle(id)}>
            {id}
          </Checkbox>
        ))}
      </div>
    </fieldset>
  );
}

/** The choices that need no YAML. An empty field is left to the method. */
export function PlainSettings({ plan, set }: Props) {
  const { wavelets, dormancy, activity, embedding, clustering } = plan;
  const sleeps = (dormancy?.method ?? 'off') !== 'off';
  const mode = embedding?.mode ?? 'joint';
  const number = (path: SettingPath, value: number | undefined, limits: ComponentProps<'input'>) => (
    <Typed
      type="number"
      placeholder="Automatic"
      {...limits}
      value={value}
      onValid={(text) => set(path, text ? Number(text) : undefined)}
    />
  );
  const hertz = { min: 0.01, max: 10_000, step: 'any' };
  function setSleeping(isOn: boolean): void {
    set(['dormancy', 'method'], isOn ? 'mixture' : undefined);
    set(['activity', 'method'], undefined);
  }
  return (
    <>
      <Recordings plan={plan} set={set} />
      <Field label="Animals" hint="Their numbers from 0, such as 0, 2.">
        <Typed
          placeholder="All"
          pattern="[\s,]*(\d{1,3}([\s,]+|$))*"
          value={plan.animals?.join(', ')}
          onValid={(text) => set(['animals'], text.match(/\d+/g)?.map(Number))}
        />
      </Field>
      <div>
        <Checkbox checked={sleeps} onChange={setSleeping}>
          The animals mostly sleep: map only their dormant periods
        </Checkbox>
        {sleeps && (
          <Checkbox
            checked={activity?.method !== 'off'}
            onChange={(isOn) => set(['activity', 'method'], isOn ? undefined : 'off')}
          >
            Within those, only the micro-activity
          </Checkbox>
        )}
      </div>
      <div className="fields">
        <Field label="Lowest frequency (Hz)">
          {number(['wavelets', 'low_frequency'], wavelets?.low_frequency, hertz)}
        </Field>
        <Field label="Highest frequency (Hz)">
          {number(['wavelets', 'high_frequency'], wavelets?.high_frequency, hertz)}
        </Field>
      </div>
      <Field label="Maps">
        <select
          value={mode}
          onChange={({ target }) => set(['embedding', 'mode'], target.value === 'joint' ? undefined : target.value)}
        >
          {Object.entries(MODES).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
      </Field>
      <Checkbox
        checked={embedding?.use_labels ?? mode === 'pairs'}
        onChange={(isOn) => set(['embedding', 'use_labels'], isOn === (mode === 'pairs') ? undefined : isOn)}
      >
        Labels pull the frames of a behavior together
      </Checkbox>
      <Field label="Smallest cluster (frames)" hint="Smaller gives more clusters.">
        {number(['clustering', 'min_cluster_size'], clustering?.min_cluster_size, { min: 2, max: 10_000_000 })}
      </Field>
    </>
  );
}
