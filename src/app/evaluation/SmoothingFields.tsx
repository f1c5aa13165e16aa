import { type Decoding, SMOOTHING_NAMES, SMOOTHINGS } from '../../core/evaluation/decoding.ts';
import { DEFAULT_STAY } from '../../core/learn/hmm.ts';
import { Choice } from '../learning/Choice.tsx';
import { Field, NumberInput } from '../ui/Field.tsx';

interface Props {
  label?: string;
  value: Decoding;
  methodOnly?: boolean;
  onChange: (decoding: Decoding) => void;
}

export function SmoothingFields({ label = 'HMM smoothing', value, methodOnly, onChange }: Props) {
  const { method, stay } = value;
  return (
    <>
      <Choice
        label={label}
        value={method}
        options={SMOOTHINGS.map((own) => [own, SMOOTHING_NAMES[own]])}
        onChange={(own) => onChange({ stay, method: own })}
      />
      {!methodOnly && (
        <Choice
          label="Transitions"
          value={stay === 'counted'}
          options={[
            [false, 'One stay probability'],
            [true, 'Counted from labels'],
          ]}
          onChange={(counted) => onChange({ method, stay: counted ? 'counted' : DEFAULT_STAY })}
        />
      )}
      {!methodOnly && stay !== 'counted' && (
        <Field label="Stay, per frame">
          <NumberInput
            value={stay}
            min={0.01}
            max={0.999999}
            step="any"
            onChange={(own) => onChange({ method, stay: own })}
          />
        </Field>
      )}
    </>
  );
}
