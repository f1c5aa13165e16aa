import { useState } from 'react';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';
import { useTruthChoices } from './choices.ts';

type ListName = 'stitches' | 'minBouts' | 'thresholds';

/** Takes effect on Enter or on leaving, since each change runs the whole scan. */
function ListField({ label, name }: { label: string; name: ListName }) {
  const values = useTruthChoices((choices) => choices[name]);
  const [typed, setTyped] = useState<string>();
  const isShares = name === 'thresholds';
  const numbers = typed
    ?.split(/[\s,;]+/)
    .filter(Boolean)
    .map((text) => (isShares ? Math.round(100 * Number(text)) / 100 : Number(text)));
  const fits = (value: number) => (isShares ? value > 0 && value <= 1 : Number.isInteger(value) && value >= 0);
  const isValid = !numbers || (numbers.length > 0 && numbers.every(fits));
  const commit = () => {
    if (!numbers || !isValid) return;
    useTruthChoices.setState({ [name]: numbers, chosen: undefined });
    setTyped(undefined);
  };
  const expected = isShares ? 'Give numbers from 0.01 to 1.' : 'Give whole numbers, such as 5 10 15.';
  return (
    <Field label={label} problem={isValid ? undefined : expected}>
      <input
        type="text"
        value={typed ?? values.join(' ')}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => key === 'Enter' && commit()}
      />
    </Field>
  );
}

export function ScanOptions() {
  const { filterTruth, firstFrames = 0 } = useTruthChoices();
  const set = useTruthChoices.setState;
  return (
    <details className="scan-options">
      <summary>What the scan tries</summary>
      <div className="toolbar">
        <ListField label="Stitch gaps (frames)" name="stitches" />
        <ListField label="Minimum lengths (frames)" name="minBouts" />
        <ListField label="Overlaps (IoU); the middle one decides" name="thresholds" />
        <Field label="First frames only (0 for all)">
          <NumberInput value={firstFrames} min={0} onChange={(frames) => set({ firstFrames: frames || undefined })} />
        </Field>
        <Checkbox checked={filterTruth} onChange={(checked) => set({ filterTruth: checked })}>
          Filter the true bouts too
        </Checkbox>
      </div>
    </details>
  );
}
