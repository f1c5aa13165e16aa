import { useState } from 'react';
import { isCancellation, messageOf } from '../../../core/errors.ts';
import { type Behavior, nameProblem } from '../../../core/labels/behavior.ts';
import { plural } from '../../../core/words.ts';
import type { Proposal } from '../../../project/mapping/views.ts';
import { closeDialog } from '../../state/dialogs.ts';
import { useProject } from '../../state/project.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field } from '../../ui/Field.tsx';
import { propose } from './propose.ts';

const fits = ({ kind, subject }: Behavior) => kind === 'state' && subject === 'animal';

export function NameDialog({
  bouts,
  origin,
  behavior: suggested = '',
}: Omit<Proposal, 'behavior'> & { behavior?: string }) {
  const behaviors = useProject((state) => state.behaviors);
  const [typed, setTyped] = useState(behaviors.some((one) => one.name === suggested && fits(one)) ? suggested : '');
  const [sending, setSending] = useState<{ problem?: string }>();
  const text = typed.trim();
  const known =
    behaviors.find(({ name }) => name === text) ??
    behaviors.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  const misfit = known && !fits(known) ? `${known.name} is not a state of one animal, as these bouts are.` : undefined;
  const problem = known ? misfit : nameProblem(text, []);
  const blocked = sending && !sending.problem ? 'They are on their way.' : problem;
  function send(): void {
    if (blocked) return;
    setSending({});
    propose({ behavior: known?.name ?? text, bouts, origin }).then(closeDialog, (error: unknown) =>
      setSending(isCancellation(error) ? undefined : { problem: messageOf(error) }),
    );
  }
  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button type="submit" look="primary" blocked={blocked}>
        Send to Review
      </Button>
    </>
  );
  return (
    <Dialog title={`Name ${plural(bouts.length, 'bout')}`} actions={actions} onSubmit={send}>
      <Field
        label="Behavior name"
        problem={sending?.problem ?? (text ? problem : undefined)}
        hint={known ? 'One of the project’s behaviors.' : text ? 'A new behavior.' : 'A new name, or one from below.'}
      >
        <input
          autoFocus
          value={typed}
          onFocus={({ target }) => target.select()}
          onChange={({ target }) => setTyped(target.value)}
        />
      </Field>
      <div className="name-choices" role="group" aria-label="The project’s behaviors">
        {behaviors.filter(fits).map(({ name, color }) => (
          <Button key={name} look="quiet" aria-pressed={name === known?.name} onClick={() => setTyped(name)}>
            <span className="swatch" style={{ background: color }} />
            <span className="clipped">{name}</span>
          </Button>
        ))}
      </div>
      <p className="muted">They go to Review as proposals. Only those that you accept there become labels.</p>
    </Dialog>
  );
}
