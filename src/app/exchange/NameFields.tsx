import { useState } from 'react';
import { formatCount, plural } from '../../core/words.ts';
import type { AnimalChoice, BehaviorChoice, ImportPlan } from '../../project/exchange/plan.ts';
import { currentSession, useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { animalName } from '../ui/format.ts';
import { NameInput } from './NameInput.tsx';
import { mapAnimal, mapBehavior, useImport } from './store.ts';

const MAX_ROWS = 300;

function BehaviorRow({ choice, plan }: { choice: BehaviorChoice; plan: ImportPlan }) {
  const { name, bouts, problem } = choice;
  const listed = useProject((state) => state.behaviors);
  const chosen = useImport(({ options }) => options.behaviors?.get(name));
  const [isNaming, setNaming] = useState(false);
  const to = chosen === undefined ? (choice.to ?? (choice.isNew ? name : null)) : chosen;
  const at = listed.findIndex((behavior) => behavior.name === to);
  const showsName = isNaming || (to !== null && at < 0 && (to !== name || problem));
  const color = [...listed, ...plan.behaviors.map(({ behavior }) => behavior)].find((one) => one.name === to)?.color;

  function choose(value: string): void {
    setNaming(value === 'rename');
    mapBehavior(name, value === 'skip' ? null : (listed[Number(value)]?.name ?? name));
  }

  return (
    <li className="import-name">
      <span className="row" title={`${name}: ${plural(bouts, 'bout')}`}>
        <span className="swatch" style={{ background: color }} />
        <span className="clipped">{name}</span>
        <span className="muted digits">{formatCount(bouts)}</span>
      </span>
      <select
        aria-label={`Behavior for ${name}`}
        value={showsName ? 'rename' : to === null ? 'skip' : at < 0 ? 'new' : at}
        onChange={({ target }) => choose(target.value)}
      >
        {!currentSession().annotator && (
          <>
            {listed.every((behavior) => behavior.name !== name) && <option value="new">New behavior</option>}
            <option value="rename">New, named…</option>
          </>
        )}
        <option value="skip">Skip</option>
        <optgroup label="In this project">
          {listed.map((behavior, i) => (
            <option key={behavior.name} value={i}>
              {behavior.name}
            </option>
          ))}
        </optgroup>
      </select>
      {showsName && (
        <NameInput
          label={`New name for ${name}`}
          value={to ?? name}
          onChange={(typed) => {
            setNaming(true);
            mapBehavior(name, typed);
          }}
        />
      )}
      {problem && <small className="problem">{problem}</small>}
    </li>
  );
}

export function BehaviorNames({ plan }: { plan: ImportPlan }) {
  const choices = plan.behaviorChoices;
  const unused = choices.filter(({ bouts, isNew, to }) => bouts === 0 && isNew && to !== null);
  return (
    <fieldset>
      <legend>Behaviors</legend>
      {unused.length > 1 && (
        <Button onClick={() => unused.forEach(({ name }) => mapBehavior(name, null))}>
          Skip the {unused.length} without bouts
        </Button>
      )}
      <ul>
        {choices.slice(0, MAX_ROWS).map((choice) => (
          <BehaviorRow key={choice.name} choice={choice} plan={plan} />
        ))}
      </ul>
      {choices.length > MAX_ROWS && (
        <p className="caution">And {formatCount(choices.length - MAX_ROWS)} more. Is the right column read?</p>
      )}
    </fieldset>
  );
}

function AnimalRow({ choice: { name, to, isGuess }, animals }: { choice: AnimalChoice; animals: readonly string[] }) {
  const chosen = useImport(({ options }) => options.animals?.get(name));
  const shown = name === 'scene' ? 'No subject' : /^\d+$/.test(name) ? `Animal ${name}` : name;
  const value = chosen === undefined ? (to.length > 1 ? 'varies' : to[0]) : chosen;
  return (
    <li className="import-name">
      <span className="row">
        <span className="clipped" title={shown}>
          {shown}
        </span>
        {isGuess && to.some((animal) => animal !== null) && <span className="caution">guessed</span>}
      </span>
      <select
        aria-label={`Animal for ${shown}`}
        value={value ?? 'skip'}
        onChange={({ target }) => mapAnimal(name, target.value === 'skip' ? null : Number(target.value))}
      >
        {value === 'varies' && <option value="varies">Differs by recording</option>}
        {animals.map((_, animal) => (
          <option key={animal} value={animal}>
            {animalName(animals, animal)}
          </option>
        ))}
        <option value="skip">Skip</option>
      </select>
    </li>
  );
}

export function AnimalNames({ plan: { animalChoices, animals } }: { plan: ImportPlan }) {
  if (animalChoices.length === 0) return null;
  return (
    <fieldset>
      <legend>Subjects</legend>
      <ul>
        {animalChoices.slice(0, MAX_ROWS).map((choice) => (
          <AnimalRow key={choice.name} choice={choice} animals={animals} />
        ))}
      </ul>
    </fieldset>
  );
}
