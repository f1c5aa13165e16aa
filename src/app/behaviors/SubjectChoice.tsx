import { MoveHorizontal, MoveRight, Shuffle } from 'lucide-react';
import type { Behavior } from '../../core/labels/behavior.ts';
import { animalSubject, pairSubject } from '../../core/tracks/subject.ts';
import { CommandButton, Key } from '../commands/CommandButton.tsx';
import { useRecording } from '../state/recording.ts';
import { choose, useView } from '../state/view.ts';
import { animalName } from '../ui/format.ts';

function AnimalSelect(props: { label: string; value: number; except?: number; onChange: (animal: number) => void }) {
  const animals = useRecording((state) => state.animals);
  return (
    <select
      className="grow"
      aria-label={props.label}
      value={props.value}
      onChange={({ target }) => props.onChange(Number(target.value))}
    >
      {animals.map(
        (_, animal) =>
          animal !== props.except && (
            <option key={animal} value={animal}>
              {animalName(animals, animal)}
            </option>
          ),
      )}
    </select>
  );
}

/** Whom the chosen behavior is labeled for. */
export function SubjectChoice({ behavior }: { behavior?: Behavior }) {
  const animal = useView((state) => state.animal);
  const target = useView((state) => state.target);
  const agent = (
    <AnimalSelect label="Subject" value={animal} onChange={(one) => choose({ subject: animalSubject(one) })} />
  );
  const swap = <CommandButton command="swap" look="quiet" icon={<Shuffle size={14} />} />;
  if (behavior?.subject !== 'pair') {
    return (
      <div className="row">
        <h2 className="section-title">Subject</h2>
        {behavior?.subject === 'scene' ? <span className="grow">The whole scene</span> : agent}
        {swap}
      </div>
    );
  }
  const Arrow = behavior.mutual ? MoveHorizontal : MoveRight;
  return (
    <>
      <div className="row">
        <h2 className="section-title grow">Subject</h2>
        {swap}
      </div>
      <div className="row pair-choice">
        {agent}
        <CommandButton command="reverse-pair" look="quiet" icon={<Arrow size={14} />} />
        <AnimalSelect
          label="Target"
          value={target}
          except={animal}
          onChange={(one) => choose({ subject: pairSubject(animal, one) })}
        />
      </div>
      <small className="muted pair-hint">
        Click {behavior.mutual ? 'one' : 'the agent'}, then Shift+click {behavior.mutual ? 'the other' : 'the target'}{' '}
        or press <Key of="next-target" />
      </small>
    </>
  );
}
