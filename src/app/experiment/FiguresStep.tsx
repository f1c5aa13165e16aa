import { FolderDown } from 'lucide-react';
import { use, useMemo } from 'react';
import { PLOT_KINDS } from '../../core/stats/names.ts';
import { plural } from '../../core/words.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { planFigures } from '../../project/experiment/figures.ts';
import { methodsText } from '../../project/experiment/methods.ts';
import type { PlanResult } from '../../project/experiment/result.ts';
import { planTables } from '../../project/experiment/tables.ts';
import { Card, Outdated, WAIT_FOR_NUMBERS } from '../results/Card.tsx';
import { FigureCard } from '../results/FigureCard.tsx';
import { Pager, usePaging } from '../results/Pager.tsx';
import { useRemembered } from '../results/remembered.ts';
import { TableCard } from '../results/TableCard.tsx';
import { useView } from '../state/view.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob, useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { Choice, Problems } from './controls.tsx';
import { openAnimal } from './open-animal.ts';
import { changeSection, keepPlan, usePlan } from './plan-store.ts';
import { saveAll, saveReport } from './save-all.ts';

const PAGE = 8;

const BRACKETS = [
  ['star', 'Stars'],
  ['simple', 'p-values'],
  ['full', 'Test and p-value'],
  ['none', 'None'],
] as const;

/** From a figure's file name, such as time_in_center_box. */
function titleOf(name: string): string {
  const words = name
    .replace(new RegExp(`_(${PLOT_KINDS.join('|')})$`), '')
    .replace(/^bfa_/, 'flow test: ')
    .replace(/^chord_/, 'transitions: ')
    .replace(/^occupancy_/, 'occupancy: ')
    .replaceAll('_', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** The plan's zones, states and clusters are a source of bouts once its file is there. */
async function review(name: string): Promise<void> {
  await keepPlan();
  const { setFilters } = await import('../review/queue/store.ts');
  setFilters({ source: `analysis:${name}`, offer: 'bouts', behavior: undefined });
  useView.setState({ screen: 'review' });
}

function Tables({ result }: { result: PlanResult }) {
  const tables = useMemo(() => planTables(result), [result]);
  const paging = usePaging('tables of the experiment', Math.ceil(tables.length / PAGE));
  return (
    <>
      {tables.slice(paging.page * PAGE, (paging.page + 1) * PAGE).map((table) => (
        <TableCard
          key={table.name}
          title={titleOf(table.name)}
          table={table}
          opens={(row, column) => {
            const cell = column === 'handle' && table.rows[row][table.columns.indexOf(column)];
            const animal = cell ? result.animals.find(({ handle }) => handle === cell) : undefined;
            return animal && (() => openAnimal(result, animal));
          }}
        />
      ))}
      <Pager {...paging} />
    </>
  );
}

function Sections({ result }: { result: PlanResult }) {
  const figures = useMemo(() => planFigures(result, (which) => openAnimal(result, which)), [result]);
  const sections = [...new Set(figures.map(({ section }) => section)), 'Tables', 'Methods'];
  const [chosen, choose] = useRemembered('section of the experiment', 'Measures');
  const section = sections.includes(chosen) ? chosen : sections[0];
  const own = figures.filter((entry) => entry.section === section);
  const paging = usePaging(`figures of ${section}`, Math.ceil(own.length / PAGE));
  const counts = result.groups.map(
    ({ label }) => `${label}: ${plural(result.animals.filter(({ group }) => group === label).length, 'animal')}`,
  );
  return (
    <>
      <div className="row" role="group" aria-label="What to show">
        {sections.map((name) => (
          <Button key={name} look="quiet" aria-pressed={name === section} onClick={() => choose(name)}>
            {name}
          </Button>
        ))}
        <span className="grow clipped muted">
          {counts.join('; ')}.{' '}
          {result.groups.length > 1 ? 'A dot opens its recording.' : 'To compare, choose tags under Groups.'}
        </span>
        <Pager {...paging} />
      </div>
      {section === 'Tables' && <Tables result={result} />}
      {section === 'Methods' && (
        <Card title="Methods" note="Written from the plan. Check it before it goes in a paper.">
          <div className="plan-methods">{methodsText(result)}</div>
        </Card>
      )}
      <div className="card-grid">
        {own.slice(paging.page * PAGE, (paging.page + 1) * PAGE).map(({ figure }, i) => (
          <FigureCard
            key={i}
            title={section === 'Trajectories' ? result.animals[paging.page * PAGE + i].handle : titleOf(figure.name)}
            figure={figure}
          />
        ))}
      </div>
    </>
  );
}

function Saving({ result }: { result?: PlanResult }) {
  const job = useJob();
  const isOutdated = use(Outdated);
  const blocked = isOutdated ? WAIT_FOR_NUMBERS : result ? undefined : 'There are no results.';
  if (job.progress) return <TaskStatus work={job} />;
  return (
    <>
      <Button blocked={blocked} onClick={() => review(usePlan.getState().name ?? '').catch(reportError)}>
        Review zones
      </Button>
      <Button blocked={blocked} onClick={() => result && job.start((own) => saveReport(result, own))}>
        Save the report
      </Button>
      <Button
        icon={<FolderDown size={14} />}
        title="Every table and figure of the plan, in one zip file"
        blocked={blocked}
        onClick={() => result && job.start((own) => saveAll(result, own))}
      >
        Save everything
      </Button>
      <TaskStatus work={job} />
    </>
  );
}

export function FiguresStep({ plan }: { plan: Plan }) {
  const { name = '', text } = usePlan();
  const { data: result, ...work } = useTask('runPlanText', { name, text }, true, true);
  const { kind, brackets } = { ...result?.plan.figures, ...plan.figures };
  const look = (change: Plan['figures']) => changeSection('Changed the figures', 'figures', change ?? {});
  const formats = [...(plan.export?.tracking ?? []), ...(plan.export?.features ?? [])];
  function perFrame(format: (typeof formats)[number], isOn: boolean): void {
    const change = (own: typeof formats = []) => [...own.filter((one) => one !== format), ...(isOn ? [format] : [])];
    const [tracking, features] = [change(plan.export?.tracking), change(plan.export?.features)];
    void changeSection('Changed the files per frame', 'export', { tracking, features });
  }
  return (
    <Outdated value={work.progress !== undefined}>
      <div className="toolbar">
        <Choice
          label="Figure"
          value={kind ?? 'superplot'}
          options={PLOT_KINDS.map((own) => [own, titleOf(own)] as const)}
          onChange={(own) => look({ kind: own })}
        />
        <Choice
          label="Brackets"
          value={brackets ?? 'star'}
          options={BRACKETS}
          onChange={(own) => look({ brackets: own })}
        />
        <span className="grow" />
        {(['csv', 'parquet'] as const).map((format) => (
          <Checkbox key={format} checked={formats.includes(format)} onChange={(isOn) => perFrame(format, isOn)}>
            Frames as {format === 'csv' ? 'CSV' : 'Parquet'}
          </Checkbox>
        ))}
        <Saving result={result} />
      </div>
      <TaskStatus work={work} />
      <Problems problems={result && [...result.problems, ...result.notices]} />
      {result && <Sections result={result} />}
    </Outdated>
  );
}
