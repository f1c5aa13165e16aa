import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { isCancellation, messageOf } from '../../core/errors.ts';
import { type Behavior, BEHAVIOR_COLORS, newBehavior } from '../../core/labels/behavior.ts';
import { newNameProblem } from '../../project/behaviors.ts';
import { BEHAVIOR_COMMAND, commandForKey } from '../commands/bindings.ts';
import { KeyInput } from '../commands/KeyInput.tsx';
import { closeDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox, Field } from '../ui/Field.tsx';
import { addBehavior, archiveBehavior, changeBehavior } from './actions.ts';

function ColorChoice({ color, onChange, id }: { color: string; onChange: (color: string) => void; id?: string }) {
  return (
    <div className="row color-choice">
      {BEHAVIOR_COLORS.map((option, i) => (
        <button
          key={option}
          type="button"
          aria-label={`Color ${i + 1}`}
          aria-pressed={option === color}
          style={{ background: option }}
          onClick={() => onChange(option)}
        />
      ))}
      <input id={id} type="color" value={color} onChange={({ target }) => onChange(target.value)} />
    </div>
  );
}

/** Adds a behavior, or edits `behavior`. */
export function BehaviorDialog({ behavior }: { behavior?: Behavior }) {
  const [others] = useState(() => useProject.getState().behaviors.filter(({ name }) => name !== behavior?.name));
  const [draft, setDraft] = useState(() => behavior ?? newBehavior('', others));
  const set = (update: Partial<Behavior>) => setDraft({ ...draft, ...update });
  const name = draft.name === behavior?.name ? draft.name : draft.name.trim();
  const problem = name === behavior?.name ? undefined : newNameProblem(name, others);
  const holder = draft.key === undefined ? undefined : commandForKey(draft.key);
  const taken = holder && holder.id !== BEHAVIOR_COMMAND + (behavior?.name ?? name) ? holder.name : undefined;

  const renaming = useProject((state) => state.session?.hasTeam)
    ? 'Renaming keeps its labels, the annotators’ too.'
    : 'Renaming keeps its labels.';

  const action = useMutation({ mutationFn: (work: () => Promise<void>) => work(), onSuccess: closeDialog });
  const blocked = action.isPending ? 'Saving…' : undefined;
  function save(): void {
    const tidy = {
      ...draft,
      name,
      description: draft.description?.trim() || undefined,
      group: draft.group?.trim() || undefined,
      mutual: (draft.subject === 'pair' && draft.mutual) || undefined,
    };
    if (!problem && !blocked) action.mutate(() => (behavior ? changeBehavior(behavior, tidy) : addBehavior(tidy)));
  }

  return (
    <Dialog
      title={behavior ? `Edit ${behavior.name}` : 'New behavior'}
      onSubmit={save}
      actions={
        <>
          {behavior && (
            <Button blocked={blocked} onClick={() => action.mutate(() => archiveBehavior(behavior))}>
              Archive
            </Button>
          )}
          <span className="grow" />
          <Button look="primary" type="submit" blocked={problem ?? blocked}>
            {behavior ? 'Save' : 'Add behavior'}
          </Button>
        </>
      }
    >
      <Field label="Behavior name" problem={name ? problem : undefined} hint={behavior && renaming}>
        <input autoFocus autoComplete="off" value={draft.name} onChange={({ target }) => set({ name: target.value })} />
      </Field>
      <div className="fields">
        <Field label="Kind">
          <select
            disabled={!!behavior}
            value={draft.kind}
            onChange={({ target }) => set({ kind: target.value as Behavior['kind'] })}
          >
            <option value="state">Bouts that last</option>
            <option value="point">Point events</option>
          </select>
        </Field>
        <Field label="Of">
          <select
            disabled={!!behavior}
            value={draft.subject}
            onChange={({ target }) => set({ subject: target.value as Behavior['subject'] })}
          >
            <option value="animal">One animal</option>
            <option value="pair">One animal toward another</option>
            <option value="scene">The whole scene</option>
          </select>
        </Field>
        <Field label="Key" hint={taken ? `Takes the key from “${taken}”.` : 'Press to start and stop, or hold.'}>
          <KeyInput keys={draft.key ? [draft.key] : []} onChange={(key) => set({ key })} />
        </Field>
        <Field label="Exclusive group" hint="Its behaviors never overlap.">
          <input
            list="groups"
            placeholder="None"
            value={draft.group ?? ''}
            onChange={({ target }) => set({ group: target.value })}
          />
        </Field>
      </div>
      {draft.subject === 'pair' && (
        <div className="field">
          <Checkbox checked={Boolean(draft.mutual)} onChange={(mutual) => set({ mutual })}>
            Symmetric: label it once for both animals
          </Checkbox>
          {behavior?.mutual && !draft.mutual && (
            <small>Each of its labels will count for one direction only. Check who is the agent.</small>
          )}
        </div>
      )}
      <datalist id="groups">
        {[...new Set(others.flatMap(({ group }) => group ?? []))].map((group) => (
          <option key={group} value={group} />
        ))}
      </datalist>
      <Field label="Color">
        <ColorChoice color={draft.color} onChange={(color) => set({ color })} />
      </Field>
      <Field label="Description">
        <textarea
          placeholder="When does it start, and when does it end?"
          value={draft.description ?? ''}
          onChange={({ target }) => set({ description: target.value })}
        />
      </Field>
      {action.error && !isCancellation(action.error) && (
        <p className="problem" role="alert">
          {messageOf(action.error)}
        </p>
      )}
    </Dialog>
  );
}
