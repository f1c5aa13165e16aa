import { useQuery } from '@tanstack/react-query';
import { z } from 'zod';
import { create } from 'zustand';
import { DEFAULT_TOLERANCE, GAP_MEANINGS, type Gaps } from '../../core/team/votes.ts';
import { listAnnotators } from '../../project/team/annotators.ts';
import { currentSession, useProject } from '../state/project.ts';
import { recall, remember } from '../state/remembered.ts';
import { Checkbox, Field, NumberInput } from '../ui/Field.tsx';

// How raters are compared, for both adjudication and the consensus. The browser remembers it for each project.

const stored = z.object({
  gaps: z.enum(GAP_MEANINGS),
  tolerance: z.number().nonnegative(),
  leftOut: z.array(z.string()),
});

type Choices = z.infer<typeof stored>;

const storageKey = () => `boutline.comparison.${useProject.getState().session?.key}`;

const remembered = (): Choices =>
  recall(storageKey(), stored) ?? { gaps: 'absent', tolerance: DEFAULT_TOLERANCE, leftOut: [] };

const useChoices = create<Choices>(remembered);

useProject.subscribe(({ session }, before) => session !== before.session && useChoices.setState(remembered()));

function choose(update: Partial<Choices>): void {
  useChoices.setState(update);
  remember(storageKey(), useChoices.getState());
}

const useAnnotators = () =>
  useQuery({ queryKey: ['annotators'], queryFn: () => listAnnotators(currentSession().folder), gcTime: 0 }).data;

export function useComparison() {
  const { gaps, tolerance, leftOut } = useChoices();
  const all = useAnnotators();
  return { gaps, tolerance, raters: leftOut.length > 0 ? all?.filter((name) => !leftOut.includes(name)) : undefined };
}

export function ComparisonFields() {
  const { gaps, tolerance, leftOut } = useChoices();
  const all = useAnnotators() ?? [];
  const include = (name: string, isIn: boolean) =>
    choose({ leftOut: isIn ? leftOut.filter((other) => other !== name) : [...leftOut, name] });
  return (
    <>
      <div className="fields">
        <Field label="Unlabeled frames">
          <select
            title="Only in work that is marked as done; elsewhere they are always unknown"
            value={gaps}
            onChange={({ target }) => choose({ gaps: target.value as Gaps })}
          >
            <option value="absent">Are absent</option>
            <option value="unknown">Are unknown</option>
          </select>
        </Field>
        <Field label="Tolerance (s)">
          <NumberInput
            min={0}
            max={3600}
            step="any"
            value={tolerance}
            onChange={(value) => choose({ tolerance: value })}
          />
        </Field>
      </div>
      <div className="row raters" role="group" aria-label="Annotators">
        {all.map((name) => (
          <Checkbox key={name} checked={!leftOut.includes(name)} onChange={(isIn) => include(name, isIn)}>
            {name}
          </Checkbox>
        ))}
      </div>
    </>
  );
}
