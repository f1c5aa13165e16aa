import { Download } from 'lucide-react';
import type { BoutRef } from '../../core/bouts/bout.ts';
import type { State } from '../../core/bouts/filter.ts';
import type { TableFormat, TableHeader, TableKind } from '../../formats/postprocess/table-file.ts';
import type { PackedRuns } from '../../project/postprocess/project-tables.ts';
import type { TaskResult } from '../../project/tasks.ts';
import { openBouts } from '../bouts/browsing.ts';
import { Notices } from '../results/Notices.tsx';
import { UseRule } from '../rules/UseRule.tsx';
import { useProject } from '../state/project.ts';
import { useCurrentBehavior } from '../state/view.ts';
import { runTask } from '../tasks/run-task.ts';
import { SourceSelect } from '../tasks/SourceSelect.tsx';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob, useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { download } from '../ui/download.ts';
import { Checkbox } from '../ui/Field.tsx';
import { warn } from '../ui/toasts.ts';
import { GoTo } from '../ui/GoTo.tsx';
import { useTableChoices } from './choices.ts';
import { BehaviorChoice, BinField, Choice, Empty, NoBehaviors, PreviewCard } from './parts.tsx';

type Tables = TaskResult<'previewTables'>;

const STATE_OF_COLUMN = new Map<string, State>([
  ['time_no_pred', -1],
  ['time_not_behavior', 0],
  ['time_behavior', 1],
  ['bout_behavior', 1],
  ['avg_bout_duration', 1],
  ['not_behavior_dist', 0],
  ['behavior_dist', 1],
]);

const nameOf = (behavior: string, state: State) => ['Unknown frames', `Not ${behavior}`, behavior][state + 1];

function unpack(packed: readonly PackedRuns[], state: State, behavior: string): BoutRef[] {
  const bouts: BoutRef[] = [];
  for (const { runs, ...where } of packed) {
    for (let at = 0; at < runs.length; at += 3)
      if (runs[at + 2] === state) bouts.push({ ...where, behavior, start: runs[at], end: runs[at + 1] });
  }
  return bouts;
}

function binOpener({ summaries: { header, columns, rows }, bins }: Tables) {
  return (row: number, column: string) => {
    const state = STATE_OF_COLUMN.get(column);
    if (state === undefined || !rows[row][columns.indexOf(column)]) return undefined;
    const title = `${nameOf(header.behavior, state)} in this bin`;
    return () => openBouts(title, unpack(bins[row], state, header.behavior));
  };
}

/** From the row's run on through the later ones of its state. */
function runOpener({ bouts: { header }, runs }: Tables) {
  const open = (row: number) => {
    const later = runs.slice(row).filter(({ state }) => state === runs[row].state);
    openBouts(
      nameOf(header.behavior, runs[row].state),
      later.map((run) => ({ ...run, behavior: header.behavior })),
    );
  };
  return (row: number, column: string) => (column === 'start' || column === 'duration' ? () => open(row) : undefined);
}

function filterNote({ filter: { interpolate, stitch, minBout } }: TableHeader): string {
  const sizes = interpolate + stitch + minBout;
  if (Number.isNaN(sizes)) return 'Filtered in seconds.';
  return sizes === 0
    ? 'Unfiltered.'
    : `Filtered with interpolate ${interpolate}, stitch ${stitch}, minimum ${minBout}.`;
}

export default function TablesPage() {
  const [choices, set] = [useTableChoices(), useTableChoices.setState];
  const behavior = useCurrentBehavior()?.name;
  const behaviors = useProject((state) => state.behaviors);
  const task = useTask('previewTables', { ...choices, behaviors: [behavior ?? ''] }, behavior !== undefined);
  const saving = useJob();
  const { data } = task;
  if (behavior === undefined) return <NoBehaviors />;

  const save = async (names: string[], kinds: TableKind[], format: TableFormat) =>
    saving.start(async (job) => {
      const file = await runTask('encodeProjectTables', { ...choices, behaviors: names, kinds, format }, job);
      download(file.name, file.bytes);
      if (file.problems.length > 0) warn(file.problems.join(' '));
    });
  const all = behaviors.map(({ name }) => name);
  return (
    <>
      <div className="toolbar">
        <SourceSelect value={choices.source ?? data?.source ?? ''} onChange={(source) => set({ source })} />
        <BehaviorChoice value={behavior} />
        <BinField value={choices.binMinutes} onChange={(binMinutes) => set({ binMinutes })} />
        <Choice
          label="Distances"
          value={choices.distances}
          onChange={(distances) => set({ distances })}
          options={[
            ['none', 'None'],
            ['poses', 'From the poses'],
            ['features', 'From feature files'],
          ]}
        />
        <Choice
          label="Link across videos"
          value={choices.linking}
          onChange={(linking) => set({ linking })}
          options={[
            ['appearance', 'By appearance'],
            ['number', 'By animal number'],
            ['none', 'Keep videos apart'],
          ]}
        />
        <Checkbox checked={choices.statistics} onChange={(statistics) => set({ statistics })}>
          Bout statistics
        </Checkbox>
        <Button icon={<Download size={13} />} onClick={() => void save(all, ['bouts', 'summaries'], 'csv')}>
          Save all behaviors
        </Button>
      </div>
      <TaskStatus work={task} />
      <TaskStatus work={saving} />
      {data && <Notices problems={data.problems} notices={data.isKnown ? data.warnings : []} />}
      {data && !data.isKnown && (
        <Empty title={`No bouts of ${data.bouts.header.behavior} from this source yet`}>
          <p>Choose another source above, or label the behavior and train on the Label screen.</p>
          <GoTo screen="label" />
          <UseRule behavior={behavior} source={data.source} onChange={(source) => set({ source })} />
        </Empty>
      )}
      {data?.isKnown && (
        <>
          <PreviewCard
            title="Summary table"
            note="A row for each animal and bin, with times in frames. A bout that crosses a bin's edge counts by its share."
            preview={data.summaries}
            opens={binOpener(data)}
            save={(format) => save([behavior], ['summaries'], format)}
          />
          <PreviewCard
            title="Bout table"
            note={`A row for each run of frames: is_behavior is 1 for a bout, 0 between bouts and -1 where that is unknown. ${filterNote(data.bouts.header)}`}
            preview={data.bouts}
            opens={runOpener(data)}
            save={(format) => save([behavior], ['bouts'], format)}
          />
        </>
      )}
    </>
  );
}
