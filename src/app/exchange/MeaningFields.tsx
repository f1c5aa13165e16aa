import { useId } from 'react';
import { listOf } from '../../formats/labels/collector.ts';
import type { Gaps } from '../../formats/labels/in-frames.ts';
import type { Destination, ImportPlan } from '../../project/exchange/plan.ts';
import { currentSession } from '../state/project.ts';
import { useTask } from '../tasks/use-task.ts';
import { Field } from '../ui/Field.tsx';
import { NameInput } from './NameInput.tsx';
import { setOptions, useImport } from './store.ts';

const ANNOTATOR = 'annotator:';

export function DestinationFields({ plan }: { plan: ImportPlan }) {
  const to = useImport(({ options }) => options.to) ?? plan.to;
  const sources = useTask('listSources', undefined).data ?? [];
  const list = useId();
  const { annotator } = currentSession();
  if (annotator) return <p>These become labels by {annotator.name}.</p>;
  const known = sources.flatMap(({ id }) => (id.startsWith(ANNOTATOR) ? id.slice(ANNOTATOR.length) : []));
  const hints = {
    labels:
      plan.predictions.length > 0
        ? 'Bouts that a model predicted are kept apart, to review.'
        : 'Models are trained on these.',
    raters: `A set of labels for each of ${listOf(plan.raters)}.`,
    annotator: 'Kept apart from the project’s labels, to compare.',
    predictions: 'They become labels only when accepted in Review.',
  };
  const choose = (kind: Destination['kind']) =>
    setOptions({ to: kind === 'annotator' ? { kind, name: plan.raters.at(0) ?? 'Annotator A' } : { kind } });
  return (
    <div className="field">
      <Field label="Import as" hint={hints[to.kind]}>
        <select value={to.kind} onChange={({ target }) => choose(target.value as Destination['kind'])}>
          <option value="labels">The project’s labels</option>
          {(plan.raters.length > 0 || to.kind === 'raters') && (
            <option value="raters">Labels by the annotators in the files</option>
          )}
          <option value="annotator">Labels by one annotator</option>
          <option value="predictions">Predictions to review</option>
        </select>
      </Field>
      {to.kind === 'annotator' && (
        <>
          <NameInput
            label="Annotator"
            list={list}
            value={to.name}
            onChange={(name) => setOptions({ to: { ...to, name } })}
          />
          <datalist id={list}>
            {known.map((name) => (
              <option key={name} value={name} />
            ))}
          </datalist>
        </>
      )}
    </div>
  );
}

export function GapFields({ plan }: { plan: ImportPlan }) {
  const gaps = useImport(({ options }) => options.gaps);
  const hasZeros = plan.files.some(({ absence }) => absence === 'zeros');
  const hasMarks = plan.files.some(({ absence }) => absence === 'marked');
  const option = (value: Gaps | undefined, name: string, hint: string) => (
    <label className="exchange-option">
      <input
        type="radio"
        name="gaps"
        checked={(gaps ?? (hasZeros ? undefined : 'unknown')) === value}
        onChange={() => setOptions({ gaps: value })}
      />
      <span>
        {name} <small className="muted">{hint}</small>
      </span>
    </label>
  );
  return (
    <fieldset>
      <legend>Frames without a bout are</legend>
      {hasZeros && option(undefined, 'As the table says', 'A 0 is absent, and a blank is unlabeled.')}
      {option(
        'unknown',
        'Unlabeled',
        hasMarks ? 'Except those that the file marks as absent.' : 'They may not have been watched.',
      )}
      {option('absent', 'Absent', 'All was watched, and every bout marked.')}
    </fieldset>
  );
}
