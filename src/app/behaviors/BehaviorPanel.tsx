import { Archive, Pencil, Plus } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { Behavior } from '../../core/labels/behavior.ts';
import { formatCount } from '../../core/words.ts';
import { SHARED_FILES } from '../../project/team/annotator-view.ts';
import { BEHAVIOR_COMMAND } from '../commands/bindings.ts';
import { CommandButton, Key } from '../commands/CommandButton.tsx';
import { showDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { choose, useView } from '../state/view.ts';
import { Button } from '../ui/Button.tsx';
import { BehaviorDialog } from './BehaviorDialog.tsx';
import { projectCounts, UNCOUNTED } from './counts.ts';

function BehaviorRow({ behavior }: { behavior: Behavior }) {
  const { name, color, kind, subject, group, description } = behavior;
  const row = useRef<HTMLLIElement>(null);
  const isChosen = useView((state) => state.behavior === name);
  const isOpen = useView((state) => state.openBouts.some((bout) => bout.behavior === name));
  const count = useProject(
    ({ summaries }) => projectCounts(summaries, name)[kind === 'point' ? 'presentFrames' : 'presentBouts'],
  );
  const isCounted = useProject((state) => state.isCounted);
  const isShared = useProject((state) => Boolean(state.session?.annotator));
  useEffect(() => {
    if (isChosen) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isChosen]);
  const traits = [kind === 'point' && 'point', subject !== 'animal' && (behavior.mutual ? 'symmetric' : subject), group]
    .filter(Boolean)
    .join(' · ');
  return (
    <li ref={row} className={isChosen ? 'behavior chosen' : 'behavior'}>
      <button
        aria-label={name}
        aria-pressed={isChosen}
        title={description ?? name}
        onClick={() => choose({ behavior: name })}
      >
        <span className={isOpen ? 'swatch open' : 'swatch'} style={{ background: color }} />
        <span className="grow clipped">
          {name} <small className="muted">{traits}</small>
        </span>
        <span
          className="muted digits"
          title={isCounted ? `${kind === 'point' ? 'Events' : 'Bouts'} in the project` : UNCOUNTED.title}
        >
          {isCounted ? formatCount(count) : UNCOUNTED.text}
        </span>
        <Key of={BEHAVIOR_COMMAND + name} />
      </button>
      <Button
        look="quiet"
        blocked={isShared ? SHARED_FILES : undefined}
        icon={<Pencil size={13} />}
        aria-label={`Edit ${name}`}
        onClick={() => showDialog(<BehaviorDialog behavior={behavior} />)}
      />
    </li>
  );
}

export function BehaviorPanel() {
  const behaviors = useProject((state) => state.behaviors);
  return (
    <section className="behaviors" aria-label="Behaviors">
      <header className="row">
        <h2 className="section-title grow">Behaviors</h2>
        <CommandButton command="archives" look="quiet" icon={<Archive size={14} />} />
        <CommandButton
          command="add-behavior"
          look={behaviors.length > 0 ? 'quiet' : 'primary'}
          icon={<Plus size={14} />}
        >
          Add behavior
        </CommandButton>
      </header>
      {behaviors.length === 0 && (
        <p className="muted">Name what you want to score, such as grooming, and label a few bouts of it.</p>
      )}
      <ul>
        {behaviors.map((behavior) => (
          <BehaviorRow key={behavior.name} behavior={behavior} />
        ))}
      </ul>
    </section>
  );
}
