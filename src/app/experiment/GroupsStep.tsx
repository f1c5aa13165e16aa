import { ArrowUp } from 'lucide-react';
import { useMemo } from 'react';
import { orderValues } from '../../core/stats/groups.ts';
import { CORRECTION_NAMES, CORRECTION_TITLES, DEFAULT_TEST, isPaired } from '../../core/stats/names.ts';
import { TEST_NAMES, TEST_TITLES, type TestName } from '../../core/stats/names.ts';
import { plural } from '../../core/words.ts';
import { own } from '../../formats/json.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { tagsOf } from '../../project/learning/tags.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { Card } from '../results/Card.tsx';
import { useProject } from '../state/project.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { Choice } from './controls.tsx';
import { changePlan, changeSection, usePlan } from './plan-store.ts';

const ADVICE: Record<TestName, string> = {
  'Mann-Whitney': 'Compares ranks. It assumes no shape of distribution.',
  't-test_welch': 'Compares means of roughly normal values, whatever their spreads.',
  't-test_ind': 'Compares means of roughly normal values with equal spreads.',
  't-test_paired': 'For the same animals in two conditions, with roughly normal differences.',
  Wilcoxon: 'For the same animals in two conditions, by ranks.',
  Kruskal: 'Compares ranks, for each pair of groups.',
  'Brunner-Munzel': 'Compares ranks, whatever the spreads. Undefined if the groups do not overlap.',
  Levene: 'Compares spreads, not averages.',
};

type Tags = ReadonlyMap<string, string>;

function groupBy(tag: string, isOn: boolean): Promise<void> {
  return changePlan('Changed the groups', ({ groups, statistics, flow }) => {
    const others = groups?.by?.filter((other) => other !== tag) ?? [];
    const by = isOn ? [...others, tag] : others;
    const order = groups?.order && Object.fromEntries(Object.entries(groups.order).filter(([key]) => by.includes(key)));
    // Pairs and sequences name groups, whose names change.
    return {
      groups: by.length > 0 ? { by, order, sort_by: by.find((other) => other === groups?.sort_by) } : undefined,
      statistics: statistics && { ...statistics, pairs: undefined },
      flow: flow && { ...flow, pairs: undefined, sequences: undefined },
    };
  });
}

function Values({ plan, tag, all }: { plan: Plan; tag: string; all: Tags[] }) {
  const { order } = plan.groups ?? {};
  const found = all.flatMap((tags) => tags.get(tag) ?? []);
  const values = orderValues(found, own(order, tag) as string[] | undefined);
  const raise = (i: number) =>
    changeSection(`Moved ${values[i]} up`, 'groups', {
      order: { ...order, [tag]: values.toSpliced(i - 1, 2, values[i], values[i - 1]) },
    });
  return (
    <ul className="plan-items group-values" aria-label={`Values of ${tag}`}>
      {values.map((value, i) => (
        <li key={value} className="row">
          <span className="grow clipped">
            {value} <span className="muted">· {plural(found.filter((one) => one === value).length, 'recording')}</span>
          </span>
          <Button
            look="quiet"
            icon={<ArrowUp size={14} />}
            aria-label={`Move ${value} up`}
            blocked={i === 0 ? 'It comes first.' : undefined}
            onClick={() => raise(i)}
          />
        </li>
      ))}
      {found.length < all.length && (found.length > 0 || !plan.tags) && (
        <li className="caution">It is missing from {plural(all.length - found.length, 'recording')}.</li>
      )}
    </ul>
  );
}

function Tests({ plan, tags }: { plan: Plan; tags: string[] }) {
  const { test = DEFAULT_TEST, correction, pair_by: pairBy, average_by: averageBy } = plan.statistics ?? {};
  const set = (change: Plan['statistics']) => changeSection('Changed the test', 'statistics', change ?? {});
  return (
    <Card title="Test" note="Each pair of groups is compared, two-sided. An animal counts once, never a frame.">
      <div className="stack">
        <Choice
          label="Test"
          hint={ADVICE[test]}
          value={test}
          options={TEST_NAMES.map((name) => [name, TEST_TITLES[name]] as const)}
          onChange={(next = DEFAULT_TEST) => set({ test: next, pair_by: isPaired(next) ? pairBy : undefined })}
        />
        {isPaired(test) && (
          <Choice
            label="Pair by"
            hint="The tag that names the animal in both groups."
            none="Choose a tag…"
            value={pairBy}
            options={tags}
            onChange={(tag) => set({ pair_by: tag })}
          />
        )}
        <Choice
          label="Correction"
          hint="For the comparisons within each measure."
          value={correction ?? 'none'}
          options={[...CORRECTION_NAMES.map((name) => [name, CORRECTION_TITLES[name]] as const), ['none', 'None']]}
          onChange={(next) => set({ correction: next })}
        />
        <Choice
          label="Average by"
          hint="The tag that names the animal, if it was recorded more than once, or the cage, if cage mates should count as one."
          none="Nothing: each animal of each recording counts"
          value={averageBy}
          options={tags}
          onChange={(tag) => set({ average_by: tag })}
        />
      </div>
    </Card>
  );
}

export function GroupsStep({ plan }: { plan: Plan }) {
  const index = useProject((state) => state.index);
  const stored = useMemo(
    () => index.recordings.filter(({ pose }) => pose).map((files) => tagsOf(index, files)),
    [index],
  );
  const { name = '', text } = usePlan();
  const mayHaveTable = plan.tags !== undefined || stored.every(({ size }) => size === 0);
  const withTable = useTask('planTags', { name, text }, mayHaveTable);
  const all: Tags[] = (mayHaveTable ? withTable.data : undefined) ?? stored;
  const by = plan.groups?.by ?? [];
  const tags = [...new Set([...all.flatMap((one) => [...one.keys()]), ...by])];
  return (
    <div className="plan-columns">
      <Card
        title="Groups"
        note={
          tags.length > 0
            ? 'Choose the tags that make the groups. Figures keep this order.'
            : 'Groups are made from the recordings’ tags, such as genotype or treatment. There are none yet.'
        }
        controls={<CommandButton command="setup-tags">Edit or import tags</CommandButton>}
      >
        {plan.tags !== undefined && withTable.error && <TaskStatus work={withTable} />}
        {tags.map((tag) => (
          <div key={tag}>
            <Checkbox checked={by.includes(tag)} onChange={(isOn) => groupBy(tag, isOn)}>
              {tag}
            </Checkbox>
            {by.includes(tag) && <Values {...{ plan, tag, all }} />}
          </div>
        ))}
      </Card>
      <Tests {...{ plan, tags }} />
    </div>
  );
}
