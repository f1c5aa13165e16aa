import { create } from 'zustand';
import { DEFAULT_SAMPLING, type Sampling } from '../../core/bouts/sampling.ts';
import { useProject } from '../state/project.ts';
import { choose, useView } from '../state/view.ts';
import { SourceSelect } from '../tasks/SourceSelect.tsx';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';

const KEEPING = { all: 'All', longest: 'The longest', shortest: 'The shortest', both: 'Longest and shortest' };

interface Choices extends Omit<Sampling, 'longest' | 'shortest'> {
  source: string;
  keep: keyof typeof KEEPING;
  count: number;
}

const INITIAL: Choices = { ...DEFAULT_SAMPLING, source: 'model', keep: 'all', count: 10 };

/** Kept while the user looks at a clip's frames on the Label screen. */
const useChoices = create<Choices>(() => INITIAL);

useProject.subscribe(({ session }, before) => session !== before.session && useChoices.setState(INITIAL, true));

const change = (choices: Partial<Choices>) => useChoices.setState(choices);

export const sampleFrom = (source: string): void => change({ mode: 'bouts', source });

export type SamplingQuery = Sampling & { behavior: string; source: string };

/** Undefined while the project has no behavior. */
export function useSamplingQuery(): SamplingQuery | undefined {
  const { source, keep, count, ...sampling } = useChoices();
  const names = useProject((state) => state.behaviors).map(({ name }) => name);
  const current = useView((state) => state.behavior);
  const behavior = [current, names[0]].find((name) => name !== undefined && names.includes(name));
  if (behavior === undefined) return undefined;
  const kept = (end: Choices['keep']) => (keep === end || keep === 'both' ? count : undefined);
  return {
    ...sampling,
    behavior,
    source: sampling.mode === 'uncertain' ? 'model' : source,
    longest: kept('longest'),
    shortest: kept('shortest'),
  };
}

export function SamplingFields({ query }: { query: SamplingQuery }) {
  const { mode, source, threshold, tolerance, pad, individually } = query;
  const { keep, count } = useChoices();
  const behaviors = useProject((state) => state.behaviors);
  return (
    <div className="toolbar sampling-fields">
      <Field label="Behavior">
        <select value={query.behavior} onChange={({ target }) => choose({ behavior: target.value })}>
          {behaviors.map(({ name }) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      </Field>
      <Field label="Clips of">
        <select value={mode} onChange={({ target }) => change({ mode: target.value as Sampling['mode'] })}>
          <option value="bouts">Bouts</option>
          <option value="uncertain">Uncertain frames</option>
        </select>
      </Field>
      {mode === 'bouts' && <SourceSelect value={source} onChange={(source) => change({ source })} />}
      {mode === 'bouts' && source === 'model' && (
        <Field label="Least probability">
          <NumberInput value={threshold} onChange={(threshold) => change({ threshold })} min={0} max={1} step={0.01} />
        </Field>
      )}
      {mode === 'uncertain' && (
        <Field label="Probability 0.5 ±">
          <NumberInput
            value={tolerance}
            onChange={(tolerance) => change({ tolerance })}
            min={0}
            max={0.5}
            step={0.01}
          />
        </Field>
      )}
      <Field label="Extra frames">
        <NumberInput value={pad} onChange={(pad) => change({ pad })} min={0} />
      </Field>
      <Field label="Keep">
        <select value={keep} onChange={({ target }) => change({ keep: target.value as Choices['keep'] })}>
          {Object.entries(KEEPING).map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      </Field>
      {keep !== 'all' && (
        <Field label="How many">
          <NumberInput value={count} onChange={(count) => change({ count })} min={1} />
        </Field>
      )}
      <Checkbox checked={individually} onChange={(individually) => change({ individually })}>
        One animal to a clip
      </Checkbox>
    </div>
  );
}
