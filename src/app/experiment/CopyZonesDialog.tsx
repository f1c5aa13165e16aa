import { useState } from 'react';
import { plural } from '../../core/words.ts';
import type { Outline } from '../../project/experiment/result.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { announce } from '../ui/toasts.ts';
import { placed } from './edits.ts';
import { changePlan } from './plan-store.ts';

function Ticks(props: { title: string; all: string[]; ticked: string[]; onChange: (ticked: string[]) => void }) {
  const { title, all, ticked, onChange } = props;
  const tick = (name: string, isOn: boolean) => all.filter((own) => (own === name ? isOn : ticked.includes(own)));
  return (
    <div className="plan-ticks" role="group" aria-label={title}>
      <Checkbox checked={ticked.length === all.length} onChange={(isOn) => onChange(isOn ? all : [])}>
        <b>{title}</b>
      </Checkbox>
      {all.map((name) => (
        <Checkbox key={name} checked={ticked.includes(name)} onChange={(isOn) => onChange(tick(name, isOn))}>
          {name}
        </Checkbox>
      ))}
    </div>
  );
}

export function CopyZonesDialog({ from, zones }: { from: string; zones: (Outline & { isDrawn: boolean })[] }) {
  const recordings = useProject((state) => state.index.recordings);
  const others = recordings.flatMap(({ id, pose }) => (pose && id !== from ? id : []));
  const names = zones.map(({ name }) => name);
  // What is tracked is already in its place in each recording.
  const [which, setWhich] = useState(zones.flatMap(({ name, isDrawn }) => (isDrawn ? name : [])));
  const [to, setTo] = useState(others);
  const blocked = which.length === 0 || to.length === 0 ? 'Choose a zone and a recording.' : undefined;
  function copy(): void {
    if (blocked) return;
    const what = `Copied ${plural(which.length, 'zone')} to ${plural(to.length, 'recording')}`;
    const reach = to.length === others.length ? 'all' : to;
    closeDialog();
    announce(what);
    void changePlan(what, (plan) =>
      zones.reduce(
        (now, { name, vertices }) => (which.includes(name) ? placed(now, name, vertices, reach) : now),
        plan,
      ),
    );
  }
  const actions = (
    <Button look="primary" type="submit" blocked={blocked}>
      Copy
    </Button>
  );
  return (
    <Dialog title={`Copy zones from ${from}`} actions={actions} onSubmit={copy}>
      <p>For recordings with the same view. The zones take the places that they have here.</p>
      <div className="fields">
        <Ticks title="All zones" all={names} ticked={which} onChange={setWhich} />
        <Ticks title="All recordings" all={others} ticked={to} onChange={setTo} />
      </div>
    </Dialog>
  );
}
