import { useDeferredValue, useEffect, useMemo } from 'react';
import { messageOf } from '../../core/errors.ts';
import { useRemembered } from '../results/remembered.ts';
import { Button } from '../ui/Button.tsx';
import { reportError } from '../ui/toasts.ts';
import { changeText, keepPlan, planFile, readPlan, usePlan } from './plan-store.ts';
import { usePreview } from './use-preview.ts';

export function YamlStep() {
  const { name = '', text, plan } = usePlan();
  // What is typed waits here, through visits to other steps, until it can be read as a plan.
  const [draft, setDraft] = useRemembered<string | undefined>(`draft of ${name}: ${text}`, undefined);
  const typed = draft ?? text;
  const checked = useDeferredValue(typed);
  const { mistake } = useMemo(() => readPlan(name, checked), [name, checked]);
  const { error } = usePreview().work;
  const problem = mistake ?? (typed === text && error ? messageOf(error) : undefined);
  const wrongLine = Number(/\bline (\d+)/i.exec(problem ?? '')?.[1]);
  const lines = typed.split('\n');
  // The command that is shown here needs the file.
  useEffect(() => void keepPlan().catch(reportError), []);
  function apply(): void {
    if (typed === text || readPlan(name, typed).mistake) return;
    void changeText('Edited the plan’s YAML', () => typed).then(() => {
      if (usePlan.getState().text === typed) setDraft(undefined);
    });
  }
  return (
    <>
      <div className="row">
        <p className="grow muted">
          The whole plan, with all that has no control. Run it again with{' '}
          <code>boutline analyze {planFile(name)} --out-dir results</code>
        </p>
        <Button blocked={typed === text ? 'Nothing is changed.' : undefined} onClick={() => setDraft(undefined)}>
          Discard
        </Button>
        <Button look="primary" blocked={typed === text ? 'Nothing is changed.' : mistake} onClick={apply}>
          Apply
        </Button>
      </div>
      <p className={problem ? 'problem' : 'muted'} role="status" aria-label="State of the plan">
        {problem ?? (typed === text ? 'The plan has no mistakes.' : 'Not applied yet. Ctrl+Enter applies it.')}
      </p>
      {plan && plan.project !== '../..' && (
        <p className="caution">
          The app runs the plan on this project. For the command line to agree, write “project: ../..”.
        </p>
      )}
      <div className="plan-yaml">
        <pre aria-hidden>
          {lines.map((_, i) => (
            <div key={i} className={i + 1 === wrongLine ? 'wrong' : undefined}>
              {i + 1}
            </div>
          ))}
        </pre>
        <textarea
          aria-label="The plan as YAML"
          aria-invalid={problem !== undefined}
          wrap="off"
          spellCheck={false}
          rows={lines.length + 1}
          value={typed}
          onChange={({ target }) => setDraft(target.value)}
          onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && apply()}
        />
      </div>
    </>
  );
}
