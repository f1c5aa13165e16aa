import { Fragment } from 'react';
import type { Plan, PresetPlan } from '../../formats/plan/schema.ts';
import { Amount, Choice, Items } from './controls.tsx';
import { isArena, withArena } from './edits.ts';
import { changePlan, reshape } from './plan-store.ts';

const TITLES = { open_field: 'Open field', plus_maze: 'Plus maze', object_exploration: 'Exploring objects' };

const SHARES = [
  ['center', 'Center', '0.5'],
  ['periphery', 'Periphery', '0.8'],
  ['corner', 'Corner', '0.2'],
] as const;

const ARMS = [
  ['horizontal', 'Left and right'],
  ['vertical', 'Top and bottom'],
] as const;

interface Props {
  plan: Plan;
  points: string[];
  unit?: string;
}

function Fields({ preset, at, points, unit }: Omit<Props, 'plan'> & { preset: PresetPlan; at: number }) {
  const set = (change: object) =>
    changePlan(`Changed the preset “${TITLES[preset.kind]}”`, ({ presets }) => ({
      presets: presets?.map((own, i) => (i === at ? { ...own, ...change } : own)),
    }));
  const amount = (key: string, value: number | undefined) => ({
    value,
    min: 0.001,
    step: 'any' as const,
    onCommit: (next?: number) => set({ [key]: next }),
  });
  if (preset.kind === 'open_field') {
    return (
      <>
        <div className="fields three">
          {SHARES.map(([key, label, usual]) => (
            <Amount key={key} label={label} placeholder={usual} max={1} {...amount(key, preset[key])} />
          ))}
        </div>
        <small className="muted">Shares of the arena’s side. The periphery lies outside its share.</small>
      </>
    );
  }
  return (
    <div className="fields">
      {preset.kind === 'plus_maze' ? (
        <>
          <Choice
            label="Open arms"
            value={preset.open ?? 'horizontal'}
            options={ARMS}
            onChange={(open) => set({ open })}
          />
          <Amount label="Widen them by" placeholder="1.5" {...amount('open_width', preset.open_width)} />
        </>
      ) : (
        <>
          <Amount
            label={unit ? `Nose within, ${unit}` : 'Nose within'}
            placeholder="2 cm"
            {...amount('distance', preset.distance)}
          />
          <Amount label="Facing within, °" placeholder="45" max={180} {...amount('angle', preset.angle)} />
          <Choice label="Nose" none="By name" value={preset.nose} options={points} onChange={(nose) => set({ nose })} />
          <Choice label="Head" none="By name" value={preset.head} options={points} onChange={(head) => set({ head })} />
        </>
      )}
    </div>
  );
}

export function PresetFields({ plan, ...rest }: Props) {
  const remove = (preset: PresetPlan, at: number) =>
    reshape(`Removed the preset “${TITLES[preset.kind]}”`, (now) =>
      isArena(preset) ? withArena(now, {}) : { ...now, presets: now.presets?.toSpliced(at, 1) },
    );
  return plan.presets?.map((preset, at) => (
    <Fragment key={at}>
      <hr />
      <Items label="Preset" items={[{ name: TITLES[preset.kind], remove: () => remove(preset, at) }]} />
      <Fields {...{ preset, at }} {...rest} />
    </Fragment>
  ));
}
