import { useState } from 'react';
import type { Order } from '../../../core/review/queue.ts';
import { WithdrawButton } from '../../discover/gallery/WithdrawButton.tsx';
import { useProject } from '../../state/project.ts';
import { SourceSelect } from '../../tasks/SourceSelect.tsx';
import { Field } from '../../ui/Field.tsx';
import { animalName } from '../../ui/format.ts';
import { type Filters, setFilters, useReview } from './store.ts';

const ORDER_NAMES: Record<Order, string> = {
  uncertain: 'Least sure first',
  confident: 'Most sure first',
  longest: 'Longest first',
  shortest: 'Shortest first',
  time: 'In time',
  random: 'At random',
};

const OFFER_NAMES: Record<Filters['offer'], string> = { bouts: 'Bouts', 'near-misses': 'Near misses', both: 'Both' };

interface ChoiceProps {
  label: string;
  value: string | undefined;
  options: readonly (readonly [value: string, name: string])[];
  /** Offers "All", which is undefined. */
  all?: boolean;
  onChange(value: string | undefined): void;
}

function Choice({ label, value, options, all, onChange }: ChoiceProps) {
  const isGone = value !== undefined && !options.some(([known]) => known === value);
  return (
    <Field label={label}>
      <select value={value ?? ''} onChange={({ target }) => onChange(target.value || undefined)}>
        {all && <option value="">All</option>}
        {[...options, ...(isGone ? [[value, value]] : [])].map(([option, name]) => (
          <option key={option} value={option}>
            {name}
          </option>
        ))}
      </select>
    </Field>
  );
}

type Bound = 'minSeconds' | 'maxSeconds' | 'minConfidence' | 'maxConfidence';

/** It counts once the field is left, and Enter leaves it, so that the keys go back to judging. */
function BoundInput({ name, label, scale }: { name: Bound; label: string; scale: number }) {
  const value = useReview((state) => state.filters[name]);
  const [typed, setTyped] = useState<string>();
  function commit(): void {
    const next = typed ? Number(typed) / scale : undefined;
    if (typed !== undefined && next !== value) setFilters({ [name]: next });
    setTyped(undefined);
  }
  return (
    <input
      type="number"
      min={0}
      step="any"
      aria-label={label}
      placeholder={name.slice(0, 3)}
      value={typed ?? (value === undefined ? '' : Number((value * scale).toPrecision(10)))}
      onChange={({ target }) => setTyped(target.value)}
      onBlur={commit}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
    />
  );
}

export function QueueFilters() {
  const filters = useReview((state) => state.filters);
  const queue = useReview((state) => state.queue);
  const [behaviors, recordings] = [
    useProject((state) => state.behaviors),
    useProject((state) => state.index.recordings),
  ];
  const names = new Set([...behaviors.map(({ name }) => name), ...(queue?.behaviors ?? [])]);
  const read = queue?.recordings ?? [];
  const count = read.reduce((most, { animals }) => Math.max(most, animals.length), 0);
  // An animal has a name of its own only within one recording.
  const animals = Array.from({ length: count }, (_, i) => animalName(read.length === 1 ? read[0].animals : [], i));
  return (
    <div className="section queue-filters">
      <SourceSelect
        value={filters.source}
        offers={({ id }) => id !== 'manual' && !/^(reviewed|reviewed:rule|imported:reviewed)$/.test(id)}
        onChange={(source) => setFilters({ source })}
      />
      <WithdrawButton />
      <Choice
        label="Behavior"
        all
        value={filters.behavior}
        options={[...names].map((name) => [name, name])}
        onChange={(behavior) => setFilters({ behavior })}
      />
      <Choice
        label="Offer"
        value={filters.offer}
        options={Object.entries(OFFER_NAMES)}
        onChange={(offer) => setFilters({ offer: offer as Filters['offer'] })}
      />
      <Choice
        label="Recording"
        all
        value={filters.recording}
        options={recordings.map(({ id }) => [id, id])}
        onChange={(recording) => setFilters({ recording })}
      />
      <Choice
        label="Animal"
        all
        value={filters.animal?.toString()}
        options={animals.map((name, i) => [String(i), name])}
        onChange={(animal) => setFilters({ animal: animal === undefined ? undefined : Number(animal) })}
      />
      <div className="field bounds">
        <span>Length (s)</span>
        <BoundInput name="minSeconds" label="Shortest length in seconds" scale={1} />
        <BoundInput name="maxSeconds" label="Longest length in seconds" scale={1} />
      </div>
      <div className="field bounds">
        <span>Confidence (%)</span>
        <BoundInput name="minConfidence" label="Lowest confidence in percent" scale={100} />
        <BoundInput name="maxConfidence" label="Highest confidence in percent" scale={100} />
      </div>
      <Choice
        label="Order"
        value={filters.order}
        options={Object.entries(ORDER_NAMES)}
        onChange={(order) => setFilters({ order: order as Order })}
      />
    </div>
  );
}
