import { useState } from 'react';
import type { Plan } from '../../formats/plan/schema.ts';
import type { PlanPreview, SeriesInfo } from '../../project/experiment/result.ts';
import { Card } from '../results/Card.tsx';
import { useProject } from '../state/project.ts';
import { SourceSelect } from '../tasks/SourceSelect.tsx';
import { Button } from '../ui/Button.tsx';
import { Checkbox, Field } from '../ui/Field.tsx';
import { Amount, Choice, Items } from './controls.tsx';
import { asName, namesIn, orNone, withClusters } from './edits.ts';
import { changePlan, changeSection, reshape } from './plan-store.ts';

const nameProblem = (plan: Plan, name: string) =>
  name === '' ? 'Give it a name.' : namesIn(plan).includes(name) ? `${name} is in the plan already.` : undefined;

const remove = (key: 'features' | 'states' | 'tracks', at: number, name: string) => () =>
  reshape(`Removed ${name}`, (plan) => ({ ...plan, [key]: orNone<unknown>(plan[key]?.toSpliced(at, 1)) }));

function Text(props: { label: string; value: string; placeholder?: string; onChange: (text: string) => void }) {
  const { label, onChange, ...input } = props;
  return (
    <Field label={label}>
      <input spellCheck={false} maxLength={200} {...input} onChange={({ target }) => onChange(target.value)} />
    </Field>
  );
}

export function Features({ plan, preview }: { plan: Plan; preview?: PlanPreview }) {
  const [[typedName, value], setTyped] = useState(['', '']);
  const name = asName(typedName);
  const example = `speed(${preview?.point ?? 'nose'}) >= 5`;
  function add(): void {
    setTyped(['', '']);
    void changePlan(`Added ${name}`, ({ features = [] }) => ({
      features: [...features, { name, value: value.trim() }],
    }));
  }
  return (
    <Card
      title="Features"
      note={`A number or a condition in each frame, from speed, distance_between, within_boundary and more${preview ? `, in ${preview.unit} and seconds` : ''}.`}
    >
      <div className="plan-form">
        <Text label="Feature name" placeholder="moving" value={typedName} onChange={(own) => setTyped([own, value])} />
        <Text label="Formula" placeholder={example} value={value} onChange={(own) => setTyped([typedName, own])} />
        <Button blocked={nameProblem(plan, name) ?? (value.trim() ? undefined : 'Give it a formula.')} onClick={add}>
          Add the feature
        </Button>
      </div>
      <Items
        label="Features"
        items={(plan.features ?? []).map((feature, at) => {
          const [own, detail] = typeof feature === 'string' ? [feature] : [feature.name ?? 'A feature', feature.value];
          return { name: own, detail, remove: remove('features', at, own) };
        })}
      />
    </Card>
  );
}

export function States({ plan, series }: { plan: Plan; series: SeriesInfo[] }) {
  const [typed, setTyped] = useState('');
  const [from, setFrom] = useState<string[]>([]);
  const name = asName(typed);
  function add(): void {
    setTyped('');
    setFrom([]);
    void changePlan(`Added ${name}`, ({ states = [] }) => ({ states: [...states, { name, from }] }));
  }
  return (
    <Card title="States" note="Each frame takes the first of some zones or conditions that holds.">
      <div className="plan-form">
        <Text label="State name" placeholder="activity" value={typed} onChange={setTyped} />
        <Choice
          label="Made of"
          none={from.join(', ') || 'Choose in order…'}
          value={undefined}
          options={series.flatMap((own) =>
            own.kind === 'boolean' ? [[own.name, (from.includes(own.name) ? '✓ ' : '') + own.name] as const] : [],
          )}
          onChange={(own = '') => setFrom(from.includes(own) ? from.filter((other) => other !== own) : [...from, own])}
        />
        <Button blocked={nameProblem(plan, name) ?? (from.length > 0 ? undefined : 'Choose its parts.')} onClick={add}>
          Add the state
        </Button>
      </div>
      <Items
        label="States"
        items={(plan.states ?? []).map((state, at) => ({
          name: state.name,
          detail: state.from.map((source) => (typeof source === 'string' ? source : source.label)).join(', '),
          remove: remove('states', at, state.name),
        }))}
      />
    </Card>
  );
}

export function Labels({ plan }: { plan: Plan }) {
  const behaviors = useProject((state) => state.behaviors).flatMap((own) => (own.subject === 'pair' ? [] : own.name));
  const [chosen, setChosen] = useState<string>();
  const [source, setSource] = useState('manual');
  if (behaviors.length === 0 && !plan.tracks) return null;
  const behavior = chosen ?? behaviors.at(0) ?? '';
  const name = asName(source === 'manual' ? behavior : `${behavior} ${source}`);
  const track = { behavior, source, name: name === behavior ? undefined : name };
  const add = () => changePlan(`Added ${name}`, ({ tracks = [] }) => ({ tracks: [...tracks, track] }));
  return (
    <Card title="Behaviors" note="Labels and predictions can be measured like zones, and split by them.">
      <div className="plan-form">
        <Choice label="Behavior" value={behavior} options={behaviors} onChange={setChosen} />
        <SourceSelect value={source} onChange={setSource} offers={({ id }) => !id.startsWith('analysis:')} />
        <Button blocked={nameProblem(plan, name)} onClick={add}>
          Add the behavior
        </Button>
      </div>
      <Items
        label="Behaviors"
        items={(plan.tracks ?? []).map((own, at) => ({
          name: own.name ?? own.behavior,
          detail: own.source,
          remove: remove('tracks', at, own.behavior),
        }))}
      />
    </Card>
  );
}

export function Clusters({ plan: { clustering } }: { plan: Plan }) {
  const set = (what: string, next: Plan['clustering']) => reshape(what, (plan) => withClusters(plan, next));
  return (
    <Card title="Clusters" note="Finds recurring movements in all recordings by k-means, with no labels.">
      <div className="toolbar">
        <Checkbox
          checked={clustering !== undefined}
          onChange={(isOn) =>
            set(
              isOn ? 'Added clusters' : 'Removed the clusters',
              isOn ? { clusters: 10, normalize: 'global' } : undefined,
            )
          }
        >
          Find clusters
        </Checkbox>
        {clustering && !clustering.centroids && (
          <Amount
            label="How many"
            placeholder="25"
            min={2}
            max={1000}
            value={clustering.clusters}
            onCommit={(clusters) => set('Changed the clusters', { ...clustering, clusters })}
          />
        )}
      </div>
    </Card>
  );
}

export function Flow({ plan, series }: { plan: Plan; series: SeriesInfo[] }) {
  const what = 'Changed the behavior flow';
  return (
    <Card title="Behavior flow" note="Tests whether the groups pass from one state to another in different ways.">
      <div className="toolbar">
        <Choice
          label="Transitions of"
          none={plan.flow ? 'The clusters, if any' : 'Nothing'}
          value={plan.flow?.of}
          options={series.flatMap(({ name, kind }) => (kind === 'state' ? name : []))}
          onChange={(of) => (of ? changeSection(what, 'flow', { of }) : changePlan(what, () => ({ flow: undefined })))}
        />
      </div>
    </Card>
  );
}
